//! The list that every pass reports to.

use std::collections::BTreeSet;

use super::{Diagnostic, Level, Lint};
use crate::common::text::Span;

/// Collects diagnostics, so that one build reports many.
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagnostics {
    reported: Vec<Diagnostic>,
    /// The definitions in which a comment allows a lint.
    allowed: BTreeSet<(Lint, Span)>,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.reported.push(diagnostic);
    }

    /// Allows a lint in one definition, whatever its level. Definitions must not overlap.
    pub fn allow(&mut self, lint: Lint, definition: Span) {
        self.allowed.insert((lint, definition));
    }

    /// Whether a comment allows the lint in the definition in which the span starts.
    pub fn is_allowed_at(&self, lint: Lint, span: Span) -> bool {
        let nearest = self.allowed.range(..=(lint, Span { end: u32::MAX, ..span })).next_back();
        nearest.is_some_and(|&(allowed, definition)| {
            allowed == lint && definition.file == span.file && span.start < definition.end
        })
    }

    /// Lints count at their default levels until [`Self::apply_levels`] has run.
    pub fn has_errors(&self) -> bool {
        self.reported.iter().any(Diagnostic::is_error)
    }

    /// Drops the lints that are allowed, by level or by a comment, and makes the others warnings or errors. It may
    /// be run again after more have been reported.
    pub fn apply_levels(&mut self, level_of: impl Fn(Lint) -> Level) {
        let mut reported = std::mem::take(&mut self.reported);
        reported.retain_mut(|diagnostic| {
            let Some(lint) = diagnostic.lint else { return true };
            let level = level_of(lint);
            diagnostic.is_error = level == Level::Deny;
            level != Level::Allow && !diagnostic.span.is_some_and(|span| self.is_allowed_at(lint, span))
        });
        self.reported = reported;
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
