//! Diagnostics and places, as the tools outside this crate see them.

use std::ops::Range;

use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::text::{Sources, Span};

/// A stretch of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place<'c> {
    /// The file's name, as diagnostics show it.
    pub file: &'c str,
    /// The line that it starts on, from 1.
    pub line: u32,
    /// The character that it starts at in that line, from 1. Accents are composed first, where Unicode can.
    pub column: u32,
    /// Where it lies in the file as that was saved, whatever the encoding and the line ends.
    pub bytes: Range<usize>,
}

impl<'c> Place<'c> {
    pub(super) fn new(span: Span, sources: &'c Sources) -> Self {
        Self {
            file: sources.name(span.file),
            line: sources.line(span),
            column: sources.column(span),
            bytes: sources.saved_range(span),
        }
    }
}

/// An error or a warning.
#[derive(Clone, Copy, Debug)]
pub struct Message<'c> {
    pub(super) diagnostic: &'c Diagnostic,
    pub(super) sources: &'c Sources,
}

impl<'c> Message<'c> {
    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.diagnostic.is_error()
    }

    /// The first line, without the place.
    pub fn title(&self) -> &str {
        &self.diagnostic.title
    }

    /// The file, the line and the column, each from 1.
    pub fn place(&self) -> Option<(String, u32, u32)> {
        self.diagnostic
            .span
            .map(|span| (self.sources.name(span.file).to_owned(), self.sources.line(span), self.sources.column(span)))
    }

    /// The line and the column just past the offending text.
    pub fn end(&self) -> Option<(u32, u32)> {
        let end = self.diagnostic.span.map(|span| Span { start: span.end, ..span })?;
        Some((self.sources.line(end), self.sources.column(end)))
    }

    /// The offending text.
    pub fn subject(&self) -> Option<Place<'c>> {
        self.diagnostic.span.map(|span| Place::new(span, self.sources))
    }

    /// The words that go under the offending text.
    pub fn label(&self) -> Option<&'c str> {
        self.diagnostic.label.as_deref()
    }

    /// The other places that it points at, each with its words.
    pub fn related(&self) -> impl Iterator<Item = (Place<'c>, &'c str)> {
        self.diagnostic.related.iter().map(|(span, label)| (Place::new(*span, self.sources), label.as_str()))
    }

    /// Ways to mend it, in words.
    pub fn hints(&self) -> &'c [String] {
        &self.diagnostic.hints
    }

    /// Changes that would each mend it: a place, and the text to put there.
    pub fn edits(&self) -> impl Iterator<Item = (Place<'c>, &'c str)> {
        self.diagnostic.edits.iter().map(|edit| (Place::new(edit.span, self.sources), edit.replacement.as_str()))
    }

    /// The lint that found it.
    pub fn lint(&self) -> Option<Lint> {
        self.diagnostic.lint
    }

    /// The whole message in rustc's style, with no final line break.
    pub fn render(&self, colour: bool) -> String {
        self.diagnostic.render(self.sources, colour)
    }
}
