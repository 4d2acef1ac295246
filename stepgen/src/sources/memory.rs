//! Files that are held in memory.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

use super::{FileSystem, Kind};

/// Files held in memory, for a [`Builder`](crate::Builder) to read in place of the disk or on top of it.
///
/// They serve for scripts that come from an archive or a network, and for an editor's unsaved text. A folder exists if
/// the path of some file leads through it. Contents are decoded as those of any other file.
///
/// ```
/// use stepgen::{Builder, MemoryFiles};
///
/// let mut files = MemoryFiles::new();
/// files.insert("story/main.step", "[main] Dock: [Ship ?ship] [a] ?ship docks.");
/// files.insert("story/ship.csv", "name\nicebreaker");
/// let builder = Builder::new("story").files(files);
/// # assert!(builder.compile().program().is_some());
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct MemoryFiles {
    /// By their tidied paths.
    files: BTreeMap<PathBuf, Arc<[u8]>>,
    is_over_disk: bool,
}

impl MemoryFiles {
    /// No files. A build that is given these never looks at the disk.
    pub fn new() -> Self {
        Self::default()
    }

    /// No files yet, on top of the disk. Each one that is inserted hides the disk's file, or joins its folder.
    pub fn over_disk() -> Self {
        Self { is_over_disk: true, ..Self::default() }
    }

    /// Adds a file, or replaces its contents.
    pub fn insert(&mut self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) {
        self.insert_shared(path.as_ref(), contents.into().into());
    }

    /// Takes out a file that was inserted, and says whether there was one.
    pub fn remove(&mut self, path: impl AsRef<Path>) -> bool {
        self.files.remove(&tidied(path.as_ref())).is_some()
    }

    pub(crate) fn is_over_disk(&self) -> bool {
        self.is_over_disk
    }

    pub(super) fn insert_shared(&mut self, path: &Path, contents: Arc<[u8]>) {
        self.files.insert(tidied(path), contents);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&PathBuf, &Arc<[u8]>)> {
        self.files.iter()
    }

    /// The paths of the files at or below a path, each from there on.
    fn below(&self, path: &Path) -> impl Iterator<Item = &Path> {
        let path = tidied(path);
        self.files.range(path.clone()..).map_while(move |(file, _)| file.strip_prefix(&path).ok())
    }

    #[cfg(test)]
    pub(crate) fn of(files: impl IntoIterator<Item = (impl AsRef<Path>, impl Into<Vec<u8>>)>) -> Self {
        let mut memory = Self::new();
        files.into_iter().for_each(|(path, contents)| memory.insert(path, contents));
        memory
    }
}

/// The path with no `.` in it, and with `..` only at its start.
fn tidied(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => drop(tidy.pop()),
            _ => tidy.push(part),
        }
    }
    tidy
}

impl FileSystem for MemoryFiles {
    fn kind(&self, path: &Path) -> io::Result<Kind> {
        let first = self.below(path).next().ok_or(io::ErrorKind::NotFound)?;
        Ok(if first.as_os_str().is_empty() { Kind::File } else { Kind::Folder })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        if self.kind(folder)? != Kind::Folder {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        let first_name = |file: &Path| match file.components().next() {
            Some(Component::Normal(name)) => Some(name.to_owned()),
            _ => None,
        };
        let mut names: Vec<_> = self.below(folder).filter_map(first_name).collect();
        names.dedup();
        Ok(names)
    }

    fn read(&self, file: &Path) -> io::Result<Arc<[u8]>> {
        self.files.get(&tidied(file)).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.kind(path).map(|_| tidied(path))
    }
}

/// Shows the paths and the sizes.
impl fmt::Debug for MemoryFiles {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sizes: BTreeMap<_, _> = self.files.iter().map(|(path, contents)| (path, contents.len())).collect();
        formatter.debug_struct("MemoryFiles").field("sizes", &sizes).field("is_over_disk", &self.is_over_disk).finish()
    }
}
