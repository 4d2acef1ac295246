//! Source text and strings, as a message shows them.

use crate::common::text::{Sources, Span};

/// Source text in backticks, short enough for a sentence.
pub(crate) fn quoted(sources: &Sources, span: Span) -> String {
    const LONGEST: usize = 40;
    let text = sources.snippet(span);
    match text.char_indices().enumerate().find(|&(count, (_, character))| count == LONGEST || character == '\n') {
        Some((_, (cut, _))) => format!("`{}...`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// A string as it must be written in a call. In a table it needs no bars.
pub(crate) fn as_code(text: &str) -> String {
    let is_bare =
        text.starts_with(char::is_lowercase) && text.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    if is_bare { text.to_owned() } else { format!("|{text}|") }
}
