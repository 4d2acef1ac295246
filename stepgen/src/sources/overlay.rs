//! Files in memory on top of another file system.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{FileSystem, Kind, MemoryFiles};

pub(crate) struct Overlay<'u> {
    /// By resolved path, so that a file is found by a relative path, an absolute one or a link alike.
    top: MemoryFiles,
    under: &'u dyn FileSystem,
}

impl<'u> Overlay<'u> {
    pub fn new(files: &MemoryFiles, under: &'u dyn FileSystem) -> Self {
        let mut top = MemoryFiles::new();
        for (path, contents) in files.iter() {
            top.insert_shared(&resolved(path, under), Arc::clone(contents));
        }
        Self { top, under }
    }

    /// The answer of the files on top, if they have the path.
    fn ask_top<T>(&self, path: &Path, ask: fn(&MemoryFiles, &Path) -> io::Result<T>) -> io::Result<T> {
        ask(&self.top, &resolved(path, self.under))
    }
}

/// The canonical form of as much of a path as exists in `files`, and then the rest of it.
fn resolved(path: &Path, files: &dyn FileSystem) -> PathBuf {
    let through = |folder: &Path| Some(files.canonical(folder).ok()?.join(path.strip_prefix(folder).ok()?));
    path.ancestors().find_map(through).unwrap_or_else(|| path.to_owned())
}

impl FileSystem for Overlay<'_> {
    fn kind(&self, path: &Path) -> io::Result<Kind> {
        self.ask_top(path, MemoryFiles::kind).or_else(|_| self.under.kind(path))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let Ok(mut names) = self.ask_top(folder, MemoryFiles::list) else { return self.under.list(folder) };
        if self.under.is_folder(folder) {
            names.extend(self.under.list(folder)?);
        }
        names.sort();
        names.dedup();
        Ok(names)
    }

    fn read(&self, file: &Path) -> io::Result<Arc<[u8]>> {
        self.ask_top(file, MemoryFiles::read).or_else(|_| self.under.read(file))
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.ask_top(path, MemoryFiles::canonical).or_else(|_| self.under.canonical(path))
    }
}
