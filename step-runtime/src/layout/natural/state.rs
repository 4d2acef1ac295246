//! What the natural layout remembers, and how each word, mark and space changes it.

use crate::english::{Lexicon, is_abbreviation};
use crate::layout::chars::{is_closer, is_fixed_space, is_opener};
use crate::layout::pen::{STARTED, State};

/// Nothing visible is on this line yet.
pub const LINE_START: State = 1 << 2;
/// The line follows a paragraph break.
pub const PARAGRAPH: State = 1 << 3;
/// The next word starts a sentence.
pub const CAPITAL: State = 1 << 4;
/// A full stop ends the sentence if a space follows.
pub const FULL_STOP: State = 1 << 5;
/// So does `!` or `?`, unless a quote or bracket closes first.
pub const OUTCRY: State = 1 << 6;
/// A straight quote here would open.
pub const WORD_START: State = 1 << 7;
/// Letters here would continue a word, as in `3rd` and `king's`.
pub const IN_WORD: State = 1 << 8;
/// The previous token takes no space before a call's output.
pub const GLUED: State = 1 << 9;
/// The previous token is an opening tag.
pub const OPEN_TAG: State = 1 << 10;
/// The previous token is a word typed against a call, which may print a closing tag.
pub const TOUCHING_WORD: State = 1 << 11;
/// The previous token is glued only because it closes something and was typed against a call.
pub const LOOSELY_GLUED: State = 1 << 15;

// Three bits tell what the last few characters were, where that matters.
const SPELLING: State = 7 << 12;
const ABBREVIATION: State = 1 << 12;
/// One letter, which may be an initial.
const LETTER: State = 2 << 12;
const LETTER_DOT: State = 3 << 12;
pub const COMMA: State = 4 << 12;
const DASH: State = 5 << 12;
pub const ONE_DOT: State = 6 << 12;
const MORE_DOTS: State = 7 << 12;

/// The state at the start of a line.
pub const NEW_LINE: State = LINE_START | CAPITAL | WORD_START;

pub fn after_space(state: State) -> State {
    let capital = if state & (FULL_STOP | OUTCRY) != 0 { CAPITAL } else { 0 };
    // The dots of an ellipsis may be spaced out.
    let dots = if state & SPELLING >= ONE_DOT { state & SPELLING } else { 0 };
    state & (STARTED | LINE_START | CAPITAL) | WORD_START | capital | dots
}

pub fn follows_dash(state: State) -> bool {
    state & SPELLING == DASH
}

/// Whether the text so far ends in a comma, or in the full stop of an abbreviation, and `mark` would double that.
pub fn is_doubled(state: State, mark: &str) -> bool {
    match mark {
        "," => state & SPELLING == COMMA,
        "." => follows_abbreviation(state),
        _ => false,
    }
}

fn follows_abbreviation(state: State) -> bool {
    state & (SPELLING | FULL_STOP | WORD_START) == ONE_DOT
}

/// The state after `words`, which neither start nor end with a mark. `touches_next` says that no space follows them.
#[inline]
pub fn after_words(state: State, words: &str, touches_next: bool, lexicon: &Lexicon) -> State {
    let start = words.bytes().rposition(|byte| byte == b' ').map_or(0, |space| space + 1);
    let word = &words[start..];
    let is_letter = word.len() == 1 && word.as_bytes()[0].is_ascii_alphabetic();
    STARTED
        | IN_WORD
        | match start {
            0 if state & IN_WORD != 0 => 0,
            0 if is_letter && (state & SPELLING == LETTER_DOT || follows_abbreviation(state)) => ABBREVIATION,
            // A printed value cannot know what follows it, and `e.g.` and `i.e.` are the likeliest to be pieced
            // together.
            _ if is_letter && (touches_next || matches!(word, "e" | "E" | "i" | "I")) => LETTER,
            _ if is_abbreviation(word, lexicon) => ABBREVIATION,
            _ => 0,
        }
}

/// The state after one character that is not part of a word. `touches_next` says that no space follows it.
pub fn after_mark(state: State, mark: char, touches_next: bool) -> State {
    let keeping = |flags: State| STARTED | state & flags;
    match mark {
        _ if mark == ' ' || is_fixed_space(mark) => after_space(state),
        ',' => STARTED | COMMA,
        '-' | '–' => STARTED | DASH,
        '\n' => STARTED | NEW_LINE,
        '.' => STARTED | after_dot(state),
        '!' | '?' => STARTED | OUTCRY,
        '\'' | '’' => keeping(CAPITAL | FULL_STOP | WORD_START | IN_WORD),
        '"' => keeping(CAPITAL | FULL_STOP),
        '“' => keeping(CAPITAL) | GLUED,
        // Emphasis and a dash before speech are seen through, but a bullet is not.
        '*' | '_' if state & WORD_START == 0 => keeping(CAPITAL | FULL_STOP),
        '*' | '_' if touches_next => keeping(CAPITAL | FULL_STOP | OUTCRY | WORD_START),
        '*' | '_' => keeping(FULL_STOP | OUTCRY),
        '—' => keeping(CAPITAL) | DASH,
        _ if is_opener(mark) => keeping(CAPITAL) | GLUED | WORD_START,
        _ if is_closer(mark) => keeping(FULL_STOP),
        _ => STARTED,
    }
}

fn after_dot(state: State) -> State {
    match state & SPELLING {
        ABBREVIATION => ONE_DOT,
        LETTER => FULL_STOP | LETTER_DOT,
        // Two dots are a full stop written twice; the third makes an ellipsis.
        LETTER_DOT | ONE_DOT => FULL_STOP | MORE_DOTS,
        MORE_DOTS => MORE_DOTS,
        _ => FULL_STOP | ONE_DOT,
    }
}
