//! Values in the form that outlives backtracking: an atom is itself, and a compound goes into a box.

use crate::machine::{Machine, Mark, Stop};
use crate::operations::{Sharing, are_equal, copy_terms, is_ground, require_room, unbound_error};
use crate::state::objects::Kind;
use crate::term::{Tag, Term};

/// A copy that shares nothing older than this shares nothing at all.
const BOTTOM: Mark = Mark { heap: 0, trail: 0, output: 0, history: 0 };

/// The kept form of an argument of `user`, which must be ground.
#[inline]
pub(crate) fn to_kept_form(m: &mut Machine<'_>, user: &str, value: Term) -> Result<Term, Stop> {
    let value = m.resolve(value);
    if value.points_from(0) { box_compound(m, user, value) } else { Ok(value) }
}

fn box_compound(m: &mut Machine<'_>, user: &str, value: Term) -> Result<Term, Stop> {
    if !is_ground(m, value)? {
        return Err(unbound_error(m, user, value));
    }
    if let Some(known) = find_kept_form(m, value)? {
        return Ok(known);
    }
    let (top, mut copy) = (m.heap.len(), [value]);
    copy_terms(m, &mut copy, Sharing::value_at(BOTTOM))?;
    let boxed = m.state.objects.add(Kind::Box, m.heap.hash(&[value]));
    m.heap[top..].iter().chain(&copy).for_each(|&cell| m.state.objects.push(boxed, cell.relocated(top, 0)));
    m.heap.truncate(top);
    require_room(m, 0).map(|()| boxed)
}

/// The kept form of a resolved, ground value; `None` if it needs a box that does not exist, and so is kept nowhere.
#[inline]
pub(super) fn find_kept_form(m: &mut Machine<'_>, value: Term) -> Result<Option<Term>, Stop> {
    if value.points_from(0) { find_box(m, value) } else { Ok(Some(value)) }
}

fn find_box(m: &mut Machine<'_>, value: Term) -> Result<Option<Term>, Stop> {
    let (mut found, top) = (m.state.objects.boxes.first(m.heap.hash(&[value])), m.heap.len());
    while let Some(number) = found {
        let (boxed, earlier) = (Term::atom(Tag::Object, number), unbox(m, Term::atom(Tag::Object, number)));
        let is_equal = are_equal(m, earlier, value)?;
        m.heap.truncate(top);
        if is_equal {
            return Ok(Some(boxed));
        }
        found = m.state.objects.boxes.next(number);
    }
    Ok(None)
}

/// The value that a kept form stands for.
#[inline]
pub(super) fn from_kept_form(m: &mut Machine<'_>, kept: Term) -> Term {
    if kept.is(Tag::Object) && m.state.objects[kept].kind == Kind::Box { unbox(m, kept) } else { kept }
}

fn unbox(m: &mut Machine<'_>, boxed: Term) -> Term {
    let top = m.heap.len();
    m.heap.extend(m.state.objects[boxed].items.iter().map(|&cell| cell.relocated(0, top)));
    m.heap.pop().unwrap_or(Term::NULL)
}
