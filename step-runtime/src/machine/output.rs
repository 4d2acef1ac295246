//! The list of tokens that a call prints.

use super::trail::Change;
use super::{Flow, Machine, Mark, Stop};
use crate::ErrorKind;
use crate::english::upper;
use crate::layout::{Formatting, Item, Items, Marker, Phrase, PlainWords, Style, lay_out};
use crate::number_format::write_int;
use crate::program::Program;
use crate::term::{Heap, Tag, Term};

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

    /// The cell that stands beside the token in a text term. Without a spelling, it is the style as an int.
    fn manner(self) -> Term {
        Term::int(
            i32::from(self.style.0)
                | i32::from(self.spelling.underscores_as_spaces) << 8
                | i32::from(self.spelling.capital) << 9,
        )
    }

    pub fn with_manner(term: Term, manner: Term) -> Self {
        let bits = manner.as_int();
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
            let mut bytes = std::mem::take(out).into_bytes();
            bytes.iter_mut().filter(|byte| **byte == b'_').for_each(|byte| *byte = b' ');
            *out = String::from_utf8(bytes).unwrap_or_default();
        }
        if let Some(first) = out.get_mut(..1).filter(|_| self.spelling.capital) {
            first.make_ascii_uppercase();
        } else if let Some(first) = out.chars().next().filter(|_| self.spelling.capital) {
            out.replace_range(..first.len_utf8(), upper(first).encode_utf8(&mut [0; 4]));
        }
    }
}

impl Machine<'_> {
    /// Prints a piece, or reads it while parsing.
    #[inline]
    pub(crate) fn emit(&mut self, piece: Piece) -> Flow {
        if self.is_reading() {
            return self.read(piece);
        }
        if piece.term.is_compound() {
            self.budget.longest_string = self.budget.longest_string.max(self.length_bound(piece.term));
        }
        self.output.push(piece);
        Ok(())
    }

    /// Prints a phrase or a marker, in a program that may be parsing.
    pub fn recite(&mut self, token: Term) -> Flow {
        self.emit(Piece::of(token))
    }

    /// Prints `[s]` or `[es]` unless the global `ThirdPersonSingular`, in `slot`, is false.
    pub fn conjugate(&mut self, suffix: Term, slot: u32) -> Flow {
        if self.slot(slot) == Term::FALSE { Ok(()) } else { self.recite(suffix) }
    }

    /// Prints a value as the `Write` family does.
    #[inline]
    pub(crate) fn write(&mut self, term: Term, spelling: Spelling) -> Flow {
        let term = self.resolve(term);
        if term.is(Tag::Symbol) && !self.is_reading() {
            self.output.push(Piece { term, style: Style::PLAIN, spelling });
            return Ok(());
        }
        self.write_other(term, spelling)
    }

    #[inline(never)]
    fn write_other(&mut self, term: Term, spelling: Spelling) -> Flow {
        let token = match term.tag() {
            Tag::Symbol | Tag::String | Tag::Int | Tag::Marker => term,
            Tag::Text => return self.write_text(term, spelling.capital),
            Tag::Variable if self.is_reading() => return self.read_into(term),
            _ => self.string_from(|m, text| m.notate(term, text))?,
        };
        let spelling = if term == Term::NULL { Spelling::default() } else { spelling };
        self.emit(Piece { term: token, style: Style::PLAIN, spelling })
    }

    /// Prints the tokens of text, or nothing for `[]`.
    pub(crate) fn write_text(&mut self, text: Term, mut capital: bool) -> Flow {
        let count = text.size() / 2;
        self.work(count)?;
        for offset in 0..count {
            let mut piece = Piece::with_manner(self.heap.cell(text, offset), self.heap.cell(text, count + offset));
            if !piece.term.is(Tag::Marker) {
                piece.spelling.capital |= std::mem::take(&mut capital);
            }
            self.emit(piece)?;
        }
        Ok(())
    }

    pub(crate) fn output_since(&self, mark: Mark) -> &[Piece] {
        self.output.get(mark.output as usize..).unwrap_or_default()
    }

    /// What was printed since `mark`, for [`Self::write_text`] alone: phrases stay whole and spellings undone.
    pub(crate) fn pieces_since(&mut self, mark: Mark) -> Result<Term, Stop> {
        let (base, start) = (self.shop.stack.len(), self.output.len().min(mark.output as usize));
        self.shop.stack.extend(self.output[start..].iter().map(|piece| piece.term));
        self.shop.stack.extend(self.output[start..].iter().map(|piece| piece.manner()));
        self.build_from_stack(Tag::Text, base)
    }

    /// The result of [`Self::pieces_since`] as proper text, in which each token is a string or a marker.
    pub(crate) fn spell_out(&mut self, pieces: Term) -> Result<Term, Stop> {
        let (base, count) = (self.shop.stack.len(), pieces.size() / 2);
        self.with_terms(|m, styles| {
            for offset in 0..count {
                let piece = Piece::with_manner(m.heap.cell(pieces, offset), m.heap.cell(pieces, count + offset));
                m.each_token(piece, &mut |m, token, style| {
                    m.shop.stack.push(token);
                    styles.push(Term::int(style.0.into()));
                    m.work(1)
                })?;
            }
            m.shop.stack.append(styles);
            m.build_from_stack(Tag::Text, base)
        })
    }

    fn each_token(&mut self, piece: Piece, visit: &mut dyn FnMut(&mut Self, Term, Style) -> Flow) -> Flow {
        let program = self.program;
        match piece.term.tag() {
            Tag::Marker => visit(self, piece.term, piece.style),
            Tag::Phrase => program.phrases[piece.term.index()].words().try_for_each(|(word, style)| {
                let token = self.string(word)?;
                visit(self, token, style)
            }),
            _ => {
                let token = self.string_from(|m, text| {
                    m.spell(piece, text);
                    Ok(())
                })?;
                visit(self, token, piece.style)
            }
        }
    }

    #[inline]
    pub(super) fn spell(&self, piece: Piece, out: &mut String) {
        piece.spell(self.program, &self.heap, out);
    }

    /// Takes back the output from `index` on, until backtracking.
    pub(crate) fn unsay_from(&mut self, index: usize) -> Flow {
        self.work(self.output.len().saturating_sub(index))?;
        while self.output.len() > index {
            if let Some(piece) = self.output.pop() {
                self.record(Change::Unsaid { index: self.output.len() as u32, piece });
            }
        }
        Ok(())
    }

    /// Takes back the last token, for a `[suffix]` task.
    pub(super) fn take_last_token(&mut self) -> Result<Term, Stop> {
        let Some(&piece) = self.output.last() else {
            return Err(self.raise(ErrorKind::Other, "a [suffix] task was called before anything was printed"));
        };
        self.unsay_from(self.output.len() - 1)?;
        self.each_token(piece, &mut |m, term, style| {
            m.budget.longest_string = m.budget.longest_string.max(m.length_bound(term.retagged(Tag::String)));
            m.output.push(Piece { style, ..Piece::of(term) });
            Ok(())
        })?;
        Ok(self.output.pop().map_or(Term::marker(Marker::ForceSpace), |piece| piece.term))
    }

    /// Appends the output from `start` on, laid out. On an error `out` is as it was.
    #[inline]
    pub(crate) fn lay_out(&mut self, start: usize, formatting: &Formatting, out: &mut String) -> Flow {
        self.check_text_size(start)?;
        let layout = self.program.layout;
        let mut scratch = self.shop.layout.take().unwrap_or_default();
        let result = lay_out(
            &Output {
                m: self,
                pieces: &self.output[start..],
                phrases: &self.program.phrases,
                words: self.program.plain_words(),
            },
            layout,
            formatting,
            &mut scratch,
            out,
        );
        self.shop.layout = Some(scratch);
        result.map_err(|_| self.raise(ErrorKind::Other, "[restoreCase] has no case mode to end"))
    }

    /// A few pieces can stand for a great deal of text, so its size is checked before it is made.
    #[inline]
    fn check_text_size(&mut self, start: usize) -> Flow {
        let longest = self.budget.longest_string.max(self.program.longest_text()) + 16;
        if self.output.len().saturating_mul(longest) < self.shop.limits.memory_bytes / 2 {
            return Ok(());
        }
        let size = |piece: &Piece| match piece.term.tag() {
            Tag::Phrase => self.program.phrases[piece.term.index()].text.len(),
            Tag::Symbol | Tag::String => self.length_bound(piece.term),
            _ => 11,
        };
        self.make_room(self.output[start..].iter().map(size).fold(0, usize::saturating_add))
    }
}

struct Output<'m, 'a> {
    m: &'m Machine<'a>,
    pieces: &'m [Piece],
    phrases: &'m [Phrase],
    words: &'m PlainWords,
}

impl Items for Output<'_, '_> {
    #[inline]
    fn len(&self) -> usize {
        self.pieces.len()
    }

    #[inline(always)]
    fn joined(&self, index: usize) -> Option<(&str, u64)> {
        let piece = self.pieces.get(index)?;
        if piece.term.is(Tag::Phrase) {
            return self.phrases.get(piece.term.index()).map(|phrase| (&*phrase.text, phrase.edges));
        }
        if !piece.term.is(Tag::Symbol) || piece.style != Style::PLAIN {
            return None;
        }
        Some((self.m.program.spelling(piece.term), self.words.edges(piece.term.index(), piece.spelling.capital)?))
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
        self.m.spell(piece, spill);
        Item::Word(spill, piece.style)
    }
}
