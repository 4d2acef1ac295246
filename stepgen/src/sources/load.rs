//! Reads one file into the sources.

use std::io;
use std::path::Path;
use std::sync::Arc;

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
    sources.add_bytes(display(path), &read_bytes(files, path, diagnostics)?, diagnostics)
}

/// The same, without decoding.
pub(crate) fn read_bytes(files: &dyn FileSystem, path: &Path, diagnostics: &mut Diagnostics) -> Option<Arc<[u8]>> {
    let bytes = files.kind(path).and_then(|kind| match kind {
        Kind::File => files.read(path),
        Kind::Folder => Err(io::Error::other("it is a folder")),
        Kind::Special => Err(io::Error::other("it is a pipe or a device, not an ordinary file")),
    });
    let report = |error: io::Error| match error.kind() {
        io::ErrorKind::FileTooLarge => diagnostics.push(too_large(&display(path))),
        _ => diagnostics.push(unreadable(path, &error)),
    };
    bytes.map_err(report).ok()
}
