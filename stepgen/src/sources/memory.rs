//! A file system for tests.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use super::{FileSystem, Kind};

/// A folder exists if some file's path leads through it. There are no links.
pub(crate) struct Memory {
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl Memory {
    pub fn new(files: impl IntoIterator<Item = (impl Into<PathBuf>, impl Into<Vec<u8>>)>) -> Self {
        Self { files: files.into_iter().map(|(path, bytes)| (path.into(), bytes.into())).collect() }
    }
}

impl FileSystem for Memory {
    fn kind(&self, path: &Path) -> io::Result<Kind> {
        match self.files.range(path.to_owned()..).next() {
            Some((file, _)) if file == path => Ok(Kind::File),
            Some((file, _)) if file.starts_with(path) => Ok(Kind::Folder),
            _ => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let names = self.files.keys().filter_map(|file| file.strip_prefix(folder).ok()?.iter().next());
        // Backwards, so that no test passes by relying on the order.
        Ok(names.collect::<BTreeSet<_>>().into_iter().rev().map(OsString::from).collect())
    }

    fn read(&self, file: &Path) -> io::Result<Vec<u8>> {
        self.files.get(file).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.kind(path).map(|_| path.to_owned())
    }
}
