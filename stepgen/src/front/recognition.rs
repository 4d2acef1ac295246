//! Recognises Steps, the teaching language, so that neither it nor Step is handed to the other's front end.

use std::path::Path;

use crate::common::diagnostic::Diagnostic;
use crate::common::extension::has_extension;
use crate::common::text::{FileId, Sources, Span};
use crate::sources::FileSystem;

/// Whether a path is a `.building` file, or a folder that has one or has floors.
pub(crate) fn is_building(path: &Path, files: &dyn FileSystem) -> bool {
    let is_folder = |path: &Path| files.is_folder(path);
    let entries = |folder: &Path| {
        let names = files.list(folder).unwrap_or_default().into_iter();
        Vec::from_iter(names.filter(|name| !name.as_encoded_bytes().starts_with(b".")).map(|name| folder.join(name)))
    };
    if !is_folder(path) {
        return has_extension(path, "building");
    }
    // A Step project may have a table or a picture called `ground.floor`, but hardly in a folder called `ground`.
    let is_floor = |folder: &Path| {
        folder.file_name().is_some_and(|name| files.kind(&folder.join(name).with_extension("floor")).is_ok())
    };
    entries(path).iter().any(|entry| if is_folder(entry) { is_floor(entry) } else { has_extension(entry, "building") })
}

/// The error for a file of Steps that has come to the Step front end.
pub(crate) fn stray_file(file: FileId, sources: &Sources) -> Option<Diagnostic> {
    let text = sources.text(file);
    let heading = ["step:", "floor:", "building:"].into_iter().find_map(|heading| {
        let start = if text.starts_with(heading) { 0 } else { text.find(&format!("\n{heading}"))? + 1 };
        Some((heading, start))
    });
    let (heading, start) = heading?;
    // In Step, `step: word` is a whole method, so it is the indented lines under it that tell.
    let mut lines = text[start..].lines();
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    let signs: &[&str] = match heading {
        "step:" => &["belongs to:", "do:"],
        "floor:" => &["step:"],
        _ => &["do:", "display ", "set ", "call "],
    };
    let is_named = is_name(lines.next()?[heading.len()..].trim());
    let mut inside = lines.take_while(|line| line.is_empty() || line.starts_with([' ', '\t']));
    (is_named && inside.any(|line| signs.iter().any(|sign| line.trim_start().starts_with(sign)))).then(|| {
        let title = "this file is in Steps, the teaching language, but no `.building` file goes with it";
        Diagnostic::error(Span::new(file, start, start + heading.len()), title)
            .code("E401")
            .hint("Steps is unrelated to Step; to compile it, name the folder that holds its `.building` file")
    })
}
