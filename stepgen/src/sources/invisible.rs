//! Characters that word processors and web pages leave in text, which do not mean what they look like.

use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::text::{FileId, Sources, Span};

/// A vertical tab is Word's Shift-Enter. The others are Unicode's next-line, line and paragraph separators.
const FALSE_LINE_BREAKS: [char; 4] = ['\u{b}', '\u{85}', '\u{2028}', '\u{2029}'];
const ZERO_WIDTH_SPACE: char = '\u{200b}';

/// At most one warning of each kind, at its first place.
pub(super) fn warnings(sources: &Sources, file: FileId) -> impl Iterator<Item = Diagnostic> + use<> {
    let text = sources.text(file);
    let warn = |(at, found): (usize, &str), title| {
        Diagnostic::lint(Lint::FileForm, Span::new(file, at, at + found.len()), title)
    };
    // Searching for one character at a time is quick even in the unoptimised builds that build scripts get.
    let line_break = FALSE_LINE_BREAKS.iter().filter_map(|&character| text.match_indices(character).next()).min();
    let line_break = line_break.map(|found| {
        warn(found, "this may look like a line break, but is read as a space")
            .hint("replace it with an ordinary line break or a space")
    });
    // Thai and Khmer put these between words on purpose.
    let is_amid_ascii = |&(at, found): &(usize, &str)| {
        text[..at].chars().next_back().into_iter().chain(text[at + found.len()..].chars().next()).all(|c| c.is_ascii())
    };
    let space = text.match_indices(ZERO_WIDTH_SPACE).find(is_amid_ascii).map(|found| {
        warn(found, "there is a zero-width space here, which is read as a letter")
            .hint("delete it, or retype the word, so that it matches the same word elsewhere")
    });
    line_break.into_iter().chain(space)
}
