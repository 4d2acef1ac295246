//! Reads one file into the sources.

use std::io;
use std::path::Path;

use super::{FileSystem, Kind, display, too_large, unreadable};
use crate::common::diagnostic::Diagnostics;
use crate::common::text::{FileId, Sources};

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
