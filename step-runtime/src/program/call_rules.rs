//! When a call stops trying alternatives, and what it means if they run out. The compiler's plan chooses both.

/// Whether a success rules out the methods and entries that a call has not tried yet.
///
/// Committing cuts nothing inside the method that succeeded, which may have more solutions of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Commit {
    /// Backtracking goes on to the next one.
    Never,
    /// The first one that succeeds is the last to be tried.
    OnSuccess,
    /// The same, unless the task is a fluent when the call starts. `now` can make it one.
    OnSuccessUnlessFluent,
}

impl Commit {
    pub(super) const ALL: [Self; 3] = [Self::Never, Self::OnSuccess, Self::OnSuccessUnlessFluent];

    /// Whether this call commits.
    #[inline]
    pub(crate) fn applies(self, is_fluent: impl FnOnce() -> bool) -> bool {
        match self {
            Self::Never => false,
            Self::OnSuccess => true,
            Self::OnSuccessUnlessFluent => !is_fluent(),
        }
    }
}

/// What a call does if it runs out of methods and entries without ever having succeeded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exhaustion {
    /// It fails.
    Fail,
    /// It raises an error.
    Error,
    /// It raises an error, unless the task is a fluent when the call starts.
    ErrorUnlessFluent,
}

impl Exhaustion {
    pub(super) const ALL: [Self; 3] = [Self::Fail, Self::Error, Self::ErrorUnlessFluent];

    /// Whether running out is an error for this call.
    #[inline]
    pub(crate) fn is_error(self, is_fluent: impl FnOnce() -> bool) -> bool {
        match self {
            Self::Fail => false,
            Self::Error => true,
            Self::ErrorUnlessFluent => !is_fluent(),
        }
    }
}
