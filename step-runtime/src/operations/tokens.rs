//! Turns pieces of output into text terms.

use super::buffers::{with_buffer, with_terms};
use super::building::compound_from_stack;
use super::limits::charge_work;
use super::strings::{new_string, string_from};
use crate::layout::{Gap, Groups, Style, is_unspaced};
use crate::machine::{Flow, Machine, Mark, Piece, Stop};
use crate::term::{Tag, Term};

/// What was printed since `mark`, for [`write_text`] alone: phrases stay whole and spellings undone.
pub(crate) fn pieces_since(m: &mut Machine<'_>, mark: Mark) -> Result<Term, Stop> {
    let (base, pieces) = (m.stack.height(), m.output.since(mark.output as usize));
    m.stack.extend(pieces.iter().map(|piece| piece.term));
    m.stack.extend(pieces.iter().map(|piece| piece.format_cell()));
    compound_from_stack(m, Tag::Text, base)
}

/// The result of [`pieces_since`] as proper text, in which each token is a string or a marker.
pub(crate) fn spell_out(m: &mut Machine<'_>, pieces: Term) -> Result<Term, Stop> {
    let (base, count) = (m.stack.height(), pieces.size() / 2);
    with_terms(m, |m, styles| {
        let (mut groups, mut gap) = (Groups::default(), Gap::Usual);
        for offset in 0..count {
            let piece = Piece::from_cells(m.heap.cell(pieces, offset), m.heap.cell(pieces, count + offset));
            // The spacing markers become styles, so that text has the same tokens under any layout.
            if piece.is_spacing() {
                gap = groups.obey(piece.term.as_marker(), styles.len(), gap);
                continue;
            }
            each_token(m, piece, &mut |m, token, style| {
                let style = match std::mem::take(&mut gap) {
                    Gap::Tight | Gap::Joined => style.with(Style::INSIDE_RUN).with(Style::TOUCHES_LEFT),
                    Gap::Soft if joins_unspaced(m, m.stack.above(base).last().copied(), token) => {
                        style.with(Style::INSIDE_RUN).with(Style::TOUCHES_LEFT)
                    }
                    Gap::Typed => style.with(Style::INSIDE_RUN),
                    Gap::Firm => style.without(Style::TOUCHES_LEFT),
                    Gap::Usual | Gap::Soft | Gap::InMarkup => style,
                };
                m.stack.push(token);
                styles.push(Term::int(style.0.into()));
                charge_work(m, 1)
            })?;
        }
        m.stack.extend_from_slice(styles);
        compound_from_stack(m, Tag::Text, base)
    })
}

fn joins_unspaced(m: &mut Machine<'_>, before: Option<Term>, after: Term) -> bool {
    let starts = |m: &mut Machine<'_>| has_spelling(m, Piece::of(after), |text| text.starts_with(is_unspaced));
    before.is_some_and(|before| has_spelling(m, Piece::of(before), |text| text.ends_with(is_unspaced))) && starts(m)
}

/// Whether a piece is a phrase or a string whose characters pass a test.
#[inline]
pub(super) fn has_spelling(m: &mut Machine<'_>, piece: Piece, passes: fn(&str) -> bool) -> bool {
    match piece.term.tag() {
        Tag::Phrase => passes(&m.program.phrases[piece.term.index()].text),
        Tag::Symbol => passes(m.program.spelling(piece.term)),
        Tag::String => with_buffer(m, |m, text: &mut String| {
            spell_piece(m, piece, text);
            passes(text)
        }),
        _ => false,
    }
}

pub(super) fn each_token(
    m: &mut Machine<'_>,
    piece: Piece,
    visit: &mut dyn FnMut(&mut Machine<'_>, Term, Style) -> Flow,
) -> Flow {
    let program = m.program;
    match piece.term.tag() {
        Tag::Marker => visit(m, piece.term, piece.style),
        Tag::Phrase => program.phrases[piece.term.index()].words().try_for_each(|(word, style)| {
            let token = new_string(m, word)?;
            visit(m, token, style)
        }),
        _ => {
            let token = string_from(m, |m, text| {
                spell_piece(m, piece, text);
                Ok(())
            })?;
            visit(m, token, piece.style)
        }
    }
}

#[inline]
pub(super) fn spell_piece(m: &Machine<'_>, piece: Piece, out: &mut String) {
    piece.spell(m.program, &m.heap, out);
}
