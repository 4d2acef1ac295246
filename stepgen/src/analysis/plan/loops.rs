//! Finds the last calls that can take the place of the call that makes them.

use step_runtime::internal::{Commit, Exhaustion};

use super::switches::can_be_ruled_out;
use crate::ir::{Goal, GoalKind, Looping, Method, Program, TaskId};

/// A method with more goals than this is split across functions, and so cannot hand its arguments back to a loop.
const MOST_GOALS: usize = 100;
/// So is one with more operands than this, which would take up too much of one stack frame.
const MOST_OPERANDS: usize = 600;

/// When the last call of `method` loops, if it ever does. The `later` methods of its task follow it, and
/// `has_switches` says whether a call may rule any out.
pub(super) fn looping(
    program: &Program,
    id: TaskId,
    method: &Method,
    later: &[Method],
    has_switches: bool,
) -> Option<Looping> {
    let task = program.task(id);
    // Any other task that searches has to know afterwards whether the call ever succeeded.
    let forgets_outcome = !task.searches || task.commit == Commit::Never && task.exhaustion == Exhaustion::Fail;
    if !forgets_outcome || !ends_by_calling(program, method, id) {
        return None;
    }
    // Where running out is an error the last call cannot fail, so nothing would come back to a later method.
    if later.is_empty() || task.exhaustion == Exhaustion::Error {
        return Some(Looping::Always);
    }
    (has_switches && later.iter().all(|method| can_be_ruled_out(&program.pool, method)))
        .then_some(Looping::IfLastCandidate)
}

/// Whether a method calls `task` last, with nothing of its own left to come back to.
fn ends_by_calling(program: &Program, method: &Method, task: TaskId) -> bool {
    let [before @ .., Goal { kind: GoalKind::Call(callee, _), .. }] = method.goals.as_slice() else { return false };
    *callee == task && !method.cuts && fits_one_function(before) && !before.iter().any(|goal| program.searches(goal))
}

fn fits_one_function(goals: &[Goal]) -> bool {
    let (mut size, mut operands) = (0, 0);
    for goal in goals {
        goal.walk(&mut |goal| {
            size += 1;
            goal.each_operand(&mut |_| operands += 1);
        });
    }
    size <= MOST_GOALS && operands <= MOST_OPERANDS
}
