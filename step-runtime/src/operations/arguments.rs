//! Checks that an argument is of the kind that its user needs, and raises an error if not.

use super::buffers::with_buffer;
use super::building::queue_items;
use super::errors::{already_bound_error, type_error, unbound_error};
use super::inspection::{flat_tuple, is_ground, is_tuple, open_is_ground};
use super::limits::charge_work;
use super::strings::{length_bound, push_characters};
use crate::machine::{Flow, Machine, Stop};
use crate::term::{Tag, Term};

/// The check of an assigned value.
#[inline]
pub fn require_ground(m: &mut Machine<'_>, term: Term) -> Flow {
    if is_ground(m, term)? { Ok(()) } else { Err(unbound_error(m, "an assignment or update", term)) }
}

/// The check that `Not` makes of each part of its goals.
#[inline]
pub fn require_negatable(m: &mut Machine<'_>, term: Term) -> Flow {
    let term = m.resolve(term);
    if !term.is_open() || open_is_ground(m, term, false)? { Ok(()) } else { Err(unbound_error(m, "`Not`", term)) }
}

/// An argument of `user` that must be a tuple, as one run of cells.
pub(crate) fn expect_tuple(m: &mut Machine<'_>, user: &str, term: Term) -> Result<Term, Stop> {
    flat_tuple(m, term)?.ok_or_else(|| type_error(m, user, "a tuple", term))
}

/// An argument of `user` that must be a sequence, as something that `Heap::split` can walk to its end.
pub(crate) fn expect_sequence(m: &mut Machine<'_>, user: &str, term: Term) -> Result<Term, Stop> {
    let term = m.resolve(term);
    match term.tag() {
        Tag::Tuple | Tag::Text | Tag::List => Ok(term),
        Tag::EmptyList => Ok(Term::NIL),
        Tag::Queue => queue_items(m, term),
        Tag::Cons if is_tuple(m, term)? => Ok(term),
        _ => Err(type_error(m, user, "a tuple, text, list or queue", term)),
    }
}

/// An argument of `user` that must be an int.
#[inline]
pub(crate) fn expect_int(m: &mut Machine<'_>, user: &str, term: Term) -> Result<i32, Stop> {
    let term = m.resolve(term);
    if term.is(Tag::Int) { Ok(term.as_int()) } else { Err(type_error(m, user, "an integer", term)) }
}

/// An argument of `user` that must be a number, as a float.
#[inline]
pub(crate) fn expect_number(m: &mut Machine<'_>, user: &str, term: Term) -> Result<f32, Stop> {
    let term = m.resolve(term);
    match term.tag() {
        Tag::Int => Ok(term.as_int() as f32),
        Tag::Float => Ok(term.as_float()),
        _ => Err(type_error(m, user, "a number", term)),
    }
}

/// Like [`expect_number`], where an unbound variable is an error of its own kind.
#[inline]
pub(crate) fn expect_bound_number(m: &mut Machine<'_>, user: &str, term: Term) -> Result<f32, Stop> {
    if m.resolve(term).is_variable() { Err(unbound_error(m, user, term)) } else { expect_number(m, user, term) }
}

/// Checks that an argument of `user` is an unbound variable.
pub(crate) fn expect_variable(m: &mut Machine<'_>, user: &str, term: Term) -> Flow {
    if m.resolve(term).is_variable() { Ok(()) } else { Err(already_bound_error(m, user, term)) }
}

/// A goal as one run of cells, the first of which is what it calls.
pub(crate) fn expect_goal(m: &mut Machine<'_>, goal: Term) -> Result<Term, Stop> {
    let cells = if m.resolve(goal).is(Tag::Text) { None } else { flat_tuple(m, goal)? };
    cells
        .filter(|cells| *cells != Term::NIL)
        .ok_or_else(|| type_error(m, "a higher-order task", "a call in brackets", goal))
}

pub(crate) fn check_goals(m: &mut Machine<'_>, goals: &[Term]) -> Flow {
    goals.iter().try_for_each(|&goal| expect_goal(m, goal).map(drop))
}

/// Runs `work` on the characters of an argument of `user`, which must be a string.
pub(crate) fn with_str<T>(
    m: &mut Machine<'_>,
    user: &str,
    term: Term,
    work: impl FnOnce(&mut Machine<'_>, &str) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let (term, program) = (m.resolve(term), m.program);
    if !term.is_string() {
        return Err(type_error(m, user, "a string", term));
    }
    charge_work(m, length_bound(m, term) / 8)?;
    if term.is(Tag::Symbol) {
        return work(m, program.spelling(term));
    }
    with_buffer(m, |m, text: &mut String| {
        push_characters(m, term, text);
        work(m, text)
    })
}
