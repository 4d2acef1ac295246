//! The points at which a tool can watch the evaluator. With no observer, each costs one test of a pointer.

use step_runtime::internal::{Flow, Machine, Next, Term, done};

use super::definition::{Evaluator, Frame, MethodRun};
use crate::analysis::plan::Optimizations;
use crate::ir::{self, Method};

impl MethodRun<'_> {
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
            Some(observer) => observer.method(m, &MethodRun { method, arguments, frame, goals }, k),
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
        Self {
            tables: false,
            scans: false,
            modes: false,
            outputs: false,
            first_solutions: false,
            busy_code: false,
            single_answers: false,
            feature_patterns: false,
            unchanged_predicates: false,
            ..Self::default()
        }
    }

    /// The same, but even a method that cannot match is tried, unless its task is random or long, and each stays open
    /// until its task moves on.
    pub fn traceable() -> Self {
        Self { method_selection: false, returning_methods: false, ..Self::observable() }
    }
}
