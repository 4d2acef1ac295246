//! Calls a task, by carrying out its plan.

use std::cell::Cell;

use step_runtime::internal::{self as rt, Exhaustion, FAIL, Flow, Machine, Next, Stop, Term, done, inline};

use super::definition::Evaluator;
use super::room::with_room;
use crate::ir::builtins::Builtin;
use crate::ir::{
    Attempt, Body, Dispatch, Ending, Goal, GoalKind, InOrder, Looping, Method, MethodTable, Methods, Order, Retry,
    Task, TaskId,
};

/// A task that has methods.
#[derive(Clone, Copy)]
struct Callee<'p> {
    term: Term,
    task: &'p Task,
    methods: &'p Methods,
}

impl Evaluator {
    /// A task that does not search must be given `done`, and so returns on success.
    pub(super) fn task(&self, m: &mut Machine<'_>, id: TaskId, arguments: &[Term], k: Next<'_>) -> Flow {
        let (task, term) = (self.program.task(id), Term::task(id));
        let methods = match &task.body {
            Body::Methods(methods) => methods,
            Body::Facts => return rt::consult_facts(m, term, arguments, k),
            Body::Builtin(builtin) => return self.builtin(m, builtin, arguments, k),
            _ => {
                return match self.primitives.get(&id) {
                    Some(primitive) => primitive(m, term, arguments, k),
                    None => rt::ask_host(m, term, arguments, k),
                };
            }
        };
        let callee = Callee { term, task, methods };
        let plan = match &methods.dispatch {
            Dispatch::InOrder(plan) => plan,
            Dispatch::Table(table) => return self.through_table(m, &callee, table, arguments, k),
        };
        if !rt::try_charge_call(m) {
            return rt::reenter(m, term, arguments, k);
        }
        with_room(m, arguments.len(), |m, resolved| {
            resolved.iter_mut().zip(arguments).for_each(|(place, &argument)| *place = m.resolve(argument));
            if !plan.notes_success {
                return self.in_order(m, &callee, plan, resolved, None, k);
            }
            let succeeded = Cell::new(false);
            self.in_order(m, &callee, plan, resolved, Some(&succeeded), &mut rt::noting_success(&succeeded, k))
        })
    }

    #[inline]
    pub(super) fn builtin(&self, m: &mut Machine<'_>, builtin: &Builtin, arguments: &[Term], k: Next<'_>) -> Flow {
        self.within(m, builtin.function, |m, k| rt::run_code(m, builtin.code, arguments, k).unwrap_or(FAIL), k)
    }

    fn through_table(
        &self,
        m: &mut Machine<'_>,
        callee: &Callee<'_>,
        table: &MethodTable,
        arguments: &[Term],
        k: Next<'_>,
    ) -> Flow {
        let Callee { term, task, methods } = *callee;
        let run: rt::Methods<'_> =
            &|m, number, arguments, k| self.method(m, &methods.list[table.with_code[number]], arguments, k);
        with_room(m, arguments.len(), |m, copies| {
            copies.copy_from_slice(arguments);
            if task.searches {
                rt::search_table(m, term, copies, run, k)
            } else {
                rt::first_in_table(m, term, copies, run)
            }
        })
    }

    fn in_order(
        &self,
        m: &mut Machine<'_>,
        callee: &Callee<'_>,
        plan: &InOrder,
        arguments: &mut [Term],
        succeeded: Option<&Cell<bool>>,
        k: Next<'_>,
    ) -> Flow {
        let Callee { term, task, methods } = *callee;
        let has_succeeded = || succeeded.is_some_and(Cell::get);
        'call: loop {
            methods.call_count.into_iter().for_each(|slot| _ = rt::advance_counter(m, slot));
            let (mark, mut candidates) = (m.mark(), plan.let_through(&plan.switches, m, arguments));
            let viable = plan.let_through(&plan.sieve, m, arguments);
            let mut few = <rt::Few>::among(if matches!(plan.order, Order::Random) { candidates.0 } else { 0 });
            while let Some(place) = match &plan.order {
                Order::Written => rt::take_first(&mut candidates.0),
                Order::Random => few.draw(m).map(|place| place as u32),
                Order::Weighted(weights) => rt::take_weighted(m, &mut candidates.0, weights),
            } {
                if !viable.contains(place as usize) {
                    continue;
                }
                let (method, Attempt { ending, retry, needs_undo, .. }) =
                    (&methods.list[place as usize], plan.attempts[place as usize]);
                let mut has_returned = false;
                let flow = match ending {
                    Ending::Again(looping) if looping == Looping::Always || candidates.is_empty() => {
                        match self.next_arguments(m, method, arguments).and_then(|()| rt::charge_call(m)) {
                            Ok(()) => continue 'call,
                            Err(Stop::Error) => rt::trace(m, method.site, arguments),
                            FAIL => FAIL,
                        }
                    }
                    Ending::Continue | Ending::Again(_) if task.searches => {
                        match self.method(m, method, arguments, k) {
                            Err(Stop::Error) => rt::trace_before(m, method.site, arguments, k),
                            flow => flow,
                        }
                    }
                    _ => match self.method(m, method, arguments, &mut done) {
                        Err(Stop::Error) => rt::trace(m, method.site, arguments),
                        Ok(()) if task.searches => {
                            has_returned = true;
                            inline::succeed(m, k)
                        }
                        flow => flow,
                    },
                };
                let goes_on = flow == FAIL
                    && match retry {
                        Retry::Always => true,
                        Retry::UnlessReturned => !has_returned,
                        Retry::UnlessSucceeded => !has_succeeded(),
                        Retry::UnlessCut => !rt::was_cut(m),
                        Retry::Never => false,
                    };
                if !goes_on {
                    return flow;
                }
                if needs_undo {
                    inline::undo(m, mark);
                }
            }
            let just_fails = task.exhaustion == Exhaustion::Fail || has_succeeded();
            return if just_fails { FAIL } else { rt::call_failed(m, term, arguments) };
        }
    }

    #[inline]
    fn method(&self, m: &mut Machine<'_>, method: &Method, arguments: &[Term], k: Next<'_>) -> Flow {
        with_room(m, method.locals.len(), |m, locals| {
            locals[..arguments.len()].copy_from_slice(arguments);
            self.attempt(m, method, arguments, (&self.frame(locals), &method.goals), k)
        })
    }

    /// Runs a method up to its last call, and replaces the arguments with that call's.
    fn next_arguments(&self, m: &mut Machine<'_>, method: &Method, arguments: &mut [Term]) -> Flow {
        let [before @ .., Goal { kind: GoalKind::Call(_, next), .. }] = method.goals.as_slice() else { return FAIL };
        with_room(m, method.locals.len(), |m, locals| {
            locals[..arguments.len()].copy_from_slice(arguments);
            let frame = self.frame(locals);
            self.attempt(m, method, arguments, (&frame, before), &mut done)?;
            arguments.iter_mut().zip(next).for_each(|(place, &operand)| *place = m.resolve(frame.get(operand)));
            Ok(())
        })
    }
}

impl rt::Evaluator for Evaluator {
    fn call(&self, m: &mut Machine<'_>, task: u32, arguments: &[Term], k: Next<'_>) -> Flow {
        match &self.observer {
            None => self.any_task(m, task, arguments, k),
            Some(observer) => observer.call(m, &mut |m, k| self.any_task(m, task, arguments, k), k),
        }
    }
}

impl Evaluator {
    /// Calls `k` on success, whether or not the task searches.
    #[inline]
    fn any_task(&self, m: &mut Machine<'_>, task: u32, arguments: &[Term], k: Next<'_>) -> Flow {
        if self.program.task(task).searches {
            return self.task(m, task, arguments, k);
        }
        self.task(m, task, arguments, &mut rt::done)?;
        rt::succeed(m, k)
    }
}
