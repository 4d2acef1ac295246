//! Collects what the checks find, and bounds how much of it a writer is shown.

use std::collections::HashSet;

use step_runtime::ErrorKind;

use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint, Quota, Speller};
use crate::common::text::{FileId, Span};
use crate::front::step::ast::Method;

pub(super) struct Findings<'a> {
    entries: &'a [Method],
    /// What the earlier passes have reported, and what comments allow.
    earlier: &'a Diagnostics,
    shown: Vec<Diagnostic>,
    speller: Speller,
    places: HashSet<(Lint, Span)>,
    quota: Quota,
}

impl<'a> Findings<'a> {
    pub fn new(entries: &'a [Method], earlier: &'a Diagnostics) -> Self {
        Self {
            entries,
            earlier,
            shown: Vec::new(),
            speller: Speller::default(),
            places: HashSet::new(),
            quota: Quota::default(),
        }
    }

    /// Whether the file is a body from the command line, whose errors are its own and not the program's.
    pub fn is_entry(&self, file: FileId) -> bool {
        self.entries.binary_search_by_key(&file, |entry| entry.span.file).is_ok()
    }

    pub fn is_allowed_at(&self, lint: Lint, span: Span) -> bool {
        self.earlier.is_allowed_at(lint, span)
    }

    /// Reports a lint, once for each place. `explain` runs only if the finding will be shown.
    pub fn report(
        &mut self,
        lint: Lint,
        span: Span,
        title: String,
        explain: impl FnOnce(Diagnostic, &mut Speller) -> Diagnostic,
    ) {
        if !self.places.insert((lint, span)) || self.is_allowed_at(lint, span) {
            return;
        }
        if self.is_entry(span.file) || self.quota.admits(lint, span) {
            self.shown.push(explain(Diagnostic::lint(lint, span, title), &mut self.speller));
        }
    }

    /// Reports code that raises an error of this kind whenever it is reached.
    pub fn certain(
        &mut self,
        kind: ErrorKind,
        span: Span,
        title: String,
        explain: impl FnOnce(Diagnostic, &mut Speller) -> Diagnostic,
    ) {
        self.report(Lint::CertainError, span, title, |error, speller| explain(error.raising(kind), speller));
    }

    /// Rewrites the finding that says a call cannot be made at this place. Returns whether there is one, shown or not.
    pub fn amend(&mut self, span: Span, rewrite: impl FnOnce(Diagnostic) -> Diagnostic) -> bool {
        const ABOUT_CALLS: [Lint; 5] =
            [Lint::UndefinedTask, Lint::UnsetGlobal, Lint::ArgumentCount, Lint::CertainError, Lint::NoMatchingMethod];
        let Some(lint) = ABOUT_CALLS.into_iter().find(|&lint| self.places.contains(&(lint, span))) else {
            return false;
        };
        if let Some(shown) = self.shown.iter_mut().find(|shown| shown.lint == Some(lint) && shown.span == Some(span)) {
            *shown = rewrite(shown.clone());
        }
        true
    }

    pub fn has_error_at(&self, span: Span) -> bool {
        self.places.contains(&(Lint::CertainError, span))
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.shown.extend(self.quota.summaries());
        self.shown
    }
}

/// Source text on one line, short enough for a hint.
pub(super) fn shortened(text: &str) -> String {
    const LONGEST: usize = 100;
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match words.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}...", &words[..cut]),
        None => words,
    }
}

/// `1 argument`, `2 arguments`
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
