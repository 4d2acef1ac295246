//! The points at which a tool can watch the evaluator. With no observer, each costs one test of a pointer.

use std::sync::Arc;

use step_runtime::internal::{Flow, Machine, Next, Solver, Term, done};

use super::Evaluator;
use super::body::Frame;
use crate::analysis::plan::Optimizations;
use crate::ir::{self, Method};

/// Wraps the evaluator's work. It must do that work, and draw no random numbers, so that a seed keeps its text.
pub(crate) trait Observer: Send + Sync {
    /// Runs a method.
    fn method(&self, m: &mut Machine<'_>, attempt: &Attempt<'_>, k: Next<'_>) -> Flow;

    /// Runs a call that the runtime makes, as it does every top-level one.
    fn call(&self, m: &mut Machine<'_>, goal: Solver<'_>, k: Next<'_>) -> Flow {
        goal(m, k)
    }

    /// Runs work that belongs to the built-in with this function name. That of a loop leaves out a literal body.
    fn within(&self, m: &mut Machine<'_>, _function: &str, goal: Solver<'_>, k: Next<'_>) -> Flow {
        goal(m, k)
    }

    /// Whether even a method with one solution should stay open until its task moves on. That takes more stack.
    fn sees_backtracking(&self) -> bool {
        false
    }
}

/// A method that is about to be tried.
pub(crate) struct Attempt<'a> {
    pub method: &'a Method,
    pub arguments: &'a [Term],
    frame: &'a Frame<'a>,
    goals: &'a [ir::Goal],
}

impl Attempt<'_> {
    pub fn match_head(&self, m: &mut Machine<'_>) -> Flow {
        self.frame.run(m, &self.goals[..self.method.head_length], &mut done)
    }

    pub fn run_body(&self, m: &mut Machine<'_>, k: Next<'_>) -> Flow {
        self.frame.run(m, &self.goals[self.method.head_length..], k)
    }

    /// Whether the body stops short of its last call, which is the next turn of a loop.
    pub fn loops(&self) -> bool {
        self.goals.len() < self.method.goals.len()
    }
}

pub(crate) type Watching = Option<Arc<dyn Observer>>;

impl Evaluator {
    /// Runs all the goals of a method, or all but a last call that loops.
    #[inline]
    pub(super) fn attempt(
        &self,
        m: &mut Machine<'_>,
        method: &Method,
        arguments: &[Term],
        (frame, goals): (&Frame<'_>, &[ir::Goal]),
        k: Next<'_>,
    ) -> Flow {
        match &self.observer {
            None => frame.run(m, goals, k),
            Some(observer) => observer.method(m, &Attempt { method, arguments, frame, goals }, k),
        }
    }

    #[inline]
    pub(super) fn within(
        &self,
        m: &mut Machine<'_>,
        function: &str,
        mut goal: impl FnMut(&mut Machine<'_>, Next<'_>) -> Flow,
        k: Next<'_>,
    ) -> Flow {
        match &self.observer {
            None => goal(m, k),
            Some(observer) => observer.within(m, function, &mut goal, k),
        }
    }
}

impl Optimizations {
    /// Those under which every method runs as code, so that an observer misses none.
    pub fn observable() -> Self {
        Self { tables: false, scans: false, ..Self::default() }
    }

    /// The same, but even a method that cannot match is tried, unless its task is random or long.
    pub fn traceable() -> Self {
        Self { method_selection: false, ..Self::observable() }
    }
}
