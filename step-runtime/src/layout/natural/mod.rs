//! The natural layout: spaces where the author typed them, and capitals where a reader expects them.

mod anatomy;
mod letters;
mod state;
mod tokens;

use super::case::Case;
use super::pen::{Break, Inflection, Pen, Rules, STARTED, State};
use super::{Formatting, Gap, Marker, Style};
use crate::english::{Lexicon, past_of, takes_an, third_person_of};
pub use anatomy::starts_by_closing;
pub(crate) use anatomy::words_of;
use anatomy::{is_plain, is_tag};
use state::{
    COMMA, FULL_STOP, GLUED, IN_WORD, LOOSELY_GLUED, NEW_LINE, ONE_DOT, OUTCRY, PARAGRAPH, TOUCHING_WORD, WORD_START,
};

pub(super) struct Natural;

impl Rules for Natural {
    const BEGINNING: State = NEW_LINE;
    const COMMON_STATES: &[State] = &[
        STARTED | IN_WORD,
        STARTED | COMMA,
        STARTED,
        STARTED | FULL_STOP | ONE_DOT,
        Self::BEGINNING,
        STARTED | IN_WORD | TOUCHING_WORD,
        STARTED | OUTCRY,
        STARTED | NEW_LINE,
        STARTED | NEW_LINE | PARAGRAPH,
    ];
    const ARTICLE_IS_SHORT_SIGHTED: bool = false;

    fn joins_hold(_: &Formatting) -> bool {
        true
    }

    #[inline]
    fn word(pen: &mut Pen, word: &str, style: Style) {
        tokens::write_token(pen, word, style);
    }

    fn line_break(pen: &mut Pen, kind: Break) {
        tokens::line_break(pen, kind);
    }

    fn force_space(pen: &mut Pen) {
        tokens::force_space(pen);
    }

    fn join(pen: &mut Pen) {
        (pen.cursor.gap, pen.cursor.held_spaces) = (Gap::Joined, 0);
    }

    fn set_gap(pen: &mut Pen, gap: Gap) {
        match (std::mem::replace(&mut pen.cursor.gap, gap), gap) {
            // What the last token touched has printed nothing.
            (Gap::Tight, Gap::Firm) => pen.cursor.state &= !(GLUED | LOOSELY_GLUED | TOUCHING_WORD),
            (Gap::Usual, Gap::Firm) => pen.cursor.state |= WORD_START,
            _ => {}
        }
    }

    fn settle_fresh_line(pen: &mut Pen) {
        tokens::settle_fresh_line(pen);
    }

    /// A marker is typed like a call but prints nothing, so touching one says less about spacing.
    fn after_marker(pen: &mut Pen, marker: Marker) {
        use Marker::{AllCaps, AllLower, CapitalizeAll, SentenceCase, TitleCase, VerbatimCase};
        if matches!(pen.case, Case::Sentence | Case::AllLower)
            || marker == Marker::RestoreCase && pen.case != Case::Title
        {
            pen.end_title();
        }
        let is_ending = matches!(marker, Marker::S | Marker::Es | Marker::Ed);
        if is_ending && pen.cursor.gap == Gap::Joined {
            pen.cursor.gap = Gap::Usual;
        }
        let state = &mut pen.cursor.state;
        if *state & LOOSELY_GLUED != 0 || is_ending {
            *state &= !(GLUED | LOOSELY_GLUED);
        }
        let opens = matches!(marker, SentenceCase | VerbatimCase | TitleCase | CapitalizeAll | AllCaps | AllLower);
        if opens && *state & (GLUED | TOUCHING_WORD) == 0 {
            *state |= WORD_START;
        }
    }

    fn takes_an(token: &str, style: Style, lexicon: &Lexicon) -> Option<bool> {
        if is_plain(token) && !style.has(Style::STARTS_IN_MARKUP) {
            return Some(takes_an(token, lexicon));
        }
        let place = words_of(token, style);
        let (before, words) = (&token[..place.start], &token[place]);
        let is_signed = before.ends_with(['-', '+']) && words.starts_with(|c: char| c.is_ascii_digit());
        (!words.is_empty()).then(|| !is_signed && takes_an(words, lexicon))
    }

    #[inline]
    fn is_stem(token: &str, style: Style) -> bool {
        if style.has_any(Style::IN_MARKUP) {
            return !words_of(token, style).is_empty();
        }
        let is_markdown = || style.has(Style::TOUCHES_LEFT) && token.bytes().all(|byte| b"*_~`".contains(&byte));
        is_plain(token)
            || !(token.is_empty()
                || is_markdown()
                || is_tag(token)
                || token.starts_with('[') && words_of(token, style).is_empty())
    }

    fn plain_ending(_: Marker) -> &'static str {
        "s"
    }

    fn inflect(stem: &str, style: Style, inflection: Inflection, lexicon: &Lexicon, out: &mut String) {
        let place =
            if is_plain(stem) && !style.has(Style::STARTS_IN_MARKUP) { 0..stem.len() } else { words_of(stem, style) };
        out.push_str(&stem[..place.start]);
        match (&stem[place.clone()], inflection) {
            ("", _) => {}
            (words, Inflection::Past { takes_were }) => past_of(words, takes_were, lexicon, out),
            (words, _) => third_person_of(words, inflection == Inflection::Es, lexicon, out),
        }
        out.push_str(&stem[place.end..]);
    }
}
