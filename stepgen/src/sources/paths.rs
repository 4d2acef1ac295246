//! Paths as diagnostics show them.

use std::io;
use std::path::{MAIN_SEPARATOR, Path};

use crate::common::diagnostic::Diagnostic;

/// The path as given, with `/` between its parts on every platform.
pub(crate) fn display(path: &Path) -> String {
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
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
