//! Goes on after a success.

use std::cell::Cell;

use super::limits::charge_work;
use super::recursion::grow_stack;
use super::traces::note_continuation_left;
use crate::machine::{Flow, Machine, Next, Solver, Stop, succeeds};
use crate::term::Term;

/// The continuation that stops at the first solution.
pub fn done(_: &mut Machine<'_>) -> Flow {
    Ok(())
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

/// `k`, setting `succeeded` whenever it is called.
pub fn noting_success<'k>(succeeded: &'k Cell<bool>, k: Next<'k>) -> impl FnMut(&mut Machine<'_>) -> Flow + 'k {
    move |m| {
        succeeded.set(true);
        // Each solution of a recursion passes through as many of these as it is deep.
        charge_work(m, 1)?;
        succeed_inline(m, k)
    }
}

/// The continuation that runs the rest of a method, given its locals. It costs rustc far less than a closure.
pub fn resume<'k, const N: usize>(
    rest: fn(&mut Machine<'_>, [Term; N], Next<'_>) -> Flow,
    locals: [Term; N],
    k: Next<'k>,
) -> impl FnMut(&mut Machine<'_>) -> Flow + 'k {
    move |m| rest(m, locals, k)
}

/// The first solution of a goal, or `false` if it has none; the caller undoes a failure.
pub(crate) fn first_solution(m: &mut Machine<'_>, goal: Solver<'_>) -> Result<bool, Stop> {
    succeeds(goal(m, &mut done))
}
