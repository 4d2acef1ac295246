//! The disk as it was when each file was first read, so that compiling again does not pick up half-made edits.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;
use std::{fs, io};

use crate::driver::disk::Disk;
use crate::sources::{FileSystem, Kind};

/// The time and the length of a file, if it is there.
type Stamp = Option<(Option<SystemTime>, u64)>;

fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}

/// The names in a folder, in order.
fn listing(folder: &Path) -> io::Result<Vec<OsString>> {
    let mut names = Disk::default().list(folder)?;
    names.sort();
    Ok(names)
}

#[derive(Clone, Default)]
struct Memory {
    kinds: HashMap<PathBuf, Kind>,
    listings: HashMap<PathBuf, Vec<OsString>>,
    contents: HashMap<PathBuf, Arc<[u8]>>,
    canonical_paths: HashMap<PathBuf, PathBuf>,
    /// For each path that was read or was missing, how it looked just before.
    stamps: HashMap<PathBuf, Stamp>,
}

#[derive(Default)]
pub(super) struct Remembered(Mutex<Memory>);

impl Clone for Remembered {
    fn clone(&self) -> Self {
        Self(Mutex::new(self.memory().clone()))
    }
}

impl Remembered {
    fn memory(&self) -> MutexGuard<'_, Memory> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_empty(&self) -> bool {
        let memory = self.memory();
        memory.kinds.is_empty() && memory.stamps.is_empty()
    }

    /// Whether the disk has changed since.
    pub fn is_stale(&self) -> bool {
        let memory = self.memory();
        memory.stamps.iter().any(|(path, old)| stamp(path) != *old)
            || memory.listings.iter().any(|(folder, old)| listing(folder).ok().as_ref() != Some(old))
    }
}

/// What is remembered about a path, or else what `ask` finds out.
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

impl FileSystem for Remembered {
    fn kind(&self, path: &Path) -> io::Result<Kind> {
        let memory = &mut *self.memory();
        recall(&mut memory.kinds, path, || Disk::default().kind(path)).inspect_err(|_| {
            memory.stamps.insert(path.to_owned(), None);
        })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        recall(&mut self.memory().listings, folder, || listing(folder))
    }

    fn read(&self, file: &Path) -> io::Result<Vec<u8>> {
        let memory = &mut *self.memory();
        let bytes = recall(&mut memory.contents, file, || {
            memory.stamps.insert(file.to_owned(), stamp(file));
            Disk::default().read(file).map(Arc::from)
        });
        bytes.map(|bytes| bytes.to_vec())
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        recall(&mut self.memory().canonical_paths, path, || Disk::default().canonical(path))
    }
}
