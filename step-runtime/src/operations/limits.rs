//! Enforces the bounds on calls, work and memory, so that no script can hang its game or fill its memory.

use crate::error::ErrorKind;
use crate::machine::{Flow, Machine, Stop};
use crate::term::Term;

/// Counts a task call. If this is false, the call needs more budget or stack, and the task must hand over to `reenter`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn try_charge_call(m: &mut Machine<'_>) -> bool {
    m.budget.spend_call();
    !(m.budget.calls_are_overdrawn() || m.budget.stack_is_low())
}

/// Counts a call that needs no stack: a turn of a loop or a row of a table.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn charge_call(m: &mut Machine<'_>) -> Flow {
    m.budget.spend_call();
    if m.budget.calls_are_overdrawn() { next_batch_of_calls(m) } else { Ok(()) }
}

#[cold]
#[inline(never)]
pub(super) fn next_batch_of_calls(m: &mut Machine<'_>) -> Flow {
    if !m.budget.start_batch_of_calls() {
        return Err(m.raise(ErrorKind::Limit, "the search reached its limit on calls; it may be endless"));
    }
    check_cancellation_and_memory(m)
}

/// Counts work done outside tasks. The search limit leaves that out, but it must end too.
#[inline]
pub(crate) fn charge_work(m: &mut Machine<'_>, steps: usize) -> Flow {
    m.budget.spend_work(steps);
    if m.budget.work_is_overdrawn() { next_batch_of_work(m) } else { Ok(()) }
}

#[cold]
#[inline(never)]
fn next_batch_of_work(m: &mut Machine<'_>) -> Flow {
    if !m.budget.start_batch_of_work() {
        return Err(m.raise(ErrorKind::Limit, "built-ins and blocks reached their limit on work; they may be endless"));
    }
    check_cancellation_and_memory(m)
}

pub(crate) fn check_cancelled(m: &mut Machine<'_>) -> Flow {
    if m.settings.cancel.is_cancelled() {
        return Err(m.raise(ErrorKind::Cancelled, "the call was cancelled"));
    }
    Ok(())
}

fn check_cancellation_and_memory(m: &mut Machine<'_>) -> Flow {
    check_cancelled(m)?;
    require_room(m, 0)
}

/// The most that the state would take up if the call ended now.
#[inline]
fn state_bytes(m: &Machine<'_>) -> usize {
    (m.heap.len() + m.state.objects.size) * size_of::<Term>() + m.state.fact_bytes
}

/// Checks that `bytes` more would fit under the memory limit.
pub(crate) fn require_room(m: &mut Machine<'_>, bytes: usize) -> Flow {
    let used = state_bytes(m) + m.budget.held_bytes() + m.trail.bytes() + m.stack.bytes() + m.output.bytes();
    if used.saturating_add(bytes) > m.settings.memory_limit() { Err(out_of_memory(m)) } else { Ok(()) }
}

/// A short call meets no other check, and enough short calls can grow the state without end.
#[inline]
pub(crate) fn check_state_size(m: &mut Machine<'_>) -> Flow {
    if m.trail.changes().is_empty() || state_bytes(m) <= m.settings.memory_limit() {
        return Ok(());
    }
    Err(out_of_memory(m))
}

#[cold]
fn out_of_memory(m: &mut Machine<'_>) -> Stop {
    m.raise(ErrorKind::Limit, format!("the call reached its memory limit of {} bytes", m.settings.memory_limit()))
}
