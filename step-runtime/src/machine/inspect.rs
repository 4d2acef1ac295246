//! Asking what a term is: ground, a tuple, a sequence, a number.

use super::{Flow, Machine, Stop};
use crate::term::{Tag, Term};

impl Machine<'_> {
    /// Whether a term holds no unbound variable. A lambda's variables are its own, and do not count.
    #[inline]
    pub fn is_ground(&mut self, term: Term) -> Result<bool, Stop> {
        let term = self.resolve(term);
        if term.is_open() { self.open_is_ground(term, true) } else { Ok(true) }
    }

    /// With `thorough` off, structures and open bar lists pass unseen, as `Not` wants.
    fn open_is_ground(&mut self, mut term: Term, thorough: bool) -> Result<bool, Stop> {
        let is_ground = |m: &mut Self, part: Term| {
            let part = m.resolve(part);
            if part.is_open() { m.descend(|m| m.open_is_ground(part, thorough)) } else { Ok(true) }
        };
        if !thorough && term.is_compound() && self.tuple_length(term)?.is_none() {
            return Ok(true);
        }
        let mut steps = 0;
        while term.is_open() && (term.is(Tag::Cons) || term.is(Tag::List)) {
            let [head, tail] = self.heap.fields(term);
            if !is_ground(self, head)? {
                return Ok(false);
            }
            term = self.resolve(tail);
            self.stride(&mut steps)?;
        }
        match term.tag() {
            Tag::Variable => return Ok(false),
            Tag::Structure => {
                let mut link = self.heap.cell(term, 0);
                while let Some([_, value, next]) = self.heap.feature(link) {
                    if !is_ground(self, value)? {
                        return Ok(false);
                    }
                    self.work(1)?;
                    link = next;
                }
            }
            tag if tag != Tag::Lambda && term.is_open() => {
                self.work(term.size())?;
                for offset in 0..term.size() {
                    if !is_ground(self, self.heap.cell(term, offset))? {
                        return Ok(false);
                    }
                }
            }
            _ => {}
        }
        Ok(true)
    }

    pub(crate) fn all_ground(&mut self, terms: &[Term]) -> Result<bool, Stop> {
        for &term in terms {
            if !self.is_ground(term)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The check of an assigned value.
    #[inline]
    pub fn require_ground(&mut self, term: Term) -> Flow {
        if self.is_ground(term)? { Ok(()) } else { Err(self.unbound("an assignment or update", term)) }
    }

    /// The check that `Not` makes of each part of its goals.
    #[inline]
    pub fn require_negatable(&mut self, term: Term) -> Flow {
        let term = self.resolve(term);
        if !term.is_open() || self.open_is_ground(term, false)? { Ok(()) } else { Err(self.unbound("`Not`", term)) }
    }

    /// How many leading elements a resolved term has, and what follows them.
    pub(crate) fn chain_length(&mut self, mut term: Term) -> Result<(usize, Term), Stop> {
        let mut length = 0;
        while term.is(Tag::Cons) || term.is(Tag::List) {
            term = self.resolve(self.heap.cell(term, 1));
            self.stride(&mut length)?;
        }
        Ok(match term.tag() {
            Tag::Tuple => (length + term.size(), Term::NIL),
            Tag::Text => (length + term.tokens().size(), Term::NIL),
            _ => (length, term),
        })
    }

    /// The length of a tuple, text or finished bar list.
    pub(crate) fn tuple_length(&mut self, term: Term) -> Result<Option<usize>, Stop> {
        let term = self.resolve(term);
        if term.is(Tag::List) {
            return Ok(None);
        }
        let (length, end) = self.chain_length(term)?;
        Ok((end == Term::NIL).then_some(length))
    }

    /// A tuple, text or finished bar list as one run of cells.
    pub(crate) fn flat_tuple(&mut self, term: Term) -> Result<Option<Term>, Stop> {
        let term = self.resolve(term);
        Ok(match term.tag() {
            Tag::Tuple => Some(term),
            Tag::Text => Some(term.tokens()),
            Tag::Cons if self.tuple_length(term)?.is_some() => Some(self.flatten(term)?),
            _ => None,
        })
    }

    /// The leading elements of a resolved term that is not cyclic, as one run of cells.
    pub(crate) fn flatten(&mut self, term: Term) -> Result<Term, Stop> {
        if term.is(Tag::Tuple) {
            return Ok(term);
        }
        let base = self.shop.stack.len();
        self.shop.stack.extend(self.heap.elements(term));
        self.build_from_stack(Tag::Tuple, base)
    }

    /// An argument of `user` that must be a tuple, as one run of cells.
    pub(crate) fn expect_tuple(&mut self, user: &str, term: Term) -> Result<Term, Stop> {
        self.flat_tuple(term)?.ok_or_else(|| self.wrong_type(user, "a tuple", term))
    }

    /// An argument of `user` that must be a sequence, as something that `Heap::split` can walk to its end.
    pub(crate) fn expect_sequence(&mut self, user: &str, term: Term) -> Result<Term, Stop> {
        let term = self.resolve(term);
        match term.tag() {
            Tag::Tuple | Tag::Text | Tag::List => Ok(term),
            Tag::EmptyList => Ok(Term::NIL),
            Tag::Queue => self.queue_items(term),
            Tag::Cons if self.tuple_length(term)?.is_some() => Ok(term),
            _ => Err(self.wrong_type(user, "a tuple, text, list or queue", term)),
        }
    }

    /// An argument of `user` that must be an int.
    pub fn expect_int(&mut self, user: &str, term: Term) -> Result<i32, Stop> {
        let term = self.resolve(term);
        if term.is(Tag::Int) { Ok(term.as_int()) } else { Err(self.wrong_type(user, "an integer", term)) }
    }

    /// An argument of `user` that must be a number, as a float.
    #[inline]
    pub fn expect_number(&mut self, user: &str, term: Term) -> Result<f32, Stop> {
        let term = self.resolve(term);
        match term.tag() {
            Tag::Int => Ok(term.as_int() as f32),
            Tag::Float => Ok(term.as_float()),
            _ => Err(self.wrong_type(user, "a number", term)),
        }
    }

    /// Like [`Self::expect_number`], where an unbound variable is an error of its own kind.
    pub fn expect_bound_number(&mut self, user: &str, term: Term) -> Result<f32, Stop> {
        if self.resolve(term).is_variable() { Err(self.unbound(user, term)) } else { self.expect_number(user, term) }
    }

    /// Checks that an argument of `user` is an unbound variable.
    pub(crate) fn expect_variable(&mut self, user: &str, term: Term) -> Flow {
        if self.resolve(term).is_variable() { Ok(()) } else { Err(self.already_bound(user, term)) }
    }
}
