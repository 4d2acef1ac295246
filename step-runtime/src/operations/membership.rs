//! Looks for an element in a sequence, or a key in a dictionary.

use super::backtracking::{try_each, undo};
use super::continuations::succeed;
use super::limits::charge_work;
use super::recursion::count_step;
use super::tries;
use super::unification::{are_equal, unify, unify_inline};
use crate::machine::{FAIL, Flow, Machine, Next, Stop, test};
use crate::term::{Discipline, Heap, Tag, Term};

/// Each element in turn if `element` is unbound; otherwise one success if some element is equal.
pub(crate) fn test_or_each_member(m: &mut Machine<'_>, element: Term, sequence: Term, k: Next<'_>) -> Flow {
    if m.resolve(element).is_variable() {
        return each_member(m, element, sequence, k);
    }
    position_in(m, element, sequence)?.ok_or(Stop::Fail)?;
    succeed(m, k)
}

/// One success for each leading element that unifies.
pub(crate) fn each_member(m: &mut Machine<'_>, element: Term, mut rest: Term, k: Next<'_>) -> Flow {
    let element = m.resolve(element);
    if element.is_key() {
        let skipped;
        (rest, skipped) = skip_others(&m.heap, element, rest);
        charge_work(m, skipped)?;
        test(rest != Term::NIL)?;
    }
    let (mark, mut steps) = (m.mark(), 0);
    while let Some([head, tail]) = m.heap.split(m.resolve(rest)) {
        if head == element || !(head.is_key() && element.is_key()) {
            match unify_inline(m, element, head).and_then(|()| succeed(m, k)) {
                FAIL => undo(m, mark),
                flow => return flow,
            }
        }
        count_step(m, &mut steps)?;
        rest = tail;
    }
    FAIL
}

/// The index of the first equal element of a sequence.
pub(crate) fn position_in(m: &mut Machine<'_>, element: Term, mut rest: Term) -> Result<Option<usize>, Stop> {
    let (element, mut index) = (m.resolve(element), 0);
    if element.is_key() {
        (rest, index) = skip_others(&m.heap, element, rest);
        charge_work(m, index)?;
    }
    while let Some([head, tail]) = m.heap.split(m.resolve(rest)) {
        if are_equal(m, element, head)? {
            return Ok(Some(index));
        }
        count_step(m, &mut index)?;
        rest = tail;
    }
    Ok(None)
}

/// `[dictionary key value]`
pub(super) fn look_up(m: &mut Machine<'_>, dictionary: Term, key: Term, value: Term, k: Next<'_>) -> Flow {
    let entries = (1..).step_by(2).take(m.heap.entries(dictionary).len());
    if m.resolve(key).is_variable() {
        return try_each(m, entries, |m, offset| {
            unify(m, key, m.heap.cell(dictionary, offset))?;
            unify(m, value, m.heap.cell(dictionary, offset + 1))?;
            succeed(m, k)
        });
    }
    let mut found = None;
    if let Some(root) = m.heap.trie_of(dictionary) {
        found = tries::find(m, root, key)?.node.map(|node| m.heap.entries(dictionary)[m.heap.age(node) as usize][1]);
    } else {
        for offset in entries {
            charge_work(m, 1)?;
            if are_equal(m, m.heap.cell(dictionary, offset), key)? {
                found = Some(m.heap.cell(dictionary, offset + 1));
                break;
            }
        }
    }
    unify(m, value, found.ok_or(Stop::Fail)?)?;
    succeed(m, k)
}

/// Tests whether a resolved collection has an element, if the one is a set and the other an atom or a settled value.
#[inline]
pub(crate) fn test_set(m: &mut Machine<'_>, element: Term, collection: Term, k: Next<'_>) -> Option<Flow> {
    let is_set = collection.is(Tag::Queue) && m.heap.discipline(collection) == Discipline::Set;
    (is_set && !m.resolve(element).is_open()).then(|| {
        tries::find(m, m.heap.cell(collection, 3), element)?.node.ok_or(Stop::Fail)?;
        succeed(m, k)
    })
}

/// What is left of a sequence from its first element that might unify with a key, and how many came before.
#[inline]
fn skip_others(heap: &Heap, key: Term, mut rest: Term) -> (Term, usize) {
    let mut skipped = 0;
    // A settled list has no variable to follow, and so no cycle.
    while !rest.is_open()
        && let Some([head, tail]) = heap.split(rest)
        && head != key
    {
        (rest, skipped) = (tail, skipped + 1);
    }
    (rest, skipped)
}
