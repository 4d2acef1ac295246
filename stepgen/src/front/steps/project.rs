//! Finds a building's files and reads them.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::syntax::{parse_building, parse_floor, parse_step};
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::common::extension::has_extension;
use crate::common::text::{Sources, Span, normalize};
use crate::ir::building::ast::{Name, Program, Routine, Step};
use crate::sources::{self, FileSystem};

/// A `.step` file that no floor lists.
pub(super) struct Unlisted {
    pub path: PathBuf,
    pub has_floor_file: bool,
}

pub(super) struct Project {
    pub program: Program,
    /// By the name of the step that each would hold.
    pub unlisted: HashMap<String, Unlisted>,
    /// The steps whose files, or whose floors' files, could not be read.
    pub unread_steps: HashSet<String>,
    /// Whether the building's own file could not be read, so that its variables are unknown.
    pub is_building_unread: bool,
}

struct Reader<'a> {
    files: &'a dyn FileSystem,
    sources: &'a mut Sources,
    diagnostics: &'a mut Diagnostics,
    /// Each with the name under which its floor lists it.
    steps: Vec<(String, Step)>,
    unlisted: HashMap<String, Unlisted>,
    unread_steps: HashSet<String>,
}

/// `path` is a building's folder, or its `.building` file.
pub(super) fn read(
    path: &Path,
    files: &dyn FileSystem,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Project> {
    let is_folder = files.is_folder(path);
    let root = if is_folder { path } else { path.parent().unwrap_or(path) };
    let mut reader = Reader {
        files,
        sources,
        diagnostics,
        steps: Vec::new(),
        unlisted: HashMap::new(),
        unread_steps: HashSet::new(),
    };
    let entries = reader.entries(root)?;
    let (namesake, building_files) = reader.of_kind(root, &entries, "building");
    let named = if is_folder { namesake.or(building_files.first().copied()) } else { Some(path) };
    let Some(building_file) = named else {
        let title = format!("the folder `{}` has no `.building` file", sources::display(root));
        let hint = "a Steps program starts from a file such as `app/app.building`; name the folder that holds it";
        reader.diagnostics.push(Diagnostic::placeless(title).code("E401").hint(hint));
        return None;
    };
    let file = sources::load(files, building_file, reader.sources, reader.diagnostics);
    let building = file.and_then(|file| parse_building(file, reader.sources, reader.diagnostics));

    reader.floor(root, &entries);
    for folder in entries.iter().filter(|entry| files.is_folder(entry)) {
        if let Some(entries) = reader.entries(folder) {
            reader.floor(folder, &entries);
        }
    }
    let step_numbers = reader.number_steps();
    let steps = reader.steps.into_iter().map(|(_, step)| step).collect();
    let is_building_unread = building.is_none();
    let building = building.or_else(|| {
        let name = Name { text: stem(building_file), span: Span::new(file?, 0, 0) };
        Some(Routine { name, parameters: Vec::new(), declarations: Vec::new(), body: Vec::new() })
    })?;
    let Reader { unlisted, unread_steps, .. } = reader;
    Some(Project { program: Program { building, steps, step_numbers }, unlisted, unread_steps, is_building_unread })
}

fn stem(path: &Path) -> String {
    normalize(path.file_stem().unwrap_or_default().to_string_lossy().into_owned())
}

impl Reader<'_> {
    /// In order of name, without hidden files and editors' lock files.
    fn entries(&mut self, folder: &Path) -> Option<Vec<PathBuf>> {
        let listed =
            self.files.list(folder).map_err(|error| self.diagnostics.push(sources::unreadable(folder, &error)));
        let mut names = listed.ok()?;
        names.retain(|name| !matches!(name.as_encoded_bytes(), [b'.', ..] | [b'~', b'$', ..]));
        names.sort();
        Some(names.into_iter().map(|name| folder.join(name)).collect())
    }

    /// The file of this kind that is named after its folder, and all that there are.
    fn of_kind<'e>(&self, folder: &Path, entries: &'e [PathBuf], extension: &str) -> (Option<&'e Path>, Vec<&'e Path>) {
        let mut found: Vec<_> = entries.iter().map(PathBuf::as_path).collect();
        found.retain(|path| has_extension(path, extension) && !self.files.is_folder(path));
        // The folder may have been given as `.`.
        let canonical = self.files.canonical(folder).unwrap_or_default();
        let name = folder.file_name().or(canonical.file_name()).unwrap_or_default();
        (found.iter().copied().find(|path| path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(name))), found)
    }

    fn floor(&mut self, folder: &Path, entries: &[PathBuf]) {
        let step_files = entries.iter().filter(|path| has_extension(path, "step"));
        let mut step_files: HashMap<_, _> = step_files.map(|path| (stem(path), path)).collect();
        let ((floor_file, floor_files), mut listed) = (self.of_kind(folder, entries, "floor"), HashSet::new());
        if let (None, [misnamed, ..]) = (floor_file, floor_files.as_slice()) {
            let warning = Diagnostic::placeless(format!("`{}` was skipped", sources::display(misnamed)));
            self.diagnostics.push(warning.under(Lint::FileForm).hint("a floor file has the name of its folder"));
        }
        let file = floor_file.and_then(|path| sources::load(self.files, path, self.sources, self.diagnostics));
        let names = file.and_then(|file| parse_floor(file, self.sources, self.diagnostics));
        if floor_file.is_some() && names.is_none() {
            return self.unread_steps.extend(step_files.into_keys());
        }
        for name in names.into_iter().flatten().filter(|name| listed.insert(name.text.clone())) {
            match step_files.remove(&name.text) {
                Some(path) => self.step(name.text, path),
                None => {
                    self.diagnostics.push(missing_step_file(&name, folder));
                    self.unread_steps.insert(name.text);
                }
            }
        }
        for (name, path) in step_files {
            self.unlisted.entry(name).or_insert(Unlisted { path: path.clone(), has_floor_file: floor_file.is_some() });
        }
    }

    fn step(&mut self, listed_as: String, path: &Path) {
        let file = sources::load(self.files, path, self.sources, self.diagnostics);
        let Some(step) = file.and_then(|file| parse_step(file, self.sources, self.diagnostics)) else {
            self.unread_steps.insert(listed_as);
            return;
        };
        let Name { text, span } = &step.routine.name;
        if *text != listed_as {
            let title = format!("the step `{text}` is in a file named for `{listed_as}`");
            let warning = Diagnostic::lint(Lint::FileForm, *span, title);
            self.diagnostics.push(warning.hint("either name calls it, but it is clearer to make them the same"));
        }
        self.steps.push((listed_as, step));
    }

    fn number_steps(&mut self) -> HashMap<String, usize> {
        let mut numbers = HashMap::new();
        for (number, (_, step)) in self.steps.iter().enumerate() {
            let Name { text, span } = &step.routine.name;
            if let Some(earlier) = numbers.insert(text.clone(), number) {
                let title = format!("there are two steps named `{text}`");
                let warning = Diagnostic::lint(Lint::UnreachableMethod, *span, title).label("calls reach this one");
                let warning = warning.also(self.steps[earlier].1.routine.name.span, "this one is never used");
                self.diagnostics.push(warning.hint("all floors share their steps' names, so rename one"));
            }
        }
        for (number, (listed_as, _)) in self.steps.iter().enumerate() {
            numbers.entry(listed_as.clone()).or_insert(number);
        }
        numbers
    }
}

fn missing_step_file(name: &Name, folder: &Path) -> Diagnostic {
    let file = sources::display(&folder.join(format!("{}.step", name.text)));
    Diagnostic::error(name.span, format!("this floor lists `{}`, but there is no file `{file}`", name.text))
        .code("E403")
        .hint("create the file, check the spelling and capitals of its name, or take this line out")
}
