//! Finds the tasks that leave no choice point.

use step_runtime::internal::{Commit, Exhaustion};

use super::optimizations::Optimizations;
use crate::ir::builtins::Form;
use crate::ir::{Action, Body, Goal, GoalKind, Program, TaskId};

/// A task searches if it has a choice of its own, or if a callee's choice points escape it. Not being retriable is
/// not enough to be direct, since committing to a method cuts nothing inside it.
pub(super) fn infer(program: &mut Program, optimizations: Optimizations) {
    let mut callers: Vec<Vec<TaskId>> = vec![Vec::new(); program.tasks.len()];
    let mut pending = Vec::new();
    for (id, task) in (0..).zip(&program.tasks) {
        let searches = match &task.body {
            Body::Facts => true,
            Body::Builtin(builtin) => builtin.searches(),
            Body::Extern(external) => external.kind.searches(),
            Body::Methods(methods) => {
                let mut note_caller = |callee: TaskId| {
                    callers[callee as usize].push(id);
                    false
                };
                !optimizations.direct_style
                    || task.commit != Commit::OnSuccess && methods.list.iter().rev().skip(1).any(|method| !method.cuts)
                    || methods.list.iter().flat_map(|method| &method.goals).any(|goal| goal.searches(&mut note_caller))
            }
        };
        pending.extend(searches.then_some(id));
    }
    program.tasks.iter_mut().for_each(|task| task.searches = false);
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut program.tasks[id as usize].searches, true) {
            pending.append(&mut callers[id as usize]);
        }
    }
}

/// Whether a body may fail without ever having succeeded. An error is not a failure.
pub(super) fn can_fail(program: &Program, goals: &[Goal]) -> bool {
    goals.iter().any(|goal| match &goal.kind {
        GoalKind::Let(..) => false,
        GoalKind::Act(Action::Say(_) | Action::Conjugate(..), _) => program.parses,
        GoalKind::Act(action, _) => matches!(
            action,
            Action::Unify
                | Action::Different
                | Action::Compare(_)
                | Action::RemoveNext(_)
                | Action::Cool(..)
                | Action::RequireSet(_)
        ),
        GoalKind::Builtin(builtin, _) => program.parses || !matches!(builtin.form, Form::Prints),
        // A remembered function can fail on a stored value, whatever its annotations.
        GoalKind::Call(task, _) => {
            program.task(*task).exhaustion != Exhaustion::Error || program.task(*task).methods().is_none()
        }
        _ => true,
    })
}
