//! Finds the tasks and goals that may fail without ever having succeeded. An error is not a failure.

use step_runtime::internal::Exhaustion;

use super::call_graph::CallGraph;
use crate::ir::builtins::Form;
use crate::ir::{Action, BlockKind, Goal, GoalKind, Pattern, Program, Task, TaskId, Value};

/// Failing takes a finite number of steps, so a task is taken not to fail until something shows that it can.
pub(super) fn infer(program: &mut Program) {
    let callers = CallGraph::of(program).callers;
    program.tasks.iter_mut().for_each(|task| task.can_fail = false);
    let mut pending: Vec<TaskId> = (0..program.tasks.len() as TaskId).collect();
    while let Some(id) = pending.pop() {
        if !program.task(id).can_fail && may_run_out(program, program.task(id)) {
            program.tasks[id as usize].can_fail = true;
            pending.extend(&callers[id as usize]);
        }
    }
}

fn may_run_out(program: &Program, task: &Task) -> bool {
    // A remembered function can fail on a stored value, whatever its annotations.
    let Some(methods) = task.methods() else { return true };
    let failure = Failure { program, may_parse: task.may_parse };
    task.exhaustion != Exhaustion::Error
        && (methods.table().is_some() || failure.of_choice(methods.list.iter().map(|method| &*method.goals)))
}

/// Asks about the goals of one task.
#[derive(Clone, Copy)]
pub(super) struct Failure<'p> {
    pub program: &'p Program,
    pub may_parse: bool,
}

impl Failure<'_> {
    pub fn of_body(self, goals: &[Goal]) -> bool {
        self.sure_from(goals) > 0
    }

    /// The place just after the last goal that can fail.
    pub fn sure_from(self, goals: &[Goal]) -> usize {
        (0..goals.len()).rfind(|&place| self.of_goal(&goals[place], goals.get(place + 1))).map_or(0, |last| last + 1)
    }

    fn of_choice<'g>(self, mut alternatives: impl Iterator<Item = &'g [Goal]>) -> bool {
        let outcome = |goals: &[Goal]| match (self.sure_from(goals), goals.iter().position(Goal::is_cut)) {
            (0, _) => Some(false),
            (sure, Some(cut)) if sure > cut => Some(true),
            _ => None,
        };
        alternatives.find_map(outcome).unwrap_or(true)
    }

    fn of_goal(self, goal: &Goal, next: Option<&Goal>) -> bool {
        // Only a built-in that is sure to bind its new variable has that resolved straight after.
        let gives_output = || next.is_some_and(|next| matches!(next.kind, GoalKind::Let(_, Value::Resolved(_))));
        match &goal.kind {
            GoalKind::Let(..) | GoalKind::Match(_, Pattern::FreshCons, _) | GoalKind::Block(BlockKind::EachRow, _) => {
                false
            }
            GoalKind::Act(Action::Say(_) | Action::Conjugate(..), _) => self.may_parse,
            GoalKind::Act(action, _) => matches!(
                action,
                Action::Unify
                    | Action::UnifyFeatures
                    | Action::Different
                    | Action::Compare(_)
                    | Action::RemoveNext(_)
                    | Action::Cool(..)
                    | Action::RequireSet(_)
                    | Action::HasFact(_)
            ),
            GoalKind::Builtin(builtin, _) if matches!(builtin.form, Form::Prints) => self.may_parse,
            GoalKind::Builtin(builtin, _) => {
                !matches!(builtin.function, "pass" | "log" | "throw" | "bail_out") && !gives_output()
            }
            GoalKind::Call(task, _) => self.program.task(*task).can_fail,
            GoalKind::Block(BlockKind::FirstOf | BlockKind::Cases | BlockKind::Reordered(_), branches) => {
                self.of_choice(branches.iter().map(Vec::as_slice))
            }
            GoalKind::Block(BlockKind::Once | BlockKind::IfBinary(_) | BlockKind::IfNoFacts(_), bodies) => {
                bodies.iter().any(|body| self.of_body(body))
            }
            GoalKind::Higher(higher, _, bodies) => match higher.function {
                "goals::for_each" | "goals::exactly_once" => false,
                "goals::do_all" | "goals::accumulate_output_with_separators" => self.may_parse,
                "goals::maximal" | "goals::minimal" => self.of_body(&bodies[0]),
                _ => !gives_output(),
            },
            _ => true,
        }
    }
}
