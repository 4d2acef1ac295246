//! Recognises BBCode and `{placeholders}`, whose letters the natural layout never changes.

use super::{Layout, Style};
use crate::english::Lexicon;

/// Nothing longer is markup, which keeps a long row of brackets linear.
const LONGEST: usize = 256;

/// The length of the BBCode tag or the placeholder that `text` starts with.
fn leading_markup(text: &str) -> Option<usize> {
    let closer = match text.as_bytes().first()? {
        b'[' => b']',
        b'{' => b'}',
        _ => return None,
    };
    let end = 1 + text.bytes().skip(1).take(LONGEST).position(|byte| b"[]{}\n".contains(&byte))?;
    let inside = &text[1..end];
    let is_markup = if closer == b']' { is_bbcode(inside) } else { is_placeholder(inside) };
    (is_markup && text.as_bytes()[end] == closer).then_some(end + 1)
}

/// The tags that need no value. Any other word in brackets, such as `[laughs]`, is prose.
#[rustfmt::skip]
const TAGS: &[&str] = &[
    "b", "i", "u", "s", "p", "code", "center", "left", "right", "fill", "indent", "url", "img", "quote", "list", "ul", "ol",
    "table", "cell", "sub", "sup", "br", "hr", "spoiler", "wave", "shake", "rainbow", "tornado", "fade", "pulse",
];

fn is_bbcode(inside: &str) -> bool {
    let (is_closing, inside) = inside.strip_prefix('/').map_or((false, inside), |name| (true, name));
    let rest = inside.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    inside.starts_with(|c: char| c.is_ascii_alphabetic())
        && match rest {
            "" => is_closing || TAGS.iter().any(|tag| tag.eq_ignore_ascii_case(inside)),
            _ => {
                rest.starts_with('=')
                    || rest
                        .strip_prefix(' ')
                        .and_then(|rest| rest.split_once('='))
                        .is_some_and(|(name, _)| !name.contains(' '))
            }
        }
}

fn is_placeholder(inside: &str) -> bool {
    inside.starts_with(|c: char| c.is_alphanumeric() || c == '_' || c == '$') && !inside.contains(char::is_whitespace)
}

/// The start and the length of the first markup in `text`.
pub(crate) fn find_markup(text: &str) -> Option<(usize, usize)> {
    let mut openers = text.bytes().enumerate().filter(|(_, byte)| matches!(byte, b'[' | b'{'));
    openers.find_map(|(start, _)| Some((start, leading_markup(&text[start..])?)))
}

/// Flags each of a run's words that markup goes on from or into, since the lexer cuts that at its punctuation.
pub fn flag_split_markup(words: &mut [(&str, &mut Style)]) {
    if !words.iter().any(|(word, _)| word.contains(['[', '{'])) {
        return;
    }
    let (mut text, mut places) = (String::new(), Vec::new());
    for (word, style) in words.iter() {
        text.extend((!style.has(Style::TOUCHES_LEFT)).then_some(' '));
        places.push(text.len()..text.len() + word.len());
        text.push_str(word);
    }
    let (mut done, mut first) = (0, 0);
    while let Some((offset, length)) = find_markup(&text[done..]) {
        let start = done + offset;
        done = start + length;
        first += places[first..].partition_point(|place| place.end <= start);
        for (place, (_, style)) in
            places[first..].iter().zip(&mut words[first..]).take_while(|(place, _)| place.start < done)
        {
            let flag = |is_set: bool, flag: Style| if is_set { flag } else { Style::PLAIN };
            **style = style
                .with(flag(place.start > start, Style::STARTS_IN_MARKUP))
                .with(flag(place.end < done, Style::ENDS_IN_MARKUP));
        }
    }
}

/// Cuts a token into the end of earlier markup, its own text, and the start of later markup.
pub(super) fn split_off_markup(token: &str, style: Style) -> [&str; 3] {
    let own =
        if style.has(Style::STARTS_IN_MARKUP) { token.find([']', '}']).map_or(token.len(), |end| end + 1) } else { 0 };
    let (earlier, rest) = token.split_at(own);
    let later = rest.rfind(['[', '{']).filter(|_| style.has(Style::ENDS_IN_MARKUP)).unwrap_or(rest.len());
    [earlier, &rest[..later], &rest[later..]]
}

/// Whether a closing tag of either kind ends emphasis.
pub(super) fn closes_emphasis(tag: &str) -> bool {
    matches!(tag.get(1..tag.len().saturating_sub(1)), Some("/i" | "/b" | "/u" | "/em" | "/strong"))
}

/// Makes each underscore a space, except those that a cell was typed with, and in the natural layout a placeholder's.
pub(crate) fn space_out(text: &mut String, layout: Layout, lexicon: &Lexicon) {
    if let Some(typed) = lexicon.spelling_of(text) {
        return typed.clone_into(text);
    }
    let (mut bytes, mut place) = (std::mem::take(text).into_bytes(), 0);
    while let Some(&byte) = bytes.get(place) {
        let candidate = || bytes[place..bytes.len().min(place + LONGEST + 2)].utf8_chunks().next();
        let kept = (byte == b'{' && layout == Layout::Natural).then(|| leading_markup(candidate()?.valid())).flatten();
        bytes[place] = if byte == b'_' { b' ' } else { byte };
        place += kept.unwrap_or(1);
    }
    *text = String::from_utf8(bytes).unwrap_or_default();
}
