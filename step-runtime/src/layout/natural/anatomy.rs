//! Looks inside a token. A printed string can hold a whole sentence, with quotes and tags of its own.

use std::ops::Range;

use crate::layout::Style;
use crate::layout::chars::{is_closer, is_fixed_space, is_punctuation, is_symbol};
use crate::layout::markup::{find_markup, split_off_markup};

/// Whether `c` is no part of a word.
pub fn is_mark(c: char) -> bool {
    matches!(c, ' ' | '\n') || is_punctuation(c) || is_symbol(c) || is_fixed_space(c)
}

/// Whether a token starts and ends with an ASCII letter or digit, as nearly all do.
#[inline]
pub fn is_plain(token: &str) -> bool {
    let bytes = token.as_bytes();
    matches!((bytes.first(), bytes.last()), (Some(a), Some(z)) if a.is_ascii_alphanumeric() && z.is_ascii_alphanumeric())
}

pub fn is_tag(token: &str) -> bool {
    leading_tag(token) == Some(token.len())
}

/// The length of the tag that `text` starts with.
pub fn leading_tag(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<')?;
    if !inside.starts_with(|c: char| c == '/' || c.is_alphabetic()) {
        return None;
    }
    // Stopping at either bracket keeps a long row of `</` linear.
    inside.find(['<', '>']).filter(|&end| inside[end..].starts_with('>')).map(|end| end + 2)
}

/// Where the tag that `text` ends with starts.
fn trailing_tag(text: &str) -> Option<usize> {
    let inside = text.strip_suffix('>')?;
    inside.rfind(['<', '>']).filter(|&start| is_tag(&text[start..]))
}

/// Splits a token into the marks and tags before its words, the words, and the marks and tags after them.
pub fn split(token: &str) -> (&str, &str, &str) {
    let mut rest = token;
    while let Some(first) = rest.chars().next().filter(|&c| is_mark(c)) {
        rest = &rest[leading_tag(rest).unwrap_or(first.len_utf8())..];
    }
    let mut words = rest;
    while let Some(last) = words.chars().next_back().filter(|&c| is_mark(c)) {
        words = &words[..trailing_tag(words).unwrap_or(words.len() - last.len_utf8())];
    }
    (&token[..token.len() - rest.len()], words, &rest[words.len()..])
}

/// Whether a token starts with punctuation that belongs against the word before, unlike `.5`, `?x` or `:)`.
pub fn starts_by_closing(token: &str) -> bool {
    let closes = |c| {
        matches!(c, '.' | ',' | ';' | ':' | '!' | '?' | '…' | '。' | '、' | '，' | '！' | '？' | '：' | '；')
            || is_closer(c)
    };
    let rest = token.strip_prefix([':', ';']).unwrap_or_else(|| token.trim_start_matches(closes));
    rest.len() < token.len() && (rest.is_empty() || rest.starts_with([' ', '\n']))
}

/// Where the words of a token are, between any marks, tags and BBCode. A placeholder counts as a word.
pub fn words_of(token: &str, style: Style) -> Range<usize> {
    let [earlier, own, _] = split_off_markup(token, style);
    let (mut words, mut start, mut rest) = (None::<Range<usize>>, earlier.len(), own);
    while !rest.is_empty() {
        let markup = find_markup(rest).filter(|&(at, _)| rest[at..].starts_with('[') && !style.has(Style::LEADS_WORD));
        let (length, skipped) = markup.unwrap_or((rest.len(), 0));
        let (before, found, _) = split(&rest[..length]);
        if !found.is_empty() {
            let first = words.map_or(start + before.len(), |words| words.start);
            words = Some(first..start + before.len() + found.len());
        }
        (start, rest) = (start + length + skipped, &rest[length + skipped..]);
    }
    words.unwrap_or(0..0)
}
