//! This crate's own files, which `stepgen new` copies into a game.

use std::path::{Path, PathBuf};

use include_dir::{Dir, DirEntry, include_dir};

/// The text of `Cargo.toml`.
pub const MANIFEST: &str = include_str!("../../Cargo.toml");

static SOURCE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src");

/// Each file under `src`, other than tests and hidden files, with its path from the crate's root.
pub fn files() -> Vec<(PathBuf, &'static [u8])> {
    let (mut files, mut pending) = (Vec::new(), Vec::from_iter(SOURCE.entries()));
    while let Some(entry) = pending.pop() {
        let stem = entry.path().file_stem().unwrap_or_default().to_string_lossy();
        match entry {
            _ if stem == "tests" || stem.starts_with('.') => {}
            DirEntry::Dir(folder) => pending.extend(folder.entries()),
            DirEntry::File(file) => files.push((Path::new("src").join(file.path()), file.contents())),
        }
    }
    files
}
