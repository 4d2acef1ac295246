//! Tells what kind of file a path names.

use std::path::Path;

/// In any letter case.
pub(crate) fn has_extension(path: impl AsRef<Path>, wanted: &str) -> bool {
    path.as_ref().extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}
