//! Values in the form that outlives backtracking: an atom is itself, and a compound goes into a box.

use crate::machine::{Machine, Mark, Sharing, Stop, moved};
use crate::state::objects::Kind;
use crate::term::{Tag, Term};

/// A copy that shares nothing older than this shares nothing at all.
const BOTTOM: Mark = Mark { heap: 0, trail: 0, output: 0 };

impl Machine<'_> {
    /// The kept form of an argument of `user`, which must be ground.
    #[inline]
    pub(crate) fn keep(&mut self, user: &str, value: Term) -> Result<Term, Stop> {
        let value = self.resolve(value);
        if value.points_from(0) { self.keep_compound(user, value) } else { Ok(value) }
    }

    fn keep_compound(&mut self, user: &str, value: Term) -> Result<Term, Stop> {
        if !self.is_ground(value)? {
            return Err(self.unbound(user, value));
        }
        if let Some(known) = self.kept_form(value)? {
            return Ok(known);
        }
        let (top, mut copy) = (self.heap.len(), [value]);
        self.copy(&mut copy, Sharing::value_at(BOTTOM))?;
        let boxed = self.state.objects.add(Kind::Box, self.heap.hash(&[value]));
        self.heap[top..].iter().chain(&copy).for_each(|&cell| self.state.objects.push(boxed, moved(cell, top, 0)));
        self.heap.truncate(top);
        self.make_room(0).map(|()| boxed)
    }

    /// The kept form of a resolved, ground value; `None` if it needs a box that does not exist, and so is kept nowhere.
    #[inline]
    pub(crate) fn kept_form(&mut self, value: Term) -> Result<Option<Term>, Stop> {
        if value.points_from(0) { self.find_box(value) } else { Ok(Some(value)) }
    }

    fn find_box(&mut self, value: Term) -> Result<Option<Term>, Stop> {
        let (mut found, top) = (self.state.objects.boxes.first(self.heap.hash(&[value])), self.heap.len());
        while let Some(number) = found {
            let (boxed, earlier) = (Term::atom(Tag::Object, number), self.unbox(Term::atom(Tag::Object, number)));
            let is_equal = self.equal(earlier, value)?;
            self.heap.truncate(top);
            if is_equal {
                return Ok(Some(boxed));
            }
            found = self.state.objects.boxes.next(number);
        }
        Ok(None)
    }

    /// The value that a kept form stands for.
    #[inline]
    pub(crate) fn unkeep(&mut self, kept: Term) -> Term {
        if kept.is(Tag::Object) && self.state.objects[kept].kind == Kind::Box { self.unbox(kept) } else { kept }
    }

    fn unbox(&mut self, boxed: Term) -> Term {
        let top = self.heap.len();
        self.heap.extend(self.state.objects[boxed].items.iter().map(|&cell| moved(cell, 0, top)));
        self.heap.pop().unwrap_or(Term::NULL)
    }
}
