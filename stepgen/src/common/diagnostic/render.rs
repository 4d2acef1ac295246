//! Shows a diagnostic as rustc would, at a bounded size whatever the source holds.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};

use super::Diagnostic;
use crate::common::text::{Sources, Span};

/// The longest line, in bytes, that is handed over whole. The renderer trims it to the screen.
const LONGEST_LINE: u32 = 1000;
/// The characters of a longer line that are kept before the span, of the span, and after it.
const EXCERPT_PART: usize = 40;
/// The characters kept of a title, label, hint or file name.
const MESSAGE_LENGTH: usize = 600;
const RELATED_PLACES: usize = 8;

/// A place to underline. Of a span over several lines, only the first line is.
struct Mark<'a> {
    kind: AnnotationKind,
    span: Span,
    line: Span,
    label: Option<&'a str>,
}

impl<'a> Mark<'a> {
    fn new(sources: &Sources, kind: AnnotationKind, span: Span, label: Option<&'a str>) -> Self {
        let line = sources.whole_line(span);
        Self { kind, span: Span { start: span.start.min(line.end), end: span.end.min(line.end), ..span }, line, label }
    }

    fn is_on_long_line(&self) -> bool {
        self.line.end - self.line.start > LONGEST_LINE
    }
}

impl Diagnostic {
    /// The text has no final line break.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let mut title = level.primary_title(message(&self.title));
        if let Some(id) = self.code.or(self.lint.map(|lint| lint.name())) {
            title = title.id(id);
        }
        let primary = self.span.map(|span| Mark::new(sources, AnnotationKind::Primary, span, self.label.as_deref()));
        let related = self.related.iter().take(RELATED_PLACES);
        let related = related.map(|(span, text)| Mark::new(sources, AnnotationKind::Context, *span, Some(text)));
        let marks: Vec<_> = primary.into_iter().chain(related).collect();

        let mut group = Group::with_title(title);
        for on_one_line in marks.chunk_by(|a, b| a.line == b.line && !a.is_on_long_line()) {
            group = match on_one_line {
                [mark] if mark.is_on_long_line() => group.elements(excerpt(sources, mark)),
                _ => group.element(whole_line(sources, on_one_line)),
            };
        }
        group = group.elements(self.hints.iter().map(|hint| Level::HELP.message(message(hint))));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

fn whole_line(sources: &Sources, marks: &[Mark<'_>]) -> Element<'static> {
    let line = marks[0].line;
    let shown_up_to = |end| printable(sources.snippet(Span { end, ..line }), usize::MAX);
    let annotations = marks.iter().map(|Mark { kind, span, label, .. }| {
        kind.span(shown_up_to(span.start).len()..shown_up_to(span.end).len()).label(label.map(message))
    });
    // Without a line break an empty line would count as no line, and lose its number.
    Snippet::source(shown_up_to(line.end) + "\n")
        .path(message(sources.name(line.file)))
        .line_start(sources.line(line) as usize)
        .annotations(annotations)
        .into()
}

/// The place is given apart from the text, since cutting a line shifts its columns.
fn excerpt(sources: &Sources, &Mark { kind, span, line, label }: &Mark<'_>) -> [Element<'static>; 2] {
    let before = sources.snippet(Span { end: span.start, ..line });
    let mut text = match before.char_indices().nth_back(EXCERPT_PART) {
        Some((cut, _)) => format!("...{}", printable(&before[cut..], usize::MAX)),
        None => printable(before, usize::MAX),
    };
    let marked_start = text.len();
    text += &printable(sources.snippet(span), EXCERPT_PART);
    let annotation = kind.span(marked_start..text.len()).label(label.map(message));
    text += &printable(sources.snippet(Span { start: span.end, ..line }), EXCERPT_PART);
    let number = sources.line(span) as usize;
    let origin = Origin::path(message(sources.name(span.file))).line(number).char_column(sources.column(span) as usize);
    [origin.into(), Snippet::source(text).line_start(number).annotation(annotation).into()]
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
