//! Reading tokens in place of printing them, for `Parse`.
//!
//! Each token that is read goes into the output as one piece. The place in the input is then just the length of the
//! output, and everything that keeps, drops or undoes text does the same to it.

use super::{Flow, Goal, Machine, Next, Piece, Stop, test};
use crate::english::upper;
use crate::program::register::READING;
use crate::term::{Tag, Term};

impl Machine<'_> {
    #[inline]
    pub(crate) fn is_reading(&self) -> bool {
        self.slot(READING) != Term::NIL
    }

    /// Each solution of `goal` that reads all of `text`.
    pub(crate) fn parse(&mut self, text: Term, goal: Goal<'_>, k: Next<'_>) -> Flow {
        let (outer, start) = (self.slot(READING), self.output.len());
        let input = self.tuple(&[text.tokens(), Term::bits(start as u64)]);
        self.set_slot(READING, input);
        goal(self, &mut |m| {
            test(m.output.len() == start + text.tokens().size())?;
            m.unsay_from(start)?;
            m.set_slot(READING, outer);
            m.succeed(k)
        })
    }

    fn next_token(&mut self) -> Result<Term, Stop> {
        let [tokens, start] = self.heap.fields(self.slot(READING));
        let place = self.output.len().checked_sub(start.as_bits() as usize).ok_or(Stop::Fail)?;
        let token = *self.heap.cells(tokens).get(place).ok_or(Stop::Fail)?;
        self.output.push(Piece::of(token));
        Ok(token)
    }

    #[inline(never)]
    pub(super) fn read(&mut self, piece: Piece) -> Flow {
        let program = self.program;
        match piece.term.tag() {
            Tag::Marker => test(self.next_token()? == piece.term),
            Tag::Phrase => program.phrases[piece.term.index()].words().try_for_each(|(word, _)| self.read_word(word)),
            _ => self.with_buffer(|m, word: &mut String| {
                m.spell(piece, word);
                m.work(word.len() / 8)?;
                m.read_word(word)
            }),
        }
    }

    fn read_word(&mut self, word: &str) -> Flow {
        let token = self.next_token()?;
        test(token.is_string())?;
        self.with_str("`Parse`", token, |_, token| test(token.chars().map(upper).eq(word.chars().map(upper))))
    }

    /// Binds a variable to the next token.
    pub(super) fn read_into(&mut self, variable: Term) -> Flow {
        let token = self.next_token()?;
        let value =
            if token.is_string() { self.with_str("`Parse`", token, |_, word| Ok(constant(word)))? } else { None };
        self.bind(variable, value.unwrap_or(token));
        Ok(())
    }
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
