//! What comes of loading scripts.

use std::fmt;

use step_runtime::LoadReport;

/// What there is to say about scripts that are now running.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loaded {
    /// Each warning, in rustc's style.
    pub warnings: Vec<String>,
    /// The state that the new program has no place for. It is set aside, and comes back if a later change makes room.
    pub dropped: LoadReport,
}

/// Why scripts were not loaded. It displays as all of its messages.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refused {
    /// Each error and warning, in rustc's style.
    pub messages: Vec<String>,
}

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.messages.join("\n\n"))
    }
}

/// Readable, since this is what `main` and `unwrap` print.
impl fmt::Debug for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Refused {}
