//! Plans the tasks that try their methods one after another: which are tried, how each ends, and what follows a failure.

use step_runtime::internal::{Commit, Exhaustion};

use super::determinism::can_fail;
use super::optimizations::Optimizations;
use super::{loops, switches};
use crate::ir::{Attempt, Body, Dispatch, Ending, InOrder, Looping, Method, Program, Retry, Task, TaskId};

pub(super) fn plan_attempts(program: &mut Program, optimizations: Optimizations) {
    let plans: Vec<(TaskId, InOrder)> = program
        .method_lists()
        .filter(|(_, _, methods)| matches!(methods.dispatch, Dispatch::InOrder(_)))
        .map(|(id, task, methods)| (id, Planner { program, id, task, methods: &methods.list, optimizations }.plan()))
        .collect();
    for (id, plan) in plans {
        if let Body::Methods(methods) = &mut program.tasks[id as usize].body {
            methods.dispatch = Dispatch::InOrder(plan);
        }
    }
}

/// A task whose commit depends on the state has a table if it has several methods, so none of those is planned here.
struct Planner<'p> {
    program: &'p Program,
    id: TaskId,
    task: &'p Task,
    methods: &'p [Method],
    optimizations: Optimizations,
}

impl Planner<'_> {
    fn plan(&self) -> InOrder {
        let endings: Vec<Ending> = (0..self.methods.len()).map(|place| self.ending(place)).collect();
        let notes_success = self.notes_success(&endings);
        let attempt = |(place, &ending)| Attempt { ending, retry: self.retry(place, ending, notes_success) };
        let attempts = endings.iter().enumerate().map(attempt).collect();

        let first_loop = endings.iter().position(|ending| *ending == Ending::Again(Looping::IfLastCandidate));
        let obstacles = first_loop.map_or(&[][..], |place| &self.methods[place + 1..]);
        let switches = if self.optimizations.method_selection {
            switches::choose(self.methods, self.task.arity.into(), obstacles)
        } else {
            Vec::new()
        };
        InOrder { switches, attempts, notes_success }
    }

    fn ending(&self, place: usize) -> Ending {
        let (method, later) = (&self.methods[place], &self.methods[place + 1..]);
        let Optimizations { loops, method_selection, returning_methods, .. } = self.optimizations;
        if loops && let Some(looping) = loops::looping(self.program, self.id, method, later, method_selection) {
            return Ending::Again(looping);
        }
        // A cut has to see the failure of all that follows it, the continuation included.
        let stays_open =
            !returning_methods || method.cuts || method.goals.iter().any(|goal| self.program.searches(goal));
        if self.task.searches && stays_open { Ending::Continue } else { Ending::Return }
    }

    /// A method that returns shows its success by returning. Only where that is not enough does the call keep a note.
    fn notes_success(&self, endings: &[Ending]) -> bool {
        let any_continues = |endings: &[Ending]| endings.contains(&Ending::Continue);
        let all_but_last = endings.split_last().map_or(&[][..], |(_, others)| others);
        let to_commit = self.commits() && any_continues(all_but_last);
        let to_excuse_running_out =
            self.task.exhaustion != Exhaustion::Fail && (!self.commits() || any_continues(endings));
        self.task.searches && (to_commit || to_excuse_running_out)
    }

    fn retry(&self, place: usize, ending: Ending, notes_success: bool) -> Retry {
        let method = &self.methods[place];
        let cannot_fail = || !self.task.searches && !can_fail(self.program, &method.goals);
        if place + 1 == self.methods.len() && (self.task.exhaustion == Exhaustion::Fail || cannot_fail()) {
            Retry::Never
        } else if self.commits() && self.task.searches && ending == Ending::Return {
            Retry::UnlessReturned
        } else if self.commits() && notes_success {
            Retry::UnlessSucceeded
        } else if method.cuts {
            Retry::UnlessCut
        } else {
            Retry::Always
        }
    }

    fn commits(&self) -> bool {
        self.task.commit != Commit::Never
    }
}
