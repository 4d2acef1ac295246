//! The classic layout: the reference interpreter's spacing, quirks included.

use super::chars::{is_punctuation, only_char};
use super::pen::{Break, FRESH, Inflection, Pen, Rules, STARTED, State};
use super::{Formatting, Marker, Style};
use crate::english::{Lexicon, Trait, past_of, third_person_of};

// What the previous token was.
const FULL_STOP: State = 1 << 2;
const COMMA: State = 1 << 3;
const HONORIFIC: State = 1 << 4;
const BREAK: State = 1 << 5;
const PARAGRAPH: State = 1 << 6;
/// Anything but a break that takes no space after it.
const JOINER: State = 1 << 7;

pub(super) struct Classic;

impl Rules for Classic {
    const BEGINNING: State = 0;
    const COMMON_STATES: &[State] = &[
        STARTED,
        STARTED | COMMA,
        STARTED | FULL_STOP,
        Self::BEGINNING,
        STARTED | BREAK,
        STARTED | BREAK | PARAGRAPH,
        STARTED | JOINER,
    ];
    const ARTICLE_IS_SHORT_SIGHTED: bool = true;

    fn joins_hold(formatting: &Formatting) -> bool {
        formatting.double_space
    }

    fn word(pen: &mut Pen, word: &str, style: Style) {
        if word == " " && style.has(Style::BAR_STRING) {
            return Self::force_space(pen);
        }
        settle_fresh_line(pen);
        if is_tight(word) { write_tight(pen, word) } else { write_loose(pen, word) }
    }

    fn line_break(pen: &mut Pen, kind: Break) {
        if pen.drops_breaks() {
            return;
        }
        pad_full_stop(pen);
        match kind {
            Break::Line => pen.out.push_str(&pen.formatting.line_separator),
            Break::Paragraph if pen.cursor.state & PARAGRAPH != 0 => {}
            Break::Paragraph => pen.out.push_str(&pen.formatting.paragraph_marker),
        }
        pen.cursor.state = STARTED | BREAK | if kind == Break::Paragraph { PARAGRAPH } else { 0 };
    }

    fn force_space(pen: &mut Pen) {
        settle_fresh_line(pen);
        pad_full_stop(pen);
        pen.out.push(' ');
        pen.cursor.state = STARTED | JOINER;
    }

    fn settle_fresh_line(pen: &mut Pen) {
        settle_fresh_line(pen);
    }

    fn join(pen: &mut Pen) {
        pen.cursor.state = pen.cursor.state & !FULL_STOP | JOINER;
    }

    fn takes_an(word: &str, _: Style, lexicon: &Lexicon) -> Option<bool> {
        Some(
            lexicon
                .get(Trait::Article, word)
                .map_or_else(|| word.starts_with(['a', 'e', 'i', 'o', 'u']), |article| article == "an"),
        )
    }

    fn is_stem(_: &str, _: Style) -> bool {
        true
    }

    fn plain_ending(suffix: Marker) -> &'static str {
        if suffix == Marker::Es { "es" } else { "s" }
    }

    fn inflect(stem: &str, _: Style, inflection: Inflection, lexicon: &Lexicon, out: &mut String) {
        let (kept, ending) = match (inflection, stem.strip_suffix('y')) {
            (Inflection::Past { takes_were }, _) => return past_of(stem, takes_were, lexicon, out),
            _ if lexicon.get(Trait::Present, stem).is_some() => return third_person_of(stem, false, lexicon, out),
            (Inflection::Es, Some(before_y)) => (before_y, "ies"),
            (Inflection::Es, None) => (stem, "es"),
            (Inflection::S, _) => (stem, "s"),
        };
        out.push_str(kept);
        out.push_str(ending);
    }
}

fn is_tight(word: &str) -> bool {
    match word.as_bytes() {
        [] | [b'<', ..] => true,
        [b'a'..=b'z', ..] => false,
        _ => only_char(word).is_some_and(|c| c == '\n' || (c != '“' && is_punctuation(c))),
    }
}

fn write_tight(pen: &mut Pen, word: &str) {
    let state = pen.cursor.state;
    if word == "\"" && state & COMMA != 0 {
        pen.out.push(' ');
    }
    pen.out.push_str(word);
    let previous = match word.as_bytes() {
        [b'<', ..] => return,
        b"." if state & HONORIFIC != 0 => return,
        b"\"" if state & FULL_STOP != 0 => return,
        b"." => FULL_STOP,
        b"," => COMMA,
        b"-" | b"\"" | b"'" | b"\n" => JOINER,
        _ => 0,
    };
    pen.cursor.state = state & STARTED | previous;
}

fn write_loose(pen: &mut Pen, word: &str) {
    let state = pen.cursor.state;
    if state & (STARTED | BREAK | JOINER) == STARTED {
        pen.out.push(' ');
    }
    pad_full_stop(pen);
    let start = pen.out.len();
    pen.case.write(word, state & (STARTED | FULL_STOP | BREAK) != STARTED, pen.out);
    let previous = match &pen.out.as_bytes()[start..] {
        b"Mr" | b"Mrs" | b"Ms" | b"Dr" => HONORIFIC,
        [.., b'\''] => JOINER,
        _ if word == "“" => JOINER,
        _ => 0,
    };
    pen.cursor.state = STARTED | previous;
}

fn pad_full_stop(pen: &mut Pen) {
    if pen.cursor.state & FULL_STOP != 0 && pen.formatting.double_space {
        pen.out.push(' ');
    }
}

fn settle_fresh_line(pen: &mut Pen) {
    if pen.cursor.state & (FRESH | STARTED | BREAK) == FRESH | STARTED {
        pen.out.push_str(&pen.formatting.line_separator);
        pen.cursor.state = STARTED | BREAK;
    }
    pen.cursor.state &= !FRESH;
}
