//! Building terms whose size is known only at run time, and strings.

use super::{Machine, Stop};
use crate::ErrorKind;
use crate::term::{CELL_BYTES, Tag, Term, string_cells};

impl Machine<'_> {
    /// A compound of the terms that were pushed on the stack since it was `base` high.
    pub(crate) fn build_from_stack(&mut self, tag: Tag, base: usize) -> Result<Term, Stop> {
        let size = self.shop.stack.len() - base;
        if size > Term::MAX_SIZE {
            return Err(self.raise(ErrorKind::Limit, format!("a value has more than {} parts", Term::MAX_SIZE)));
        }
        self.work(size)?;
        let term = self.heap.build(tag, &self.shop.stack[base..]);
        self.shop.stack.truncate(base);
        Ok(term)
    }

    /// A compound of any number of cells.
    pub(crate) fn build(&mut self, tag: Tag, cells: &[Term]) -> Result<Term, Stop> {
        let base = self.shop.stack.len();
        self.shop.stack.extend_from_slice(cells);
        self.build_from_stack(tag, base)
    }

    /// `{name: value ...}`, from names and values in turn.
    pub fn structure(&mut self, features: &[Term]) -> Term {
        let first = features.rchunks_exact(2).fold(Term::HOLE, |next, pair| self.tuple(&[pair[0], pair[1], next]));
        self.heap.build(Tag::Structure, &[first])
    }

    /// `!(lambda patterns : goals)`, from two tuples.
    pub fn lambda(&mut self, patterns: Term, goals: Term) -> Term {
        let identity = self.new_identity();
        self.heap.build(Tag::Lambda, &[identity, patterns, goals])
    }

    pub(crate) fn new_identity(&mut self) -> Term {
        self.state.identities += 1;
        Term::bits(self.state.identities)
    }

    /// The string with these characters.
    pub fn string(&mut self, text: &str) -> Result<Term, Stop> {
        if text.len() > 1024 {
            self.work(text.len() / 8)?;
            self.make_room(text.len() * 2)?;
        }
        if let Some(symbol) = self.program.symbol(text) {
            return Ok(symbol);
        }
        let base = self.shop.stack.len();
        self.shop.stack.extend(string_cells(text));
        self.build_from_stack(Tag::String, base)
    }

    /// The BotL string with these characters.
    pub(crate) fn quoted(&mut self, text: &str) -> Result<Term, Stop> {
        let string = self.string(text)?;
        Ok(if string.is(Tag::Symbol) { string.quoted() } else { self.heap.build(Tag::Quoted, &[string]) })
    }

    /// The string that `write` puts into an empty buffer.
    pub(crate) fn string_from(
        &mut self,
        write: impl FnOnce(&mut Self, &mut String) -> super::Flow,
    ) -> Result<Term, Stop> {
        self.with_buffer(|m, text: &mut String| {
            write(m, text)?;
            m.string(text)
        })
    }

    /// Appends the characters of a resolved string.
    pub(crate) fn push_characters(&self, string: Term, out: &mut String) {
        self.program.push_characters(&self.heap, string, out);
    }

    /// At least the length in bytes of a resolved string.
    pub(crate) fn length_bound(&self, string: Term) -> usize {
        if string.is(Tag::Symbol) { self.program.spelling(string).len() } else { string.size() * CELL_BYTES }
    }

    /// Runs `work` on the characters of an argument of `user`, which must be a string.
    pub fn with_str<T>(
        &mut self,
        user: &str,
        term: Term,
        work: impl FnOnce(&mut Self, &str) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let (term, program) = (self.resolve(term), self.program);
        if !term.is_string() {
            return Err(self.wrong_type(user, "a string", term));
        }
        self.work(self.length_bound(term) / 8)?;
        if term.is(Tag::Symbol) {
            return work(self, program.spelling(term));
        }
        self.with_buffer(|m, text: &mut String| {
            m.push_characters(term, text);
            work(m, text)
        })
    }
}
