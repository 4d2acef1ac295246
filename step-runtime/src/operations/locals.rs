//! Keeps the locals of a very large method off the stack.

use std::cell::Cell;

use super::buffers::{with_bytes_held, with_terms};
use crate::machine::{Flow, Machine};
use crate::term::Term;

/// The locals of one entry into a method. Each is set again whenever backtracking passes its definition again.
#[derive(Clone, Copy, Debug)]
pub struct Locals<'l>(&'l [Cell<Term>]);

impl Locals<'_> {
    /// The local with this number.
    pub fn get(self, local: u32) -> Term {
        self.0[local as usize].get()
    }

    /// Defines the local with this number.
    pub fn set(self, local: u32, value: Term) {
        self.0[local as usize].set(value);
    }
}

/// Runs a method with `count` locals, of which the first are its arguments.
pub fn with_locals(
    m: &mut Machine<'_>,
    count: usize,
    arguments: &[Term],
    method: &mut dyn FnMut(&mut Machine<'_>, Locals<'_>) -> Flow,
) -> Flow {
    with_terms(m, |m, locals| {
        locals.extend_from_slice(arguments);
        locals.resize(count, Term::NULL);
        let locals = Cell::from_mut(locals.as_mut_slice()).as_slice_of_cells();
        with_bytes_held(m, size_of_val(locals), |m| method(m, Locals(locals)))
    })
}
