//! The machine, and the types of the functions that run on it. They name each other, so they share a module.

use super::budget::Budget;
use super::flow::{Flow, Stop};
use super::mark::Mark;
use super::output::Output;
use super::pending_error::PendingError;
use super::scratch::Scratch;
use super::settings::Settings;
use super::term_stack::TermStack;
use super::trail::Trail;
use super::untrailed::Untrailed;
use crate::error::{Error, ErrorKind};
use crate::formatting::Formatting;
use crate::program::Program;
use crate::state::State;
use crate::term::{Heap, Term};

/// How many outputs one goal can return.
pub const MOST_RETURNED: usize = 4;

/// Everything that one top-level call works on.
///
/// A failing operation need not clean up: whoever has another choice to try undoes to its own [`Mark`].
pub struct Machine<'a> {
    // These three are moved in for the call, so that the hottest operations reach them through one pointer.
    pub(crate) heap: Heap,
    pub(crate) trail: Trail,
    pub(crate) output: Output,
    pub(crate) budget: Budget,
    /// Whether the failure on its way back has passed a cut, which ends the choice that it is heading for.
    pub(crate) is_cut: bool,
    /// Whether an error is on its way back. Generated code treats it as a failure that nothing may retry.
    pub(crate) has_erred: bool,
    /// Whether anything is in the scratch's watches.
    pub(crate) is_watched: bool,
    /// No choice point is newer than the cells from here on, so backtracking would drop them and need not unbind them.
    pub(crate) young_cells: u32,
    /// The address just past the link of the newest call in the history, or 0.
    pub(crate) history: u32,
    /// The outputs of the goal that has just succeeded.
    pub(crate) returned: [Term; MOST_RETURNED],
    pub(crate) program: &'a Program,
    pub(crate) functions: &'a Functions,
    /// Its arena is empty while the call has it.
    pub(crate) state: &'a mut State,
    pub(crate) settings: &'a mut Settings,
    pub(crate) stack: &'a mut TermStack,
    pub(crate) scratch: &'a mut Scratch,
    pub(crate) error: &'a mut PendingError,
    pub(crate) untrailed: &'a mut Untrailed,
    pub(crate) formatting: &'a Formatting,
    pub(crate) host: Option<&'a dyn ErasedHost>,
}

impl<'a> Machine<'a> {
    /// The program that is running.
    #[inline]
    pub fn program(&self) -> &'a Program {
        self.program
    }

    /// The present point, as one to come back to.
    #[inline]
    pub fn mark(&mut self) -> Mark {
        self.young_cells = self.heap.len() as u32;
        Mark {
            heap: self.young_cells,
            trail: self.trail.len() as u32,
            output: self.output.len() as u32,
            history: self.history,
        }
    }

    /// Whether the goal that has just stopped raised an error.
    #[inline]
    pub fn has_erred(&self) -> bool {
        self.has_erred
    }

    /// Why the last goal stopped.
    #[inline]
    pub fn stop(&self) -> Stop {
        if self.has_erred { Stop::Error } else { Stop::Fail }
    }

    /// Sets an output of the goal that is about to succeed.
    #[inline]
    pub fn give(&mut self, output: usize, value: Term) {
        self.returned[output] = value;
    }

    /// An output of the goal that has just succeeded.
    #[inline]
    pub fn returned(&self, output: usize) -> Term {
        self.returned[output]
    }

    /// Follows bindings to a value or an unbound variable.
    #[inline]
    pub fn resolve(&self, term: Term) -> Term {
        self.heap.resolve(term)
    }

    /// An element of a tuple that `match_tuple` returned.
    #[inline]
    pub fn element(&self, tuple: Term, index: usize) -> Term {
        self.heap.cell(tuple, index)
    }

    /// The word in a slot, whatever it is.
    #[inline]
    pub fn slot(&self, slot: u32) -> Term {
        self.state.slots[slot as usize]
    }

    /// Ends the top-level call with an error.
    #[cold]
    pub fn raise(&mut self, kind: ErrorKind, message: impl Into<String>) -> Stop {
        self.raise_error(Error::new(kind, message))
    }

    /// Ends the top-level call with an error that is ready-made.
    #[cold]
    pub fn raise_error(&mut self, error: Error) -> Stop {
        self.error.set(error);
        self.has_erred = true;
        Stop::Error
    }
}

/// What to do on each success.
pub type Next<'k> = &'k mut dyn FnMut(&mut Machine<'_>) -> Flow;

/// A goal as a closure, which calls the continuation that it is given on each solution.
pub type Solver<'s> = &'s mut dyn FnMut(&mut Machine<'_>, Next<'_>) -> Flow;

/// The game's host, with its type forgotten.
pub(crate) trait ErasedHost {
    fn ask(&self, m: &mut Machine<'_>, task: Term, arguments: &[Term], k: Next<'_>) -> Flow;
    fn perform(&self, m: &mut Machine<'_>, task: Term, arguments: &[Term]) -> Flow;
}

/// Runs tasks that were not compiled to native code.
pub trait Evaluator: Send + Sync {
    /// Calls `task` with the right number of arguments.
    fn call(&self, m: &mut Machine<'_>, task: u32, arguments: &[Term], k: Next<'_>) -> Flow;
}

/// What runs the tasks of a program.
#[derive(Default)]
pub(crate) struct Functions {
    /// By the number of the task.
    pub code: Vec<Code>,
    pub evaluator: Option<Box<dyn Evaluator>>,
}

/// A task's function, by its style and its number of arguments.
///
/// A `Direct` one leaves no choice point and returns on success. A `Search` one calls its continuation on each success.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Code {
    Direct0(fn(&mut Machine<'_>) -> Flow),
    Direct1(fn(&mut Machine<'_>, Term) -> Flow),
    Direct2(fn(&mut Machine<'_>, Term, Term) -> Flow),
    Direct3(fn(&mut Machine<'_>, Term, Term, Term) -> Flow),
    Direct4(fn(&mut Machine<'_>, Term, Term, Term, Term) -> Flow),
    /// Takes any number of arguments.
    Direct(fn(&mut Machine<'_>, &[Term]) -> Flow),
    Search0(fn(&mut Machine<'_>, Next<'_>) -> Flow),
    Search1(fn(&mut Machine<'_>, Term, Next<'_>) -> Flow),
    Search2(fn(&mut Machine<'_>, Term, Term, Next<'_>) -> Flow),
    Search3(fn(&mut Machine<'_>, Term, Term, Term, Next<'_>) -> Flow),
    Search4(fn(&mut Machine<'_>, Term, Term, Term, Term, Next<'_>) -> Flow),
    /// Takes any number of arguments.
    Search(fn(&mut Machine<'_>, &[Term], Next<'_>) -> Flow),
    /// The methods of a table that have code, as one function that takes the number of one.
    DirectMethods(fn(&mut Machine<'_>, usize, &[Term]) -> Flow),
    /// The same, if they may leave choice points.
    SearchMethods(fn(&mut Machine<'_>, usize, &[Term], Next<'_>) -> Flow),
    /// None: the task is a table of data, or a fact table.
    Data,
    /// Left to the program's [`Evaluator`].
    Evaluated,
}
