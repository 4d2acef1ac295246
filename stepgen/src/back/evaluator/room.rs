//! Finds room for the locals and arguments that compiled code would keep in its stack frame.

use step_runtime::internal::{self as rt, Machine, Term};

/// Runs `work` on `count` terms, which are on the stack if they are few.
#[inline]
pub(super) fn with_room<T>(
    m: &mut Machine<'_>,
    count: usize,
    work: impl FnOnce(&mut Machine<'_>, &mut [Term]) -> T,
) -> T {
    let mut few = [Term::NULL; 12];
    match few.get_mut(..count) {
        Some(room) => work(m, room),
        None => rt::with_terms(m, |m, many| {
            many.resize(count, Term::NULL);
            rt::with_bytes_held(m, size_of_val(many.as_slice()), |m| work(m, many))
        }),
    }
}
