//! The list that every pass reports to.

use super::{Diagnostic, Level, Lint};

/// Collects diagnostics, so that one build reports many.
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagnostics {
    reported: Vec<Diagnostic>,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.reported.push(diagnostic);
    }

    /// Lints count at their default levels until [`Self::apply_levels`] has run.
    pub fn has_errors(&self) -> bool {
        self.reported.iter().any(Diagnostic::is_error)
    }

    /// Drops the lints that are allowed, and makes the others warnings or errors.
    pub fn apply_levels(&mut self, level_of: impl Fn(Lint) -> Level) {
        self.reported.retain_mut(|diagnostic| {
            let Some(lint) = diagnostic.lint else { return true };
            let level = level_of(lint);
            diagnostic.is_error = level == Level::Deny;
            level != Level::Allow
        });
    }

    /// Takes out those that `is_taken` accepts, in order of place.
    pub fn take_where(&mut self, mut is_taken: impl FnMut(&Diagnostic) -> bool) -> Vec<Diagnostic> {
        let mut taken: Vec<_> = self.reported.extract_if(.., |diagnostic| is_taken(diagnostic)).collect();
        taken.sort_by_key(|diagnostic| diagnostic.span);
        taken
    }

    /// In order of place, those without one first.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        let mut sorted: Vec<_> = self.reported.iter().collect();
        sorted.sort_by_key(|diagnostic| diagnostic.span);
        sorted.into_iter()
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        self.reported.extend(diagnostics);
    }
}
