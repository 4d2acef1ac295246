//! What the natural layout remembers, and how each word, mark and space changes it.

use crate::layout::chars::{is_closer, is_opener};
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

// Three bits follow the progress of an abbreviation or an ellipsis.
const SPELLING: State = 7 << 12;
const ABBREVIATION: State = 1 << 12;
const E: State = 2 << 12;
const I: State = 3 << 12;
const E_DOT: State = 4 << 12;
const I_DOT: State = 5 << 12;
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

/// The state after `word`, which neither starts nor ends with a mark.
#[inline]
pub fn after_word(state: State, word: &str) -> State {
    // An abbreviation has at most three characters, so a space before one is among the last four.
    let last_word = match word.as_bytes() {
        [.., b' ', _] => &word.as_bytes()[word.len() - 1..],
        [.., b' ', _, _] => &word.as_bytes()[word.len() - 2..],
        [.., b' ', _, _, _] => &word.as_bytes()[word.len() - 3..],
        whole if whole.len() <= 3 && state & IN_WORD == 0 => whole,
        _ => return STARTED | IN_WORD,
    };
    STARTED | IN_WORD | spelling(state, last_word)
}

fn spelling(state: State, word: &[u8]) -> State {
    match word {
        [b'g' | b'G'] if state & SPELLING == E_DOT => ABBREVIATION,
        [b'e' | b'E'] if state & SPELLING == I_DOT => ABBREVIATION,
        [b'e' | b'E'] => E,
        [b'i' | b'I'] => I,
        // Lower-case `ms` is more often milliseconds.
        [b'm' | b'M' | b'd' | b'D', b'r' | b'R']
        | [b'm' | b'M', b'r' | b'R', b's' | b'S']
        | [b'M' | b'v' | b'V', b's' | b'S']
        | [b's' | b'S', b't' | b'T']
        | [b'e' | b'E', b'.', b'g' | b'G']
        | [b'i' | b'I', b'.', b'e' | b'E'] => ABBREVIATION,
        _ => 0,
    }
}

/// The state after one character that is not part of a word. `touches_next` says that no space follows it.
pub fn after_mark(state: State, mark: char, touches_next: bool) -> State {
    let keeping = |flags: State| STARTED | state & flags;
    match mark {
        ' ' => after_space(state),
        '\n' => STARTED | NEW_LINE,
        '.' => STARTED | after_dot(state),
        '!' | '?' => STARTED | OUTCRY,
        '\'' | '’' => keeping(CAPITAL | FULL_STOP | WORD_START | IN_WORD),
        '"' => keeping(CAPITAL | FULL_STOP),
        '“' => keeping(CAPITAL) | GLUED,
        // Emphasis and a dash before speech are seen through, but a bullet is not.
        '*' | '_' if touches_next => keeping(CAPITAL | FULL_STOP | OUTCRY | WORD_START),
        '*' | '_' => keeping(FULL_STOP | OUTCRY),
        '—' => keeping(CAPITAL),
        _ if is_opener(mark) => keeping(CAPITAL) | GLUED | WORD_START,
        _ if is_closer(mark) => keeping(FULL_STOP),
        _ => STARTED,
    }
}

fn after_dot(state: State) -> State {
    match state & SPELLING {
        ABBREVIATION => ONE_DOT,
        E => FULL_STOP | E_DOT,
        I => FULL_STOP | I_DOT,
        // Two dots are a full stop written twice; the third makes an ellipsis.
        E_DOT | I_DOT | ONE_DOT => FULL_STOP | MORE_DOTS,
        MORE_DOTS => MORE_DOTS,
        _ => FULL_STOP | ONE_DOT,
    }
}
