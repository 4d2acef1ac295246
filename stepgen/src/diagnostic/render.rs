//! Shows a diagnostic as rustc would, at a bounded size whatever the source holds.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::Diagnostic;
use crate::source::{Sources, Span};

/// Characters kept before a span, of the span, and after it.
const EXCERPT_PART: usize = 80;
/// Characters kept of a title, label, hint or file name.
const MESSAGE_LENGTH: usize = 600;
const RELATED_PLACES: usize = 8;

impl Diagnostic {
    /// The text has no final line break.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let mut title = level.primary_title(message(&self.title));
        if let Some(lint) = self.lint {
            title = title.id(lint.name());
        }
        let mut group = Group::with_title(title);
        let primary = self.span.map(|span| (AnnotationKind::Primary, span, self.label.as_ref()));
        let related = self.related.iter().map(|(span, text)| (AnnotationKind::Context, *span, Some(text)));
        for (kind, span, label) in primary.into_iter().chain(related.take(RELATED_PLACES)) {
            // The place is given apart from the snippet, whose own columns shift when a long line is cut.
            let line = sources.line(span) as usize;
            let origin = Origin::path(message(sources.name(span.file)));
            let (text, marked) = excerpt(sources, span);
            let annotation = kind.span(marked).label(label.map(|label| message(label)));
            group = group
                .element(origin.line(line).char_column(sources.column(span) as usize))
                .element(Snippet::source(text).line_start(line).annotation(annotation));
        }
        group = group.elements(self.hints.iter().map(|hint| Level::HELP.message(message(hint))));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

/// The part of the span's first line that is worth showing, and where the span lies in it.
fn excerpt(sources: &Sources, span: Span) -> (String, Range<usize>) {
    let line = sources.whole_line(span);
    let (start, end) = (span.start.min(line.end), span.end.min(line.end));
    let before = sources.snippet(Span { end: start, ..line });
    let mut text = match before.char_indices().nth_back(EXCERPT_PART) {
        Some((cut, _)) => format!("...{}", printable(&before[cut..], usize::MAX)),
        None => printable(before, usize::MAX),
    };
    let marked_start = text.len();
    text += &printable(sources.snippet(Span { start, end, ..line }), EXCERPT_PART);
    let marked = marked_start..text.len();
    text += &printable(sources.snippet(Span { start: end, ..line }), EXCERPT_PART);
    (text, marked)
}

fn message(text: &str) -> String {
    printable(text, MESSAGE_LENGTH)
}

/// At most `length` characters, none of which can steer a terminal or start a line of its own.
fn printable(text: &str, length: usize) -> String {
    let mut characters = text.chars().map(|character| match character {
        '\t' => '\t',
        '\n' | '\u{2028}' | '\u{2029}' => '␊',
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ if character.is_control() => '\u{fffd}',
        _ => character,
    });
    let mut shown: String = characters.by_ref().take(length).collect();
    if characters.next().is_some() {
        shown += "...";
    }
    shown
}
