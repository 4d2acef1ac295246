//! Decides when each task's calls commit, and what it means when they run out.

use step_runtime::internal::{Commit, Exhaustion};

use crate::ir::Program;

/// A fluent is retriable and fallible whatever it was declared as, and `now` can make any task with a fact table one.
pub(super) fn decide(program: &mut Program) {
    for task in &mut program.tasks {
        task.may_parse = program.parses;
        let may_be_fluent = task.facts.is_some();
        task.commit = match (task.is_retriable(), may_be_fluent) {
            (true, _) => Commit::Never,
            (false, true) => Commit::OnSuccessUnlessFluent,
            (false, false) => Commit::OnSuccess,
        };
        task.exhaustion = match (task.is_fallible(), may_be_fluent) {
            (true, _) => Exhaustion::Fail,
            (false, true) => Exhaustion::ErrorUnlessFluent,
            (false, false) => Exhaustion::Error,
        };
    }
}
