//! The list of tokens that a call has printed.

use std::ops::Range;

use crate::english::upper;
use crate::layout::{Style, space_out};
use crate::number_format::write_int;
use crate::program::Program;
use crate::term::{CELL_BYTES, Heap, Tag, Term};

/// What a call has printed so far, still to be laid out.
///
/// No string in it that was made at run time is longer than [`Self::longest_string`], so the size of the text can be
/// bounded without reading the pieces.
#[derive(Default)]
pub(crate) struct Output {
    pieces: Vec<Piece>,
    longest_string: usize,
}

impl Output {
    #[inline]
    pub fn len(&self) -> usize {
        self.pieces.len()
    }

    /// Whether one more piece would make it allocate.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.pieces.len() == self.pieces.capacity()
    }

    #[inline]
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// The pieces from `start` on. There are none if the output has been taken back past it.
    #[inline]
    pub fn since(&self, start: usize) -> &[Piece] {
        self.pieces.get(start..).unwrap_or_default()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(self.pieces.as_slice())
    }

    /// At least the length in bytes of every string made at run time that this call has printed.
    #[inline]
    pub fn longest_string(&self) -> usize {
        self.longest_string
    }

    /// Appends any piece.
    #[inline]
    pub fn push(&mut self, piece: Piece) {
        if piece.term.is_compound() {
            self.longest_string = self.longest_string.max(piece.term.size() * CELL_BYTES);
        }
        self.pieces.push(piece);
    }

    /// Appends a phrase, a marker, a symbol or an int, whose greatest length the program knows.
    #[inline(always)]
    pub fn push_constant(&mut self, piece: Piece) {
        debug_assert!(!piece.term.is_compound());
        self.pieces.push(piece);
    }

    /// Makes `pieces`, which this call has printed before, the output from `start` on.
    #[inline]
    pub fn restore(&mut self, start: usize, pieces: &[Piece]) {
        self.pieces.truncate(start);
        self.pieces.extend(pieces.iter().copied());
    }

    /// Moves the pieces from `source` on into the place of an earlier range.
    pub fn replace_with_tail(&mut self, range: Range<usize>, source: usize) {
        self.pieces[range.end..].rotate_left(source - range.end);
        self.pieces.drain(range);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Piece> {
        self.pieces.pop()
    }

    #[inline(always)]
    pub fn truncate(&mut self, length: usize) {
        self.pieces.truncate(length);
    }

    /// Makes it ready for another call.
    #[inline]
    pub fn clear(&mut self) {
        self.pieces.clear();
        self.longest_string = 0;
    }
}

/// What is still to be done to the characters of a printed value. It waits for layout, since most are backtracked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Spelling {
    pub underscores_as_spaces: bool,
    pub capital: bool,
}

/// One entry of the output: a phrase, a marker, a string or an int.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub term: Term,
    pub style: Style,
    pub spelling: Spelling,
}

impl Piece {
    #[inline]
    pub fn of(term: Term) -> Self {
        Self { term, style: Style::PLAIN, spelling: Spelling::default() }
    }

    #[inline]
    pub fn is_spacing(self) -> bool {
        self.term.is(Tag::Marker) && self.term.as_marker().is_spacing()
    }

    /// The style and spelling, as the cell beside the token in a text term. With no spelling it is the style as an int.
    pub fn format_cell(self) -> Term {
        Term::int(
            i32::from(self.style.0)
                | i32::from(self.spelling.underscores_as_spaces) << 8
                | i32::from(self.spelling.capital) << 9,
        )
    }

    pub fn from_cells(term: Term, format_cell: Term) -> Self {
        let bits = format_cell.as_int();
        let spelling = Spelling { underscores_as_spaces: bits & 1 << 8 != 0, capital: bits & 1 << 9 != 0 };
        Self { term, style: Style(bits as u8), spelling }
    }

    /// Puts the characters of a string or int piece into an empty buffer.
    pub fn spell(self, program: &Program, heap: &Heap, out: &mut String) {
        if self.term.is(Tag::Int) {
            return write_int(self.term.as_int(), out);
        }
        program.push_characters(heap, self.term, out);
        if self.spelling.underscores_as_spaces && out.contains('_') {
            space_out(out, program.layout, &program.lexicon);
        }
        if let Some(first) = out.get_mut(..1).filter(|_| self.spelling.capital) {
            first.make_ascii_uppercase();
        } else if let Some(first) = out.chars().next().filter(|_| self.spelling.capital) {
            out.replace_range(..first.len_utf8(), upper(first).encode_utf8(&mut [0; 4]));
        }
    }
}
