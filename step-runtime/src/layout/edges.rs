//! Lets a phrase be written whole.
//!
//! Each of a layout's common states has a *lane* of four bits in [`Phrase::edges`](super::Phrase::edges), which says
//! how to get from that state to the phrase's text. The bits come from trying the word-by-word layout from each state,
//! so the two cannot disagree. Above the lanes are the state that the phrase leaves, and that state's lane.

use super::case::Case;
use super::pen::{Cursor, Pen, Rules, State};
use super::sheet::Sheet;
use super::{Formatting, Style};
use crate::english::Lexicon;

const LANE_WIDTH: usize = 4;
const USABLE: u64 = 1;
const ONE_SPACE: u64 = 1 << 1;
const SPACES: u64 = 3 * ONE_SPACE;
const CAPITAL: u64 = 1 << 3;

const EXIT_LANE_SHIFT: u32 = 40;
const EXIT_STATE_SHIFT: u32 = 48;

/// How many words a context may affect before the phrase counts as too sensitive to be written whole from it.
const REACH: usize = 4;

/// The position of a state's bits in the edges of every phrase.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Lane(u8);

impl Lane {
    /// For every uncommon state. Its bits are always clear.
    pub const NONE: Self = Self(0);

    const fn of_common_state(index: usize) -> Self {
        Self(((index + 1) * LANE_WIDTH) as u8)
    }

    #[inline]
    pub fn of<R: Rules>(cursor: Cursor) -> Self {
        const { assert!((R::COMMON_STATES.len() + 1) * LANE_WIDTH <= EXIT_LANE_SHIFT as usize) };
        match R::COMMON_STATES.iter().position(|&state| state == cursor.state) {
            Some(index) if cursor.is_plain() => Self::of_common_state(index),
            _ => Self::NONE,
        }
    }

    /// The state of a lane that admits anything.
    #[inline]
    pub fn cursor<R: Rules>(self) -> Cursor {
        Cursor::at(R::COMMON_STATES[usize::from(self.0) / LANE_WIDTH - 1])
    }

    #[inline]
    pub fn admits(self, edges: u64) -> bool {
        edges.wrapping_shr(self.0.into()) & USABLE != 0
    }

    /// How many spaces come before a phrase that this lane admits, and the bits to flip in its first byte.
    #[inline(always)]
    pub fn approach(self, edges: u64) -> (usize, u8) {
        let bits = edges.wrapping_shr(self.0.into());
        (((bits & SPACES) / ONE_SPACE) as usize, (bits & CAPITAL) as u8 * ((b'a' - b'A') / CAPITAL as u8))
    }

    /// The state after a phrase, and that state's lane.
    #[inline(always)]
    pub fn after(edges: u64) -> (State, Self) {
        ((edges >> EXIT_STATE_SHIFT) as State, Self((edges >> EXIT_LANE_SHIFT) as u8))
    }
}

/// The bit of every lane that asks for a capital.
pub(super) const CAPITALS: u64 = 0x88_8888_8880;

/// The text and edges of a phrase.
pub(super) fn join<R: Rules>(words: &[(&str, Style)], lexicon: &Lexicon) -> (String, u64) {
    let formatting = Formatting::default();
    let middle = Cursor::at(R::COMMON_STATES[0]);
    let mut text = Sheet::default();
    let mut pen = Pen::new(&mut text, &formatting, lexicon, middle, Case::Sentence);
    let mut milestones = [(middle, 0); REACH];
    for (index, &(word, style)) in words.iter().enumerate() {
        R::word(&mut pen, word, style);
        if index < REACH {
            milestones[index] = (pen.cursor, pen.out.len());
        }
    }
    let exit = pen.cursor;
    let indent = count_spaces(text.as_bytes());
    let mut edges = 0;
    // A phrase with no stem must leave the previous word open to `[s]`, which only the slow path does.
    // Markup that began in an earlier phrase is read back from the text.
    let continues_markup = words.first().is_some_and(|(_, style)| style.has(Style::STARTS_IN_MARKUP));
    if exit.is_plain() && !continues_markup && words.iter().any(|&(word, style)| R::is_stem(word, style)) {
        edges = u64::from(exit.state) << EXIT_STATE_SHIFT | u64::from(Lane::of::<R>(exit).0) << EXIT_LANE_SHIFT;
        let mut trial = Sheet::default();
        let mut pen = Pen::new(&mut trial, &formatting, lexicon, middle, Case::Sentence);
        for (index, &state) in R::COMMON_STATES.iter().enumerate() {
            pen.out.truncate(0);
            pen.cursor = Cursor::at(state);
            if let Some(length) = write_until_in_step::<R>(&mut pen, words, &milestones, indent) {
                edges |=
                    lane_bits(pen.out.as_bytes(), &text.as_bytes()[indent..length]) << Lane::of_common_state(index).0;
            }
        }
    }
    (text.as_str()[indent..].to_owned(), edges)
}

/// Writes words until the rest must come out as in mid-sentence. Returns how much mid-sentence text they stand for.
fn write_until_in_step<R: Rules>(
    pen: &mut Pen,
    words: &[(&str, Style)],
    milestones: &[(Cursor, usize); REACH],
    indent: usize,
) -> Option<usize> {
    let mut index = 0;
    while index < words.len() && index < REACH {
        let ((word, style), (cursor, length)) = (words[index], milestones[index]);
        R::word(pen, word, style);
        if pen.cursor == cursor && length > indent {
            return Some(length);
        }
        index += 1;
    }
    None
}

/// The bits that turn `text`, which is not empty, into `wanted`; none if spaces and an ASCII capital cannot.
fn lane_bits(wanted: &[u8], text: &[u8]) -> u64 {
    let (spaces, wanted) = match wanted {
        [b' ', b' ', rest @ ..] => (2 * ONE_SPACE, rest),
        [b' ', rest @ ..] => (ONE_SPACE, rest),
        _ => (0, wanted),
    };
    match (wanted, text) {
        _ if wanted == text => USABLE | spaces,
        ([first, rest @ ..], [original, tail @ ..]) if *first == original.to_ascii_uppercase() && rest == tail => {
            USABLE | spaces | CAPITAL
        }
        _ => 0,
    }
}

fn count_spaces(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| byte == b' ').count()
}
