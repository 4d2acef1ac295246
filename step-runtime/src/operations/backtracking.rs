//! Makes changes that can be undone, and undoes them.

use super::limits::charge_work;
use crate::machine::{Change, FAIL, Flow, Machine, Mark, Stop, succeeds, test};
use crate::term::Term;

/// Binds an unbound variable.
#[inline]
pub(crate) fn bind(m: &mut Machine<'_>, variable: Term, value: Term) {
    m.heap[variable.index()] = value;
    m.trail.record_binding(variable);
}

/// Binds whichever of two different resolved terms is a variable. Of two variables the newer points to the
/// older, so that a caller's variable stays itself.
#[inline(always)]
pub(super) fn bind_either(m: &mut Machine<'_>, a: Term, b: Term) {
    let is_b_bound = !a.is_variable() || b.is_variable() && b.index() > a.index();
    let (variable, value) = if is_b_bound { (b, a) } else { (a, b) };
    bind(m, variable, value);
}

/// Changes a slot until backtracking. A slot that is state takes only stored terms.
#[inline]
pub fn set_slot(m: &mut Machine<'_>, slot: u32, value: Term) {
    let old = std::mem::replace(&mut m.state.slots[slot as usize], value);
    if old != value {
        m.trail.record_change(Change::Slot { slot, old });
    }
}

/// Undoes everything since `mark`.
pub fn undo(m: &mut Machine<'_>, mark: Mark) {
    undo_inline(m, mark);
}

/// [`undo`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn undo_inline(m: &mut Machine<'_>, mark: Mark) {
    if !m.trail.undo_bindings_to(mark.trail as usize, &mut m.heap) {
        undo_with_changes(m, mark.trail as usize);
    }
    m.heap.truncate(mark.heap as usize);
    m.output.truncate(mark.output as usize);
}

#[inline(never)]
fn undo_with_changes(m: &mut Machine<'_>, length: usize) {
    m.trail.undo_to(length, &mut m.heap, m.state, &mut m.output);
}

/// Goes back to `mark` to try another branch of a block or another solution of a built-in.
#[inline]
pub(crate) fn retry(m: &mut Machine<'_>, mark: Mark) -> Flow {
    undo(m, mark);
    charge_work(m, 1)
}

/// Tries `attempt` on each item in turn, until one does not fail.
#[inline]
pub fn try_each<T>(
    m: &mut Machine<'_>,
    items: impl IntoIterator<Item = T>,
    mut attempt: impl FnMut(&mut Machine<'_>, T) -> Flow,
) -> Flow {
    let mark = m.mark();
    for item in items {
        match attempt(m, item) {
            FAIL => retry(m, mark)?,
            flow => return flow,
        }
    }
    FAIL
}

/// Whether `goal` succeeds. Nothing that it does is kept.
#[inline]
pub(crate) fn would_succeed(m: &mut Machine<'_>, goal: impl FnOnce(&mut Machine<'_>) -> Flow) -> Result<bool, Stop> {
    let mark = m.mark();
    let outcome = succeeds(goal(m))?;
    undo(m, mark);
    Ok(outcome)
}

/// Ends a negation that began at `mark`, given how its goal ended.
#[inline]
pub fn negate(m: &mut Machine<'_>, mark: Mark, goal: Flow) -> Flow {
    test(!succeeds(goal)?)?;
    undo(m, mark);
    Ok(())
}

/// The variables older than `mark` that have been bound since.
#[inline]
pub(crate) fn bound_since(m: &Machine<'_>, mark: Mark) -> impl Iterator<Item = Term> {
    m.trail.bindings_since(mark.trail as usize).filter(move |variable| variable.index() < mark.heap as usize)
}

/// Undoes the bindings made since `mark` and keeps text and state. No choice point may be newer than `mark`.
pub(crate) fn forget_bindings(m: &mut Machine<'_>, mark: Mark) {
    m.trail.unbind_since(mark.trail as usize, &mut m.heap);
    let has_changes = m.trail.len() > mark.trail as usize;
    if !has_changes && !m.output.since(mark.output as usize).iter().any(|piece| piece.term.is_compound()) {
        m.heap.truncate(mark.heap as usize);
    }
}
