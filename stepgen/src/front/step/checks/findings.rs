//! Collects what the checks find, and bounds how much of it a writer is shown.

use std::collections::{BTreeMap, HashSet};

use step_runtime::ErrorKind;

use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint, Speller};
use crate::common::limits;
use crate::common::text::{FileId, Sources, Span};
use crate::front::step::ast::Method;

pub(super) struct Findings<'a> {
    entries: &'a [Method],
    /// What the earlier passes have reported, and what comments allow.
    earlier: &'a Diagnostics,
    shown: Vec<Diagnostic>,
    speller: Speller,
    places: HashSet<(Lint, Span)>,
    counts: BTreeMap<Lint, usize>,
    first_left_out: BTreeMap<Lint, Span>,
}

impl<'a> Findings<'a> {
    pub fn new(entries: &'a [Method], earlier: &'a Diagnostics) -> Self {
        Self {
            entries,
            earlier,
            shown: Vec::new(),
            speller: Speller::default(),
            places: HashSet::new(),
            counts: BTreeMap::new(),
            first_left_out: BTreeMap::new(),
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
        if !self.is_entry(span.file) {
            let count = self.counts.entry(lint).or_default();
            *count += 1;
            if *count > limits::FINDINGS_PER_LINT {
                self.first_left_out.entry(lint).or_insert(span);
                return;
            }
        }
        self.shown.push(explain(Diagnostic::lint(lint, span, title), &mut self.speller));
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
        for (lint, span) in self.first_left_out {
            let left_out = self.counts[&lint] - limits::FINDINGS_PER_LINT;
            let summary = Diagnostic::lint(lint, span, format!("{left_out} more of this kind, starting here"));
            self.shown.push(summary.hint("mend the others to see them"));
        }
        self.shown
    }
}

/// Source text in backticks, short enough for a sentence.
pub(super) fn quoted(sources: &Sources, span: Span) -> String {
    const LONGEST: usize = 40;
    let text = sources.snippet(span);
    match text.char_indices().enumerate().find(|&(count, (_, character))| count == LONGEST || character == '\n') {
        Some((_, (cut, _))) => format!("`{}...`", &text[..cut]),
        None => format!("`{text}`"),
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
