//! Asks a file system about each path once, so that every pass sees the same files.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{FileSystem, Kind};

/// The answers so far. Errors are not kept.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cache {
    kinds: HashMap<PathBuf, Kind>,
    listings: HashMap<PathBuf, Vec<OsString>>,
    contents: HashMap<PathBuf, Arc<[u8]>>,
    canonical_paths: HashMap<PathBuf, PathBuf>,
}

struct Cached<'c> {
    cache: RefCell<&'c mut Cache>,
    files: &'c dyn FileSystem,
}

impl Cache {
    /// A file system that asks `files` only what the cache does not know.
    pub fn over<'c>(&'c mut self, files: &'c dyn FileSystem) -> impl FileSystem + 'c {
        Cached { cache: RefCell::new(self), files }
    }
}

fn recall<T: Clone>(
    known: &mut HashMap<PathBuf, T>,
    path: &Path,
    ask: impl FnOnce() -> io::Result<T>,
) -> io::Result<T> {
    if let Some(answer) = known.get(path) {
        return Ok(answer.clone());
    }
    let answer = ask()?;
    known.insert(path.to_owned(), answer.clone());
    Ok(answer)
}

impl FileSystem for Cached<'_> {
    fn kind(&self, path: &Path) -> io::Result<Kind> {
        recall(&mut self.cache.borrow_mut().kinds, path, || self.files.kind(path))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        recall(&mut self.cache.borrow_mut().listings, folder, || self.files.list(folder))
    }

    fn read(&self, file: &Path) -> io::Result<Arc<[u8]>> {
        recall(&mut self.cache.borrow_mut().contents, file, || self.files.read(file))
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        recall(&mut self.cache.borrow_mut().canonical_paths, path, || self.files.canonical(path))
    }
}
