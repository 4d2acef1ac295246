//! Makes changes that can be undone, and undoes them.

use super::limits::charge_work;
use crate::machine::{Change, FAIL, Flow, Machine, Mark, Stop, succeeds};
use crate::term::Term;

/// Binds an unbound variable.
#[inline]
pub(crate) fn bind(m: &mut Machine<'_>, variable: Term, value: Term) {
    m.heap[variable.index()] = value;
    if variable.index() < m.young_cells as usize {
        m.trail.record_binding(variable);
    }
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
    if has_only_lengths_to_undo(m, mark) { restore_lengths(m, mark) } else { undo_trail_and_lengths(m, mark) }
}

#[inline(always)]
fn has_only_lengths_to_undo(m: &mut Machine<'_>, mark: Mark) -> bool {
    m.trail.undo_bindings_to(mark.trail as usize, &mut m.heap) && !m.is_watched
}

#[inline(never)]
fn undo_trail_and_lengths(m: &mut Machine<'_>, mark: Mark) {
    undo_inline(m, mark);
}

/// [`undo`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn undo_inline(m: &mut Machine<'_>, mark: Mark) {
    if !has_only_lengths_to_undo(m, mark) {
        undo_with_changes(m, mark.heap, mark.trail, mark.output, mark.history);
    }
    restore_lengths(m, mark);
}

#[inline(always)]
fn restore_lengths(m: &mut Machine<'_>, mark: Mark) {
    m.heap.truncate(mark.heap as usize);
    m.output.truncate(mark.output as usize);
    (m.history, m.young_cells) = (mark.history, mark.heap);
}

/// It takes the mark apart so that callers can keep theirs in registers.
#[inline(never)]
fn undo_with_changes(m: &mut Machine<'_>, heap: u32, trail: u32, output: u32, history: u32) {
    m.scratch.watches.note(Mark { heap, trail, output, history });
    if m.trail.len() > trail as usize {
        m.trail.undo_to(trail as usize, &mut m.heap, m.state, &mut m.output);
    }
}

/// Goes back to `mark` to try another branch of a block or another solution of a built-in, unless there is an error.
pub fn retry(m: &mut Machine<'_>, mark: Mark) -> Flow {
    if m.has_erred || !has_only_lengths_to_undo(m, mark) {
        return retry_with_changes(m, mark);
    }
    restore_lengths(m, mark);
    charge_work(m, 1)
}

#[inline(never)]
fn retry_with_changes(m: &mut Machine<'_>, mark: Mark) -> Flow {
    retry_inline(m, mark)
}

/// [`retry`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn retry_inline(m: &mut Machine<'_>, mark: Mark) -> Flow {
    if m.has_erred {
        return Err(Stop::Error);
    }
    undo_inline(m, mark);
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

/// Ends a round of a loop that began at `mark`: undoes its bindings and history, and keeps its text and state.
/// No choice point may be newer than `mark`.
#[inline]
pub fn keep_round(m: &mut Machine<'_>, mark: Mark) {
    // It reads again the changes that the loops inside this one have kept.
    m.budget.spend_work((m.trail.len() - mark.trail as usize) / 4);
    m.trail.unbind_since(mark.trail as usize, &mut m.heap);
    m.history = mark.history;
    m.scratch.watches.note(mark);
    let has_changes = m.trail.len() > mark.trail as usize;
    if m.heap.len() > mark.heap as usize
        && !has_changes
        && !m.output.since(mark.output as usize).iter().any(|piece| piece.term.is_compound())
    {
        m.heap.truncate(mark.heap as usize);
    }
}

/// Starts to watch how far backtracking goes, until the matching [`end_watch`].
pub(crate) fn begin_watch(m: &mut Machine<'_>) {
    m.scratch.watches.begin();
    m.is_watched = true;
}

pub(crate) fn end_watch(m: &mut Machine<'_>) {
    m.scratch.watches.end();
    m.is_watched = !m.scratch.watches.is_empty();
}
