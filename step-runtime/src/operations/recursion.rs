//! Grows the stack for deep recursion, and stops any walk over a term that contains itself.

use super::limits::charge_work;
use crate::error::ErrorKind;
use crate::machine::{Flow, Machine, Next, Stop};

/// Runs `work` with stack to spare.
#[inline]
pub fn with_stack<T>(
    m: &mut Machine<'_>,
    mut work: impl FnMut(&mut Machine<'_>) -> Result<T, Stop>,
) -> Result<T, Stop> {
    if !m.budget.stack_is_low() {
        return work(m);
    }
    let mut result = Err(Stop::Error);
    grow_stack(m, &mut |m| {
        result = work(m);
        Ok(())
    })?;
    result
}

/// [`with_stack`] for the rest of a long body. Were it generic, rustc would refuse a long chain of them.
pub fn run_rest(m: &mut Machine<'_>, rest: Next<'_>) -> Flow {
    with_stack(m, rest)
}

#[cold]
#[inline(never)]
pub(super) fn grow_stack(m: &mut Machine<'_>, work: Next<'_>) -> Flow {
    if !m.budget.allows_new_segment() {
        let limit = m.settings.limits.stack_bytes;
        let message = format!("the call reached its stack limit of {limit} bytes; the recursion may be endless");
        return Err(m.raise(ErrorKind::Limit, message));
    }
    // A new segment costs a system call, which a loop at the very edge of one would make at every turn.
    charge_work(m, 1000)?;
    on_new_segment(&mut || {
        let outer = m.budget.enter_segment();
        let flow = work(m);
        m.budget.leave_segment(outer);
        flow
    })
}

#[cfg(feature = "stacker")]
fn on_new_segment(work: &mut dyn FnMut() -> Flow) -> Flow {
    const SEGMENT_BYTES: usize = 4 << 20;
    stacker::grow(SEGMENT_BYTES, work)
}

#[cfg(not(feature = "stacker"))]
fn on_new_segment(work: &mut dyn FnMut() -> Flow) -> Flow {
    work()
}

/// Runs `work` on the inside of a term, which may be very deep or cyclic.
#[inline]
pub(super) fn descend<T>(
    m: &mut Machine<'_>,
    work: impl FnMut(&mut Machine<'_>) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let outer = m.budget.nesting();
    let mut nesting = outer;
    count_step(m, &mut nesting)?;
    m.budget.set_nesting(nesting);
    let result = with_stack(m, work);
    m.budget.set_nesting(outer);
    result
}

/// Counts one more step along a path through a term. A path longer than the arena has met itself.
#[inline]
pub(super) fn count_step(m: &mut Machine<'_>, steps: &mut usize) -> Flow {
    *steps += 1;
    if *steps > m.heap.len() + 1 {
        return Err(cyclic_value(m));
    }
    charge_work(m, 1)
}

#[cold]
pub(super) fn cyclic_value(m: &mut Machine<'_>) -> Stop {
    m.raise(ErrorKind::Other, "a value contains itself")
}
