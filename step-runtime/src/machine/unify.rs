//! Unification and equality of compound terms. The cases for atoms and variables are in `inline`.

use super::{FAIL, Flow, Machine, Stop, test};
use crate::term::{Tag, Term};

impl Machine<'_> {
    /// Follows bindings to a value or an unbound variable.
    #[inline]
    pub fn resolve(&self, term: Term) -> Term {
        self.heap.resolve(term)
    }

    /// An element of a tuple that [`Self::match_tuple`] returned.
    #[inline]
    pub fn element(&self, tuple: Term, index: usize) -> Term {
        self.heap.cell(tuple, index)
    }

    /// [`Self::match_tuple`] for a resolved term that is not a plain tuple of that size.
    #[inline(never)]
    pub(super) fn match_other_tuple(&mut self, term: Term, size: usize) -> Result<Term, Stop> {
        test(matches!(term.tag(), Tag::Variable | Tag::Text | Tag::Cons))?;
        let start = self.heap.len();
        self.heap.extend((start..start + size).map(|address| Term::HOLE.variable_at(address)));
        let built = if size == 0 { Term::NIL } else { Term::compound(Tag::Tuple, start, size).holding(Term::HOLE) };
        self.unify(term, built).map(|()| built)
    }

    /// Whether two terms would unify without binding or adding anything.
    #[inline]
    pub fn equal(&mut self, a: Term, b: Term) -> Result<bool, Stop> {
        succeeds(self.match_parts::<false>(a, b))
    }

    /// Whether two terms would unify. Nothing stays bound.
    pub(crate) fn unifiable(&mut self, a: Term, b: Term) -> Result<bool, Stop> {
        self.probe(|m| m.unify(a, b))
    }

    /// Whether `goal` succeeds. Nothing that it does is kept.
    #[inline]
    pub fn probe(&mut self, goal: impl FnOnce(&mut Self) -> Flow) -> Result<bool, Stop> {
        let mark = self.mark();
        let outcome = succeeds(goal(self))?;
        self.undo(mark);
        Ok(outcome)
    }

    /// Ends a negation that began at `mark`, given how its goal ended.
    #[inline]
    pub fn negate(&mut self, mark: super::Mark, goal: Flow) -> Flow {
        test(!succeeds(goal)?)?;
        self.undo(mark);
        Ok(())
    }

    /// Unifies two resolved terms that are neither keys nor variables.
    #[inline(never)]
    pub(super) fn unify_compounds(&mut self, a: Term, b: Term) -> Flow {
        // Short tuples are the common case, and need none of the guards of a walk.
        if !(a.is(Tag::Tuple) && b.is_tuple_of(a.size()) && a.size() <= 16) {
            return self.match_compounds::<true>(a, b);
        }
        // Most attempts in a search fail, and this finds that out before anything is bound.
        let clashes = |(&x, &y): (&Term, &Term)| {
            let (key, other) = if y.is_key() { (y, x) } else { (x, y) };
            key.is_key() && {
                let other = self.heap.resolve(other);
                other != key && !other.is_variable()
            }
        };
        test(!self.heap.cells(a).iter().zip(self.heap.cells(b)).any(clashes))?;
        self.unify_cells(a, b)
    }

    #[inline(never)]
    fn unify_cells(&mut self, a: Term, b: Term) -> Flow {
        // Handing over whatever needs a call, even to grow the trail, lets the arena's bounds stay in registers.
        for offset in 0..a.size() {
            let (x, y) = (self.resolve(self.heap.cell(a, offset)), self.resolve(self.heap.cell(b, offset)));
            if x == y {
                continue;
            }
            if !x.is_variable() && !y.is_variable() {
                test(!x.is_key() && !y.is_key())?;
                return self.unify_cells_from(offset, a, b);
            }
            if self.trail.len() == self.trail.capacity() {
                return self.unify_cells_from(offset, a, b);
            }
            self.bind_either(x, y);
        }
        Ok(())
    }

    #[inline(never)]
    fn unify_cells_from(&mut self, first: usize, a: Term, b: Term) -> Flow {
        (first..a.size())
            .try_for_each(|offset| self.match_parts::<true>(self.heap.cell(a, offset), self.heap.cell(b, offset)))
    }

    #[inline(always)]
    fn match_parts<const BIND: bool>(&mut self, a: Term, b: Term) -> Flow {
        let (a, b) = (self.resolve(a), self.resolve(b));
        if a == b {
            Ok(())
        } else if a.is_variable() || b.is_variable() {
            test(BIND).map(|()| self.bind_either(a, b))
        } else if a.is_key() || b.is_key() {
            FAIL
        } else {
            self.match_compounds::<BIND>(a, b)
        }
    }

    #[inline(never)]
    fn match_compounds<const BIND: bool>(&mut self, a: Term, b: Term) -> Flow {
        use Tag::{
            Cons, Dictionary, Float, Frame, Handle, Lambda, List, Queue, Quoted, String, Structure, Text, Tuple,
        };
        let plain = |term: Term| if term.is(Text) { term.tokens() } else { term };
        let (a, b) = (plain(a), plain(b));
        self.descend(|m| match (a.tag(), b.tag()) {
            (Tuple, Tuple) | (Handle, Handle) | (Quoted, Quoted) | (Frame, Frame) => {
                test(a.size() == b.size())?;
                m.work(a.size())?;
                (0..a.size())
                    .try_for_each(|offset| m.match_parts::<BIND>(m.heap.cell(a, offset), m.heap.cell(b, offset)))
            }
            (Cons, Cons | Tuple | List) | (Tuple | List, Cons) | (List, List) => m.match_chains::<BIND>(a, b),
            (String, String) => {
                m.work(a.size() / 8)?;
                test(m.heap.cells(a) == m.heap.cells(b))
            }
            (Float, Float) => test(a.as_float() == b.as_float()),
            (Dictionary, Dictionary) | (Queue, Queue) | (Lambda, Lambda) => {
                test(m.heap.cell(a, 0) == m.heap.cell(b, 0))
            }
            (Structure, Structure) => m.match_structures::<BIND>(a, b),
            _ => FAIL,
        })
    }

    /// Walks down the tails in a loop, since lists are long.
    fn match_chains<const BIND: bool>(&mut self, mut a: Term, mut b: Term) -> Flow {
        let mut steps = 0;
        loop {
            let (Some([head_a, tail_a]), Some([head_b, tail_b])) = (self.heap.split(a), self.heap.split(b)) else {
                return FAIL;
            };
            self.match_parts::<BIND>(head_a, head_b)?;
            (a, b) = (self.resolve(tail_a), self.resolve(tail_b));
            if a == b || a.is_variable() || b.is_variable() || !(a.is(Tag::Cons) || b.is(Tag::Cons)) {
                return self.match_parts::<BIND>(a, b);
            }
            self.stride(&mut steps)?;
        }
    }

    fn match_structures<const BIND: bool>(&mut self, a: Term, b: Term) -> Flow {
        for (from, to) in [(b, a), (a, b)] {
            let mut link = self.heap.cell(from, 0);
            while let Some([name, value, next]) = self.heap.feature(link) {
                match self.find_feature(to, name)? {
                    Ok(other) if from == b => self.match_parts::<BIND>(other, value)?,
                    Ok(_) => {}
                    Err(end) if BIND => self.add_feature(end, name, value),
                    Err(_) => return FAIL,
                }
                link = next;
            }
        }
        Ok(())
    }

    /// The value of a feature, or else the unbound end of the structure.
    pub(crate) fn find_feature(&mut self, structure: Term, name: Term) -> Result<Result<Term, Term>, Stop> {
        let mut link = self.heap.cell(structure, 0);
        while let Some([key, value, next]) = self.heap.feature(link) {
            self.work(1)?;
            if self.equal(key, name)? {
                return Ok(Ok(value));
            }
            link = next;
        }
        Ok(Err(self.resolve(link)))
    }

    pub(crate) fn add_feature(&mut self, end: Term, name: Term, value: Term) {
        let node = self.tuple(&[name, value, Term::HOLE]);
        self.bind(end, node);
    }
}

/// Turns failure into `false`.
#[inline]
pub(crate) fn succeeds(flow: Flow) -> Result<bool, Stop> {
    match flow {
        Ok(()) => Ok(true),
        Err(Stop::Fail) => Ok(false),
        Err(Stop::Error) => Err(Stop::Error),
    }
}
