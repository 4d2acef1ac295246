//! Adds to the output.

use super::limits::charge_work;
use super::notation::notate;
use super::reading::{is_reading, read_into, read_piece};
use super::strings::string_from;
use super::tokens::has_spelling;
use crate::layout::{Marker, Style, is_unspaced};
use crate::machine::{Flow, Machine, Piece, Spelling};
use crate::term::{Tag, Term};

/// Prints a phrase or a marker, in a program that never parses.
pub fn say(m: &mut Machine<'_>, token: Term) {
    // With no call in its usual path, it has no registers to save.
    if m.output.is_full() { say_and_grow(m, token) } else { say_inline(m, token) }
}

#[cold]
#[inline(never)]
fn say_and_grow(m: &mut Machine<'_>, token: Term) {
    say_inline(m, token);
}

/// [`say`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn say_inline(m: &mut Machine<'_>, token: Term) {
    m.output.push_constant(Piece::of(token));
}

/// Prints a phrase or a marker, in a program that may be parsing.
pub fn say_or_read(m: &mut Machine<'_>, token: Term) -> Flow {
    print_piece(m, Piece::of(token))
}

/// Prints a piece, or reads it while parsing.
#[inline]
pub(super) fn print_piece(m: &mut Machine<'_>, piece: Piece) -> Flow {
    if is_reading(m) {
        return read_piece(m, piece);
    }
    m.output.push(piece);
    Ok(())
}

/// Prints `[s]` or `[es]` unless the global `ThirdPersonSingular`, in `slot`, is false.
pub fn conjugate(m: &mut Machine<'_>, suffix: Term, slot: u32) -> Flow {
    if m.slot(slot) == Term::FALSE { Ok(()) } else { say_or_read(m, suffix) }
}

/// Prints a value as the `Write` family does.
#[inline]
pub(crate) fn write_value(m: &mut Machine<'_>, term: Term, spelling: Spelling) -> Flow {
    let term = m.resolve(term);
    if (term.is(Tag::Symbol) || term.is(Tag::Int)) && !is_reading(m) && !m.output.is_full() {
        m.output.push_constant(Piece { term, style: Style::PLAIN, spelling });
        return Ok(());
    }
    write_other(m, term, spelling)
}

#[inline(never)]
fn write_other(m: &mut Machine<'_>, term: Term, spelling: Spelling) -> Flow {
    let token = match term.tag() {
        Tag::Symbol | Tag::String | Tag::Int | Tag::Marker => term,
        Tag::Text => return write_text(m, term, spelling.capital),
        Tag::Variable if is_reading(m) => return read_into(m, term),
        _ => string_from(m, |m, text| notate(m, term, text))?,
    };
    let spelling = if term == Term::NULL { Spelling::default() } else { spelling };
    let style = if term.is_sequence() { Style::LEADS_WORD } else { Style::PLAIN };
    print_piece(m, Piece { term: token, style, spelling })
}

/// Prints the tokens of text, or nothing for `[]`.
pub(crate) fn write_text(m: &mut Machine<'_>, text: Term, mut capital: bool) -> Flow {
    let count = text.size() / 2;
    charge_work(m, count)?;
    for offset in 0..count {
        let mut piece = Piece::from_cells(m.heap.cell(text, offset), m.heap.cell(text, count + offset));
        if !piece.term.is(Tag::Marker) {
            piece.spelling.capital |= std::mem::take(&mut capital);
        }
        print_piece(m, piece)?;
    }
    Ok(())
}

/// A space that vanishes between two Chinese or Japanese characters. After any other, it leaves no trace.
pub fn soft_space(m: &mut Machine<'_>) -> Flow {
    const MOST_MARKERS_PASSED: usize = 16;
    let soft = Term::marker(Marker::SoftSpace);
    let mut recent = m.output.pieces().iter().rev().take(MOST_MARKERS_PASSED);
    match recent.find(|piece| !piece.term.is(Tag::Marker) || piece.term == soft).copied() {
        // Spelling a long string out would cost more than the marker does.
        Some(last) if last.term.is(Tag::String) || has_spelling(m, last, |text| text.ends_with(is_unspaced)) => {
            say_or_read(m, soft)
        }
        _ => Ok(()),
    }
}
