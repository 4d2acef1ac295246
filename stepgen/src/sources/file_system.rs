//! The one way by which the compiler reaches files.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What a path leads to, once symbolic links are followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    File,
    Folder,
    /// A pipe, socket or device, which a reader could wait on for ever.
    Special,
}

pub(crate) trait FileSystem {
    fn kind(&self, path: &Path) -> io::Result<Kind>;

    /// The names in a folder, in any order.
    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>>;

    /// Fails with [`io::ErrorKind::FileTooLarge`] past the size limit.
    fn read(&self, file: &Path) -> io::Result<Arc<[u8]>>;

    /// An absolute path that is the same for every route to one file.
    fn canonical(&self, path: &Path) -> io::Result<PathBuf>;

    fn is_folder(&self, path: &Path) -> bool {
        matches!(self.kind(path), Ok(Kind::Folder))
    }
}
