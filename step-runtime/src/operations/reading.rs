//! Reads tokens in place of printing them, for `Parse`.
//!
//! Each token that is read goes into the output as one piece. The place in the input is then just the length of the
//! output, and everything that keeps, drops or undoes text does the same to it.

use super::arguments::with_str;
use super::backtracking::{bind, set_slot};
use super::buffers::with_buffer;
use super::building::new_tuple;
use super::continuations::succeed;
use super::limits::charge_work;
use super::retraction::retract_output_from;
use super::tokens::spell_piece;
use crate::english::upper;
use crate::layout::is_fixed_space;
use crate::machine::{Flow, Machine, Next, Piece, Solver, Stop, test};
use crate::program::register::READING;
use crate::term::{Tag, Term};

#[inline]
pub(crate) fn is_reading(m: &Machine<'_>) -> bool {
    m.slot(READING) != Term::NIL
}

/// Each solution of `goal` that reads all of `text`.
pub(crate) fn parse_text(m: &mut Machine<'_>, text: Term, goal: Solver<'_>, k: Next<'_>) -> Flow {
    let (outer, start) = (m.slot(READING), m.output.len());
    let input = new_tuple(m, &[text.tokens(), Term::bits(start as u64)]);
    set_slot(m, READING, input);
    goal(m, &mut |m| {
        test(m.output.len() == start + text.tokens().size())?;
        retract_output_from(m, start)?;
        set_slot(m, READING, outer);
        succeed(m, k)
    })
}

fn next_token(m: &mut Machine<'_>) -> Result<Term, Stop> {
    let [tokens, start] = m.heap.fields(m.slot(READING));
    let place = m.output.len().checked_sub(start.as_bits() as usize).ok_or(Stop::Fail)?;
    let token = *m.heap.cells(tokens).get(place).ok_or(Stop::Fail)?;
    m.output.push(Piece::of(token));
    Ok(token)
}

#[inline(never)]
pub(super) fn read_piece(m: &mut Machine<'_>, piece: Piece) -> Flow {
    let program = m.program;
    match piece.term.tag() {
        Tag::Marker if piece.is_spacing() => Ok(()),
        Tag::Marker => test(next_token(m)? == piece.term),
        Tag::Phrase => program.phrases[piece.term.index()]
            .words()
            .filter(|(word, _)| !is_only_fixed_spaces(word))
            .try_for_each(|(word, _)| read_word(m, word)),
        _ => with_buffer(m, |m, word: &mut String| {
            spell_piece(m, piece, word);
            charge_work(m, word.len() / 8)?;
            read_word(m, word)
        }),
    }
}

/// A player's text has no token for those.
fn is_only_fixed_spaces(word: &str) -> bool {
    !word.is_empty() && word.chars().all(is_fixed_space)
}

fn read_word(m: &mut Machine<'_>, word: &str) -> Flow {
    let token = next_token(m)?;
    test(token.is_string())?;
    with_str(m, "`Parse`", token, |_, token| test(token.chars().map(upper).eq(word.chars().map(upper))))
}

/// Binds a variable to the next token.
pub(super) fn read_into(m: &mut Machine<'_>, variable: Term) -> Flow {
    let token = next_token(m)?;
    let value = if token.is_string() { with_str(m, "`Parse`", token, |_, word| Ok(constant(word)))? } else { None };
    bind(m, variable, value.unwrap_or(token));
    Ok(())
}

/// The constant that a token spells, if it is not a string.
fn constant(word: &str) -> Option<Term> {
    let radix = |prefix, radix| word.strip_prefix(prefix).and_then(|digits| u32::from_str_radix(digits, radix).ok());
    match word {
        "null" => Some(Term::NULL),
        "true" => Some(Term::TRUE),
        "false" => Some(Term::FALSE),
        _ if word.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.')) => {
            word.parse().map(Term::int).ok().or_else(|| word.parse().map(Term::float).ok())
        }
        _ => radix("0x", 16).or_else(|| radix("0b", 2)).map(|bits| Term::int(bits as i32)),
    }
}
