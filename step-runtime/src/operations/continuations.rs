//! Goes on after a success.

use std::cell::Cell;

use super::recursion::grow_stack;
use super::traces::note_continuation_left;
use crate::machine::{Flow, Machine, Next, Solver, Stop, succeeds};

/// The continuation that stops at the first solution.
pub fn done(_: &mut Machine<'_>) -> Flow {
    Ok(())
}

/// Runs a goal in a scope of its own, so that its failure can be caught.
#[inline]
pub fn attempt(m: &mut Machine<'_>, goal: Next<'_>) -> Flow {
    goal(m)
}

/// Goes on with the continuation.
pub fn succeed(m: &mut Machine<'_>, k: Next<'_>) -> Flow {
    succeed_inline(m, k)
}

/// [`succeed`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn succeed_inline(m: &mut Machine<'_>, k: Next<'_>) -> Flow {
    let flow = if m.budget.stack_is_low() { grow_stack(m, &mut |m| k(m)) } else { k(m) };
    if flow == Err(Stop::Error) {
        note_continuation_left(m, k);
    }
    flow
}

/// Goes on with the continuation if a goal in direct style has succeeded.
pub fn then(m: &mut Machine<'_>, flow: Flow, k: Next<'_>) -> Flow {
    then_inline(m, flow, k)
}

/// [`then`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn then_inline(m: &mut Machine<'_>, flow: Flow, k: Next<'_>) -> Flow {
    flow?;
    succeed_inline(m, k)
}

/// `k`, setting `succeeded` whenever it is called.
pub fn noting_success<'k>(succeeded: &'k Cell<bool>, k: Next<'k>) -> impl FnMut(&mut Machine<'_>) -> Flow + 'k {
    move |m| {
        succeeded.set(true);
        succeed_inline(m, k)
    }
}

/// The first solution of a goal, or `false` if it has none; the caller undoes a failure.
pub(crate) fn first_solution(m: &mut Machine<'_>, goal: Solver<'_>) -> Result<bool, Stop> {
    succeeds(goal(m, &mut done))
}
