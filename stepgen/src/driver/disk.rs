//! The real file system.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::common::limits;
use crate::sources::{FileSystem, Kind};

/// Remembers what it was asked for, so that a driver knows which changes call for another build.
#[derive(Debug, Default)]
pub(crate) struct Disk {
    files: RefCell<BTreeSet<PathBuf>>,
    folders: RefCell<BTreeSet<PathBuf>>,
}

impl Disk {
    /// Sorted, with the paths as given, and including those that could not be read.
    pub fn files_read(&self) -> Vec<PathBuf> {
        self.files.borrow().iter().cloned().collect()
    }

    /// Sorted, with the paths as given, and including those that could not be listed.
    pub fn folders_listed(&self) -> Vec<PathBuf> {
        self.folders.borrow().iter().cloned().collect()
    }
}

impl FileSystem for Disk {
    fn kind(&self, path: &Path) -> io::Result<Kind> {
        let metadata = fs::metadata(path)?;
        Ok(match (metadata.is_file(), metadata.is_dir()) {
            (true, _) => Kind::File,
            (_, true) => Kind::Folder,
            _ => Kind::Special,
        })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let folder = or_current(folder);
        self.folders.borrow_mut().insert(folder.to_owned());
        fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.files.borrow_mut().insert(path.to_owned());
        let file = fs::File::open(path)?;
        let (size, limit) = (file.metadata()?.len(), limits::FILE_BYTES as u64);
        if size > limit {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let mut bytes = Vec::with_capacity(size as usize);
        // The file may still be growing. One byte past the limit is enough for the decoder to refuse it.
        file.take(limit + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(or_current(path))
    }
}

/// The parent of a bare file name is the empty path, which the operating system does not accept.
fn or_current(path: &Path) -> &Path {
    if path.as_os_str().is_empty() { Path::new(".") } else { path }
}
