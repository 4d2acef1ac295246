//! The calls and frames on the present solution path. Only programs that ask about them record them.

use super::Machine;
use crate::program::register::{CALLER, FRAMES, HISTORY};
use crate::term::{Tag, Term};

impl Machine<'_> {
    /// Enters a call in the history, once a method's head has matched it.
    pub fn note_call(&mut self, task: Term, arguments: &[Term]) {
        let call = self.with_terms(|m, call| {
            call.extend(std::iter::once(&task).chain(arguments));
            m.tuple(call)
        });
        let history = self.cons(call, self.slot(HISTORY));
        self.set_slot(HISTORY, history);
    }

    /// Makes the frame of a method whose head has matched.
    pub fn enter_frame(&mut self, site: u32) {
        let frame = self.heap.build(Tag::Frame, &[Term::atom(Tag::Method, site), self.slot(FRAMES), self.slot(CALLER)]);
        self.set_slot(FRAMES, frame);
        self.set_slot(CALLER, frame);
    }

    /// Ends the running method, so that its caller is the caller of what comes next.
    pub fn leave_frame(&mut self) {
        self.set_slot(CALLER, self.heap.cell(self.slot(CALLER), 2));
    }
}
