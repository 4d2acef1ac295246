//! The real file system. With the build script's output, it is all the I/O that this crate does.
#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use crate::common::limits;
use crate::sources::{FileSystem, Kind};

/// The time and the length of a file, if it is there.
type Stamp = Option<(Option<SystemTime>, u64)>;

/// What the disk was asked about and how it looked, so that a driver knows which changes call for another build.
/// The paths are as they were given.
#[derive(Clone, Debug, Default)]
pub(crate) struct Visits {
    /// Each file as it was just before it was read, or could not be.
    files: BTreeMap<PathBuf, Stamp>,
    /// The sorted names in each folder, if it could be listed.
    folders: BTreeMap<PathBuf, Option<Vec<OsString>>>,
    missing: BTreeSet<PathBuf>,
}

impl Visits {
    pub fn files_read(&self) -> Vec<PathBuf> {
        self.files.keys().cloned().collect()
    }

    pub fn folders_listed(&self) -> Vec<PathBuf> {
        self.folders.keys().cloned().collect()
    }

    /// Whether the disk has changed since.
    #[cfg(feature = "live")]
    pub fn are_stale(&self) -> bool {
        self.files.iter().any(|(file, old)| stamp(file) != *old)
            || self.folders.iter().any(|(folder, old)| sorted_names(folder).ok() != *old)
            || self.missing.iter().any(|path| stamp(path).is_some())
    }
}

#[derive(Debug, Default)]
pub(crate) struct Disk {
    visits: RefCell<Visits>,
}

impl Disk {
    /// The disk, adding to the visits of an earlier build.
    pub fn after(visits: Visits) -> Self {
        Self { visits: RefCell::new(visits) }
    }

    pub fn into_visits(self) -> Visits {
        self.visits.into_inner()
    }
}

impl FileSystem for Disk {
    fn kind(&self, path: &Path) -> io::Result<Kind> {
        let metadata = fs::metadata(path).inspect_err(|_| {
            self.visits.borrow_mut().missing.insert(path.to_owned());
        })?;
        Ok(match (metadata.is_file(), metadata.is_dir()) {
            (true, _) => Kind::File,
            (_, true) => Kind::Folder,
            _ => Kind::Special,
        })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let folder = or_current(folder);
        let names = sorted_names(folder);
        self.visits.borrow_mut().folders.insert(folder.to_owned(), names.as_ref().ok().cloned());
        names
    }

    fn read(&self, path: &Path) -> io::Result<Arc<[u8]>> {
        self.visits.borrow_mut().files.insert(path.to_owned(), stamp(path));
        let file = fs::File::open(path)?;
        let (size, limit) = (file.metadata()?.len(), limits::FILE_BYTES as u64);
        if size > limit {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let mut bytes = Vec::with_capacity(size as usize);
        // The file may still be growing. One byte past the limit is enough for the decoder to refuse it.
        file.take(limit + 1).read_to_end(&mut bytes)?;
        Ok(bytes.into())
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(or_current(path))
    }
}

fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}

fn sorted_names(folder: &Path) -> io::Result<Vec<OsString>> {
    let mut names = fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()?;
    names.sort();
    Ok(names)
}

/// The parent of a bare file name is the empty path, which the operating system does not accept.
fn or_current(path: &Path) -> &Path {
    if path.as_os_str().is_empty() { Path::new(".") } else { path }
}
