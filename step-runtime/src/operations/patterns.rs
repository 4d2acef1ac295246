//! Unifies a term with a pattern that is written in a method, without building the pattern if it can.

use super::backtracking::bind;
use super::building::new_cons_inline;
use super::unification::{unify, unify_inline};
use crate::machine::{Flow, Machine, Stop, test};
use crate::term::{Tag, Term};

/// One side of a `[head | tail]` pattern. Generated code writes these out, so inlining leaves only the case that applies.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    /// Matches anything, and is a new variable where the pattern is built.
    New,
    /// Unifies with this.
    Is(Term),
}

impl Place {
    /// The cell that stands at `address` when the pattern is built.
    #[inline(always)]
    fn cell(self, address: usize) -> Term {
        match self {
            Self::New => Term::HOLE.variable_at(address),
            Self::Is(term) => term,
        }
    }
}

/// Unifies `term` with `[head | tail]`, and returns what stands in those places.
pub fn match_cons(m: &mut Machine<'_>, term: Term, head: Place, tail: Place) -> Result<[Term; 2], Stop> {
    match_cons_inline(m, term, head, tail)
}

/// [`match_cons`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn match_cons_inline(m: &mut Machine<'_>, term: Term, head: Place, tail: Place) -> Result<[Term; 2], Stop> {
    let term = m.heap.resolve(term);
    if term.is_variable() {
        return Ok(bind_cons_inline(m, term, head, tail));
    }
    let parts = m.heap.split(term).ok_or(Stop::Fail)?;
    if let Place::Is(head) = head {
        unify_inline(m, parts[0], head)?;
    }
    if let Place::Is(tail) = tail {
        unify_inline(m, parts[1], tail)?;
    }
    Ok(parts)
}

/// [`match_cons`], for an unbound variable.
pub fn bind_cons(m: &mut Machine<'_>, variable: Term, head: Place, tail: Place) -> [Term; 2] {
    bind_cons_inline(m, variable, head, tail)
}

/// [`bind_cons`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn bind_cons_inline(m: &mut Machine<'_>, variable: Term, head: Place, tail: Place) -> [Term; 2] {
    let parts = [head.cell(m.heap.len()), tail.cell(m.heap.len() + 1)];
    let built = new_cons_inline(m, parts[0], parts[1]);
    bind(m, variable, built);
    parts
}

/// Unifies `term` with any tuple of this size, and returns a plain one to read with [`Machine::element`].
pub fn match_tuple(m: &mut Machine<'_>, term: Term, size: usize) -> Result<Term, Stop> {
    match_tuple_inline(m, term, size)
}

/// [`match_tuple`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn match_tuple_inline(m: &mut Machine<'_>, term: Term, size: usize) -> Result<Term, Stop> {
    let term = m.heap.resolve(term);
    if term.is_tuple_of(size) {
        return Ok(term);
    }
    test(!term.is_key())?;
    match_other_tuple(m, term, size)
}

/// [`match_tuple`] for a resolved term that is not a plain tuple of that size.
#[inline(never)]
fn match_other_tuple(m: &mut Machine<'_>, term: Term, size: usize) -> Result<Term, Stop> {
    test(matches!(term.tag(), Tag::Variable | Tag::Text | Tag::Cons))?;
    let start = m.heap.len();
    m.heap.extend((start..start + size).map(|address| Term::HOLE.variable_at(address)));
    let built = if size == 0 { Term::NIL } else { Term::compound(Tag::Tuple, start, size).holding(Term::HOLE) };
    if term.is_variable() {
        bind(m, term, built);
        return Ok(built);
    }
    unify(m, term, built).map(|()| built)
}

/// Unifies `term` with `[]`.
pub fn match_nil(m: &mut Machine<'_>, term: Term) -> Flow {
    match_nil_inline(m, term)
}

/// [`match_nil`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn match_nil_inline(m: &mut Machine<'_>, term: Term) -> Flow {
    let term = m.heap.resolve(term);
    if term.is_variable() {
        bind(m, term, Term::NIL);
        return Ok(());
    }
    test(term == Term::NIL || term == Term::compound(Tag::Text, 0, 0))
}
