//! What a `match` that selects methods sees of an argument: a key itself, or else a stand-in for its kind.

use crate::machine::Machine;
use crate::term::{Tag, Term};

/// An unbound variable.
pub const UNBOUND: Term = Term::HOLE;
/// A non-empty tuple, text or list.
pub const SEQUENCE: Term = Term::compound(Tag::Cons, 0, 2);

/// The selector of a resolved term.
#[inline(always)]
pub fn of(term: Term) -> Term {
    if term.is_variable() {
        UNBOUND
    } else if !term.is_sequence() {
        term
    } else if term.size() == 0 {
        Term::NIL
    } else {
        SEQUENCE
    }
}

/// The selector of what a resolved sequence starts with. Any other value is unbound, or else gives a blank.
#[inline(always)]
pub fn of_first(m: &Machine<'_>, term: Term) -> Term {
    match m.heap.split(term) {
        Some([first, _]) => of(m.resolve(first)),
        None if term.is_variable() => UNBOUND,
        None => Term::BLANK,
    }
}
