//! Plans the tasks that try their methods one after another: which are tried, how each ends, and what follows a failure.

use step_runtime::internal::{Commit, Exhaustion};

use super::failure::Failure;
use super::optimizations::Optimizations;
use super::{loops, switches, tables};
use crate::ir::{
    Attempt, Body, Dispatch, Ending, InOrder, Looping, Method, Methods, Order, Program, Retry, Switch, Task, TaskId,
};

pub(super) fn plan_attempts(program: &mut Program, optimizations: Optimizations) {
    let plans: Vec<(TaskId, InOrder)> = program
        .method_lists()
        .filter(|(_, _, methods)| matches!(methods.dispatch, Dispatch::InOrder(_)))
        .map(|(id, task, methods)| {
            let order = order_of(methods);
            (id, Planner { program, id, task, methods: &methods.list, order, optimizations }.plan())
        })
        .collect();
    for (id, plan) in plans {
        if let Body::Methods(methods) = &mut program.tasks[id as usize].body {
            methods.dispatch = Dispatch::InOrder(plan);
        }
    }
}

fn order_of(methods: &Methods) -> Order {
    match tables::weights(methods) {
        _ if !methods.random || methods.list.len() <= 1 => Order::Written,
        weights if weights.is_empty() => Order::Random,
        weights => Order::Weighted(weights),
    }
}

/// A task whose commit depends on the state has a table if it has several methods, so none of those is planned here.
struct Planner<'p> {
    program: &'p Program,
    id: TaskId,
    task: &'p Task,
    methods: &'p [Method],
    order: Order,
    optimizations: Optimizations,
}

impl Planner<'_> {
    fn plan(self) -> InOrder {
        let endings: Vec<Ending> = (0..self.methods.len()).map(|place| self.ending(place)).collect();
        let failure = Failure { program: self.program, may_parse: self.task.may_parse };
        let switches = self.switches(&endings);
        let attempt = |(method, ending): (&Method, Ending)| Attempt {
            ending,
            retry: Retry::Always,
            needs_undo: true,
            sure_from: failure.sure_from(&method.goals),
        };
        let mut attempts: Vec<Attempt> = self.methods.iter().zip(endings).map(attempt).collect();
        for (place, attempt) in attempts.iter_mut().enumerate() {
            attempt.retry = self.retry(place, *attempt, &switches);
            attempt.needs_undo = self.needs_undo(&self.methods[place], *attempt);
        }
        // Where a call does not commit, running out is still no error once it has succeeded.
        let to_excuse_running_out = self.task.searches && self.task.exhaustion != Exhaustion::Fail && !self.commits();
        let notes_success = to_excuse_running_out || attempts.iter().any(|it| it.retry == Retry::UnlessSucceeded);
        let has_sieve = !self.is_ordered() && self.optimizations.method_selection;
        let sieve = if has_sieve {
            switches::sieve(&self.program.pool, self.methods, self.task.arity.into())
        } else {
            Vec::new()
        };
        InOrder { order: self.order, switches, sieve, attempts, notes_success }
    }

    fn switches(&self, endings: &[Ending]) -> Vec<Switch> {
        let (pool, arity) = (&self.program.pool, self.task.arity.into());
        if !self.is_ordered() {
            return switches::for_draw(pool, self.methods, arity);
        }
        let first_loop = endings.iter().position(|ending| *ending == Ending::Again(Looping::IfLastCandidate));
        let obstacles = first_loop.map_or(&[][..], |place| &self.methods[place + 1..]);
        if self.optimizations.method_selection {
            switches::choose(pool, self.methods, arity, obstacles)
        } else {
            Vec::new()
        }
    }

    fn ending(&self, place: usize) -> Ending {
        let (method, later) = (&self.methods[place], &self.methods[place + 1..]);
        let Optimizations { loops, method_selection, returning_methods, .. } = self.optimizations;
        if loops
            && self.is_ordered()
            && let Some(looping) = loops::looping(self.program, self.id, method, later, method_selection)
        {
            return Ending::Again(looping);
        }
        // A cut has to see the failure of all that follows it, the continuation included.
        let stays_open =
            !returning_methods || method.cuts || method.goals.iter().any(|goal| self.program.searches(goal));
        if self.task.searches && stays_open { Ending::Continue } else { Ending::Return }
    }

    fn retry(&self, place: usize, Attempt { ending, sure_from, .. }: Attempt, switches: &[Switch]) -> Retry {
        let (method, stops_at_success) = (&self.methods[place], self.commits() || !self.task.searches);
        let is_last = self.is_ordered()
            && (place + 1 == self.methods.len() || switches::leaves_no_later(switches, method, place));
        if !method.cuts && (is_last && self.task.exhaustion == Exhaustion::Fail || stops_at_success && sure_from == 0) {
            Retry::Never
        } else if method.cuts {
            Retry::UnlessCut
        } else if !self.commits() || !self.task.searches {
            Retry::Always
        } else if ending == Ending::Return {
            Retry::UnlessReturned
        } else {
            Retry::UnlessSucceeded
        }
    }

    fn needs_undo(&self, method: &Method, Attempt { ending, retry, sure_from, .. }: Attempt) -> bool {
        let tried = match (retry, ending) {
            (Retry::Never, _) => return false,
            (Retry::UnlessCut, _) => return true,
            (_, Ending::Again(Looping::Always)) => sure_from.min(method.goals.len() - 1),
            (Retry::Always, _) if self.task.searches => return true,
            _ => sure_from,
        };
        !(self.optimizations.clean_failures && self.program.fail_cleanly(method, &method.goals[..tried]))
    }

    fn is_ordered(&self) -> bool {
        matches!(self.order, Order::Written)
    }

    fn commits(&self) -> bool {
        self.task.commit != Commit::Never
    }
}
