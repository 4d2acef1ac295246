//! Programs that have passed every check.

use std::sync::Arc;

use step_runtime::internal::Traits;

use super::calls::CallError;
use crate::back::evaluator;
use crate::common::text::Sources;
use crate::ir;

/// A program in Step or BotL, ready for either back end.
#[derive(Clone, Debug)]
pub struct Checked {
    pub(crate) program: Arc<ir::Program>,
    pub(crate) sources: Arc<Sources>,
    pub(super) calls: Vec<Result<String, CallError>>,
    pub(super) are_queries: bool,
}

/// A program in Steps.
#[cfg(feature = "steps")]
#[cfg_attr(not(feature = "codegen"), allow(dead_code))]
#[derive(Debug)]
pub struct Building {
    pub(super) program: ir::building::ast::Program,
    pub(super) sources: Arc<Sources>,
}

impl Checked {
    /// The program for the evaluator to run.
    pub fn to_program(&self) -> Arc<step_runtime::internal::Executable> {
        Arc::new(evaluator::load(&self.program))
    }

    /// The `[main]` tasks that take no arguments.
    pub fn main_tasks(&self) -> Vec<String> {
        let is_main =
            |task: &&ir::Task| task.arity == 0 && task.signature.as_ref().is_some_and(|signature| signature.is_main);
        self.program.tasks.iter().filter(is_main).map(|task| self.program.pool.spelling(task.name).to_owned()).collect()
    }

    /// Whether the task of this name gives one solution at most.
    pub fn stops_at_first_solution(&self, name: &str) -> bool {
        let task = self
            .program
            .tasks
            .iter()
            .find(|task| task.signature.is_some() && self.program.pool.spelling(task.name) == name);
        task.is_some_and(|task| !task.traits.has(Traits::RETRIABLE) && task.facts.is_none())
    }

    /// For each body given with [`Builder::call`](crate::Builder::call), the name of its task.
    pub fn calls(&self) -> &[Result<String, CallError>] {
        &self.calls
    }

    /// Whether the program is all BotL, so that its calls are queries.
    pub fn takes_queries(&self) -> bool {
        self.are_queries
    }
}
