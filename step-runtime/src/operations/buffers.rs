//! Lends scratch buffers, and counts their memory.

use crate::machine::{Machine, Pooled};
use crate::term::Term;

/// An empty buffer, to be handed to [`return_buffer`].
#[inline]
pub(crate) fn borrow_buffer<B: Pooled>(m: &mut Machine<'_>) -> B {
    m.scratch.take()
}

#[inline]
pub(crate) fn return_buffer<B: Pooled>(m: &mut Machine<'_>, buffer: B) {
    m.budget.release(buffer.counted_bytes());
    m.scratch.give_back(buffer);
}

/// Runs `work` with an empty buffer.
#[inline]
pub(crate) fn with_buffer<B: Pooled, T>(m: &mut Machine<'_>, work: impl FnOnce(&mut Machine<'_>, &mut B) -> T) -> T {
    let mut buffer = borrow_buffer(m);
    let result = work(m, &mut buffer);
    return_buffer(m, buffer);
    result
}

/// Runs `work` with an empty list of terms.
#[inline]
pub fn with_terms<T>(m: &mut Machine<'_>, work: impl FnOnce(&mut Machine<'_>, &mut Vec<Term>) -> T) -> T {
    with_buffer(m, work)
}

/// Runs `work` while a buffer of this many bytes counts as used. Recursion may pile up any number of them.
#[inline(always)]
pub fn with_bytes_held<T>(m: &mut Machine<'_>, bytes: usize, work: impl FnOnce(&mut Machine<'_>) -> T) -> T {
    m.budget.hold(bytes);
    let result = work(m);
    m.budget.release(bytes);
    result
}
