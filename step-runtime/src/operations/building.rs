//! Builds terms in the arena.

use super::buffers::with_terms;
use super::limits::charge_work;
use crate::error::ErrorKind;
use crate::machine::{Machine, Stop};
use crate::term::{Tag, Term};

/// A new variable that prints with the name in `hole`.
pub fn new_variable(m: &mut Machine<'_>, hole: Term) -> Term {
    new_variable_inline(m, hole)
}

/// [`new_variable`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn new_variable_inline(m: &mut Machine<'_>, hole: Term) -> Term {
    let variable = hole.variable_at(m.heap.len());
    m.heap.push(variable);
    variable
}

/// `[a b ...]`, in which each hole becomes a new variable.
pub fn new_tuple(m: &mut Machine<'_>, elements: &[Term]) -> Term {
    new_tuple_inline(m, elements)
}

/// [`new_tuple`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn new_tuple_inline(m: &mut Machine<'_>, elements: &[Term]) -> Term {
    m.heap.build(Tag::Tuple, elements)
}

/// `[head | tail]`
pub fn new_cons(m: &mut Machine<'_>, head: Term, tail: Term) -> Term {
    new_cons_inline(m, head, tail)
}

/// [`new_cons`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn new_cons_inline(m: &mut Machine<'_>, head: Term, tail: Term) -> Term {
    let address = m.heap.len();
    m.heap.extend([head, tail]);
    Term::compound(Tag::Cons, address, 2).holding(head).holding(tail)
}

/// A compound of the terms that were pushed on the stack since it was `base` high.
pub(crate) fn compound_from_stack(m: &mut Machine<'_>, tag: Tag, base: usize) -> Result<Term, Stop> {
    let size = m.stack.height() - base;
    if size > Term::MAX_SIZE {
        return Err(m.raise(ErrorKind::Limit, format!("a value has more than {} parts", Term::MAX_SIZE)));
    }
    charge_work(m, size)?;
    let term = m.heap.build(tag, m.stack.above(base));
    m.stack.truncate(base);
    Ok(term)
}

/// A compound of any number of cells.
pub(crate) fn new_compound(m: &mut Machine<'_>, tag: Tag, cells: &[Term]) -> Result<Term, Stop> {
    let base = m.stack.height();
    m.stack.extend_from_slice(cells);
    compound_from_stack(m, tag, base)
}

/// `{name: value ...}`, from names and values in turn.
pub fn new_structure(m: &mut Machine<'_>, features: &[Term]) -> Term {
    let first = features.rchunks_exact(2).fold(Term::HOLE, |next, pair| new_tuple(m, &[pair[0], pair[1], next]));
    m.heap.build(Tag::Structure, &[first])
}

/// `!(lambda patterns : goals)`, from two tuples.
pub fn new_lambda(m: &mut Machine<'_>, patterns: Term, goals: Term) -> Term {
    let identity = new_identity(m);
    m.heap.build(Tag::Lambda, &[identity, patterns, goals])
}

pub(super) fn new_identity(m: &mut Machine<'_>) -> Term {
    m.state.identities += 1;
    Term::bits(m.state.identities)
}

pub(super) fn push_front(m: &mut Machine<'_>, list: Term, item: Term) -> Term {
    let rest = if list.is(Tag::List) { list.retagged(Tag::Cons) } else { Term::NIL };
    m.heap.build(Tag::List, &[item, rest])
}

/// The leading elements of a resolved term that is not cyclic, as one run of cells.
pub(crate) fn flatten(m: &mut Machine<'_>, term: Term) -> Result<Term, Stop> {
    if term.is(Tag::Tuple) {
        return Ok(term);
    }
    let base = m.stack.height();
    m.stack.extend(m.heap.elements(term));
    compound_from_stack(m, Tag::Tuple, base)
}

/// The tuple of a queue's items in removal order.
pub(super) fn queue_items(m: &mut Machine<'_>, queue: Term) -> Result<Term, Stop> {
    with_terms(m, |m, items| {
        m.heap.queue_items(queue, items);
        charge_work(m, items.len() * items.len().checked_ilog2().unwrap_or(0) as usize / 4)?;
        new_compound(m, Tag::Tuple, items)
    })
}

/// The tuple of a dictionary's `[key value]` pairs, in insertion order.
pub(crate) fn dictionary_pairs(m: &mut Machine<'_>, dictionary: Term) -> Result<Term, Stop> {
    let base = m.stack.height();
    let pair = |entry| Term::compound(Tag::Tuple, dictionary.index() + 1 + 2 * entry, 2).holding(dictionary);
    m.stack.extend((0..m.heap.entries(dictionary).len()).map(pair));
    compound_from_stack(m, Tag::Tuple, base)
}
