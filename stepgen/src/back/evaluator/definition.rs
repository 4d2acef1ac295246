//! The evaluator, its frames and its observer. They name each other, so they share a module.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::Arc;

use step_runtime::internal::{Flow, Machine, Next, Solver, Term};

use crate::ir::{self, Method};

/// A closure that serves an extern in place of the host. It is given the task and its arguments.
pub(crate) type Primitive = Arc<dyn Fn(&mut Machine<'_>, Term, &[Term], Next<'_>) -> Flow + Send + Sync>;

pub(super) struct Evaluator {
    pub(super) program: Arc<ir::Program>,
    pub(super) primitives: HashMap<ir::TaskId, Primitive>,
    pub(super) observer: Option<Arc<dyn Observer>>,
}

/// The locals of one entry into a method. Each is written again whenever backtracking passes its definition again.
pub(super) struct Frame<'f> {
    pub(super) evaluator: &'f Evaluator,
    pub(super) locals: &'f [Cell<Term>],
}

/// Wraps the evaluator's work. It must do that work, and draw no random numbers, so that a seed keeps its text.
pub(crate) trait Observer: Send + Sync {
    /// Runs a method.
    fn method(&self, m: &mut Machine<'_>, attempt: &MethodRun<'_>, k: Next<'_>) -> Flow;

    /// Runs the branch of a block that has this number.
    fn branch(&self, m: &mut Machine<'_>, _block: &ir::Goal, _number: usize, goal: Solver<'_>, k: Next<'_>) -> Flow {
        goal(m, k)
    }

    /// Runs a call that the runtime makes, as it does every top-level one.
    fn call(&self, m: &mut Machine<'_>, goal: Solver<'_>, k: Next<'_>) -> Flow {
        goal(m, k)
    }

    /// Runs work that belongs to the built-in with this function name. That of a loop leaves out a literal body.
    fn within(&self, m: &mut Machine<'_>, _function: &str, goal: Solver<'_>, k: Next<'_>) -> Flow {
        goal(m, k)
    }
}

/// A method that is about to be tried.
pub(crate) struct MethodRun<'a> {
    pub method: &'a Method,
    pub arguments: &'a [Term],
    pub(super) frame: &'a Frame<'a>,
    pub(super) goals: &'a [ir::Goal],
}
