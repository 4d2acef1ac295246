//! Calls a task, by carrying out its plan.

use std::cell::Cell;

use step_runtime::internal::{self as rt, Exhaustion, FAIL, Flow, Machine, Next, Term, Traced, done, inline};

use super::definition::Evaluator;
use super::room::with_room;
use crate::ir::builtins::Builtin;
use crate::ir::{
    Attempt, Body, Dispatch, Ending, Goal, GoalKind, InOrder, Looping, Method, MethodTable, Methods, Retry, Task,
    TaskId,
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
        if !rt::try_charge_call(m) {
            return rt::reenter(m, term, arguments, k);
        }
        with_room(m, arguments.len(), |m, resolved| {
            resolved.iter_mut().zip(arguments).for_each(|(place, &argument)| *place = m.resolve(argument));
            let callee = Callee { term, task, methods };
            match &methods.dispatch {
                Dispatch::InOrder(plan) if plan.notes_success => {
                    let succeeded = Cell::new(false);
                    self.in_order(m, &callee, plan, resolved, Some(&succeeded), &mut rt::noting_success(&succeeded, k))
                }
                Dispatch::InOrder(plan) => self.in_order(m, &callee, plan, resolved, None, k),
                Dispatch::Table(table) => self.through_table(m, &callee, table, resolved, k),
                Dispatch::Draw(table) => self.single_draw(m, methods, table),
            }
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
        count_call(m, methods);
        let run = |m: &mut Machine<'_>, number: usize, k: Next<'_>| {
            self.method(m, &methods.list[table.with_code[number]], arguments, k)
        };
        if task.searches {
            rt::call_table(m, term, table.number, arguments, &mut |m, number, k| run(m, number, k), k)
        } else {
            rt::call_table_once(m, term, table.number, arguments, &mut |m, number| run(m, number, &mut done))
        }
    }

    fn single_draw(&self, m: &mut Machine<'_>, methods: &Methods, table: &MethodTable) -> Flow {
        count_call(m, methods);
        if table.with_code.is_empty() {
            rt::say_any(m, table.number);
            return Ok(());
        }
        let method = &methods.list[rt::draw_row(m, table.number)];
        self.method(m, method, &[], &mut done).at(m, method.site, [])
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
            count_call(m, methods);
            let (mark, mut candidates) = (m.mark(), plan.candidates(arguments));
            while let Some(place) = candidates.pop_first() {
                let (method, Attempt { ending, retry }) = (&methods.list[place], plan.attempts[place]);
                let mut has_returned = false;
                let flow = match ending {
                    Ending::Again(looping) if looping == Looping::Always || candidates.is_empty() => {
                        match self.next_arguments(m, method, arguments).and_then(|()| rt::charge_call(m)).at(
                            m,
                            method.site,
                            &*arguments,
                        ) {
                            Ok(()) => continue 'call,
                            stop => stop,
                        }
                    }
                    Ending::Continue | Ending::Again(_) if task.searches => {
                        self.method(m, method, arguments, k).at_before(m, method.site, &*arguments, k)
                    }
                    _ => {
                        let flow = self.method(m, method, arguments, &mut done).at(m, method.site, &*arguments);
                        has_returned = flow.is_ok();
                        if task.searches { inline::then(m, flow, k) } else { flow }
                    }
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
                inline::undo(m, mark);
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

fn count_call(m: &mut Machine<'_>, methods: &Methods) {
    if let Some(slot) = methods.call_count {
        rt::advance_counter(m, slot);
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
