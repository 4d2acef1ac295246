//! Looks for an element in a sequence, or a key in a dictionary.

use super::backtracking::undo;
use super::building::{dictionary_pairs, new_tuple};
use super::continuations::succeed;
use super::limits::charge_work;
use super::recursion::count_step;
use super::unification::{are_equal, unify};
use crate::machine::{FAIL, Flow, Machine, Next, Stop};
use crate::term::Term;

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
    let (mark, mut steps) = (m.mark(), 0);
    while let Some([head, tail]) = m.heap.split(m.resolve(rest)) {
        match unify(m, element, head).and_then(|()| succeed(m, k)) {
            FAIL => undo(m, mark),
            flow => return flow,
        }
        count_step(m, &mut steps)?;
        rest = tail;
    }
    FAIL
}

/// The index of the first equal element of a sequence.
pub(crate) fn position_in(m: &mut Machine<'_>, element: Term, mut rest: Term) -> Result<Option<usize>, Stop> {
    let mut index = 0;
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
    if m.resolve(key).is_variable() {
        let (pairs, pattern) = (dictionary_pairs(m, dictionary)?, new_tuple(m, &[key, value]));
        return each_member(m, pattern, pairs, k);
    }
    for offset in (1..dictionary.size()).step_by(2) {
        charge_work(m, 1)?;
        if are_equal(m, m.heap.cell(dictionary, offset), key)? {
            unify(m, value, m.heap.cell(dictionary, offset + 1))?;
            return succeed(m, k);
        }
    }
    FAIL
}
