//! The calls and frames on the present solution path. Only programs that ask about them record them.

use super::backtracking::set_slot;
use super::buffers::with_terms;
use super::building::{new_cons, new_tuple};
use crate::machine::Machine;
use crate::program::register::{CALLER, FRAMES, HISTORY};
use crate::term::{Tag, Term};

/// Enters a call in the history, once a method's head has matched it.
pub fn note_call(m: &mut Machine<'_>, task: Term, arguments: &[Term]) {
    let call = with_terms(m, |m, call| {
        call.extend(std::iter::once(&task).chain(arguments));
        new_tuple(m, call)
    });
    let history = new_cons(m, call, m.slot(HISTORY));
    set_slot(m, HISTORY, history);
}

/// Makes the frame of a method whose head has matched.
pub fn enter_frame(m: &mut Machine<'_>, site: u32) {
    let frame = m.heap.build(Tag::Frame, &[Term::atom(Tag::Method, site), m.slot(FRAMES), m.slot(CALLER)]);
    set_slot(m, FRAMES, frame);
    set_slot(m, CALLER, frame);
}

/// Ends the running method, so that its caller is the caller of what comes next.
pub fn leave_frame(m: &mut Machine<'_>) {
    set_slot(m, CALLER, m.heap.cell(m.slot(CALLER), 2));
}
