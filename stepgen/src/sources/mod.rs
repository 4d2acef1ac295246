//! Finds files and decodes them. It is the only code that touches the disk, behind a trait so that everything else can be tested without one.

mod decode;
mod invisible;
#[cfg(test)]
mod memory;
#[cfg(test)]
mod tests;
mod walk;

use std::ffi::OsString;
use std::io;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

pub(crate) use decode::too_large;
#[cfg(test)]
pub(crate) use memory::Memory;
pub(crate) use walk::{Folder, Search, walk};

use crate::common::diagnostic::{Diagnostic, Diagnostics};
use crate::common::text::{FileId, Sources};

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
    fn read(&self, file: &Path) -> io::Result<Vec<u8>>;

    /// An absolute path that is the same for every route to one file.
    fn canonical(&self, path: &Path) -> io::Result<PathBuf>;
}

/// Reads and decodes a file. `None` means that it could not be, which has been reported.
pub(crate) fn load(
    files: &dyn FileSystem,
    path: &Path,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Option<FileId> {
    let name = display(path);
    let bytes = files.kind(path).and_then(|kind| match kind {
        Kind::File => files.read(path),
        Kind::Folder => Err(io::Error::other("it is a folder")),
        Kind::Special => Err(io::Error::other("it is a pipe or a device, not an ordinary file")),
    });
    match bytes {
        Ok(bytes) => return sources.add_bytes(name, &bytes, diagnostics),
        Err(error) if error.kind() == io::ErrorKind::FileTooLarge => diagnostics.push(too_large(&name)),
        Err(error) => diagnostics.push(unreadable(path, &error)),
    }
    None
}

/// The path as given, with `/` between its parts on every platform.
pub(crate) fn display(path: &Path) -> String {
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// In any letter case.
pub(crate) fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    let name = display(path);
    match error.kind() {
        io::ErrorKind::NotFound => Diagnostic::placeless(format!("there is no file or folder `{name}`"))
            .hint("check the spelling, the folder that the path starts from, and where any link leads"),
        io::ErrorKind::PermissionDenied => Diagnostic::placeless(format!("`{name}` cannot be read: {error}"))
            .hint("check its permissions, and close any program that has locked it"),
        _ => Diagnostic::placeless(format!("`{name}` cannot be read: {error}")),
    }
}
