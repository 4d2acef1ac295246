//! Hands the output to the layout.

use super::limits::require_room;
use super::strings::length_bound;
use crate::error::ErrorKind;
use crate::formatting::Formatting;
use crate::layout::{Item, Items, Joined, Marker, Phrase, Runs, Style, lay_out};
use crate::machine::{Flow, Machine, Piece};
use crate::term::Tag;

/// Appends the output from `start` on, laid out. On an error `out` is as it was.
#[inline]
pub(crate) fn lay_out_output(m: &mut Machine<'_>, start: usize, formatting: &Formatting, out: &mut String) -> Flow {
    check_text_size(m, start)?;
    let (program, runs) = (m.program, m.program.runs());
    let mut buffers = m.scratch.take_layout_buffers();
    let pieces = &m.output.pieces()[start..];
    let items = Pieces { m, pieces, phrases: &program.phrases, runs };
    let result = lay_out(&items, program.layout, formatting, &program.lexicon, &mut buffers, out);
    m.scratch.give_back_layout_buffers(buffers);
    result.map_err(|_| m.raise(ErrorKind::Other, "[restoreCase] has no case mode to end"))
}

/// A few pieces can stand for a great deal of text, so its size is checked before it is made.
#[inline]
fn check_text_size(m: &mut Machine<'_>, start: usize) -> Flow {
    let longest = m.output.longest_string().max(m.program.longest_text()) + 16;
    if m.output.len().saturating_mul(longest) < m.settings.limits.memory_bytes / 2 {
        return Ok(());
    }
    let size = |piece: &Piece| match piece.term.tag() {
        Tag::Phrase => m.program.phrases[piece.term.index()].text.len(),
        Tag::Symbol | Tag::String => length_bound(m, piece.term),
        _ => 11,
    };
    require_room(m, m.output.pieces()[start..].iter().map(size).fold(0, usize::saturating_add))
}

/// The output, as the layout reads it.
struct Pieces<'p, 'a> {
    m: &'p Machine<'a>,
    pieces: &'p [Piece],
    phrases: &'p [Phrase],
    runs: &'p Runs,
}

impl Items for Pieces<'_, '_> {
    #[inline]
    fn len(&self) -> usize {
        self.pieces.len()
    }

    #[inline]
    fn runs(&self) -> Option<&Runs> {
        Some(self.runs)
    }

    #[inline(always)]
    fn joined(&self, start: usize) -> impl Iterator<Item = Joined<'_>> {
        let (runs, phrase_count) = (self.runs.all.as_slice(), self.phrases.len());
        self.pieces[start..].iter().map_while(move |&Piece { term, style, spelling }| {
            if term.is(Tag::Phrase) {
                return runs.get(term.index()).map(|run| Joined::Run(run, run.edges(false, false)));
            } else if term.is(Tag::Marker) {
                return Marker::ALL.get(term.index()).copied().map(Joined::Marker);
            }
            let run =
                runs.get(phrase_count + term.index()).filter(|_| term.is(Tag::Symbol) && style == Style::PLAIN)?;
            Some(Joined::Run(run, run.edges(spelling.underscores_as_spaces, spelling.capital)))
        })
    }

    #[inline]
    fn number(&self, index: usize) -> Option<u32> {
        let Piece { term, style, .. } = self.pieces[index];
        u32::try_from(term.as_int()).ok().filter(|_| term.is(Tag::Int) && style == Style::PLAIN)
    }

    #[inline]
    fn marker(&self, index: usize) -> Option<Marker> {
        Some(self.pieces[index].term).filter(|term| term.is(Tag::Marker)).map(|term| term.as_marker())
    }

    #[inline(always)]
    fn get<'s>(&'s self, index: usize, spill: &'s mut String) -> Item<'s> {
        let piece = self.pieces[index];
        if piece.term.is(Tag::Phrase) {
            return Item::Phrase(&self.phrases[piece.term.index()]);
        }
        if piece.term.is(Tag::Marker) {
            return Item::Marker(piece.term.as_marker());
        }
        if piece.term.is(Tag::Symbol) && !piece.spelling.capital {
            let word = self.m.program.spelling(piece.term);
            if !word.bytes().any(|byte| byte == b'_') {
                return Item::Word(word, piece.style);
            }
        }
        spill.clear();
        piece.spell(self.m.program, &self.m.heap, spill);
        Item::Word(spill, piece.style)
    }
}
