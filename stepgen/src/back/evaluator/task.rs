//! Calls a task: picks its methods, and judges what it means when they run out.

use std::cell::Cell;

use step_runtime::internal::{
    self as rt, FAIL, Flow, Machine, Next, Term, Traced, done, inline, noting_success, selector,
};

use super::{Evaluator, with_room};
use crate::ir::builtins::Builtin;
use crate::ir::{Body, Dispatch, Goal, GoalKind, Method, Methods, Task, TaskId};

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
            match methods.dispatch {
                Dispatch::InOrder if task.is_fallible() && task.is_retriable() || !task.searches => {
                    self.in_order(m, id, resolved, None, k)
                }
                Dispatch::InOrder => {
                    let succeeded = Cell::new(false);
                    self.in_order(m, id, resolved, Some(&succeeded), &mut noting_success(&succeeded, k))
                }
                Dispatch::Table(table) | Dispatch::Draw(table) => {
                    self.through_table(m, id, methods, table, resolved, k)
                }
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
        id: TaskId,
        methods: &Methods,
        table: u32,
        arguments: &[Term],
        k: Next<'_>,
    ) -> Flow {
        count_call(m, methods);
        let method = |number: usize| &methods.list[self.code[id as usize][number].0];
        if self.program.task(id).searches {
            rt::call_table(
                m,
                Term::task(id),
                table,
                arguments,
                &mut |m, number, k| self.method(m, method(number), arguments, k),
                k,
            )
        } else {
            rt::call_table_once(m, Term::task(id), table, arguments, &mut |m, number| {
                self.method(m, method(number), arguments, &mut done)
            })
        }
    }

    fn in_order(
        &self,
        m: &mut Machine<'_>,
        id: TaskId,
        arguments: &mut [Term],
        succeeded: Option<&Cell<bool>>,
        k: Next<'_>,
    ) -> Flow {
        let task: &Task = self.program.task(id);
        let Some(methods) = task.methods() else { return FAIL };
        let has_succeeded = || succeeded.is_some_and(Cell::get);
        'call: loop {
            count_call(m, methods);
            let mark = m.mark();
            for (index, method) in methods.list.iter().enumerate() {
                if !may_match(method, arguments) {
                    continue;
                }
                let is_last_chance = || {
                    !task.is_fallible() || !methods.list[index + 1..].iter().any(|later| may_match(later, arguments))
                };
                let flow = if method.loops && is_last_chance() {
                    match self.next_arguments(m, method, arguments).and_then(|()| rt::charge_call(m)).at(m, method.site)
                    {
                        Ok(()) => continue 'call,
                        stop => stop,
                    }
                } else if task.searches && self.code[id as usize][index].1 {
                    self.method(m, method, arguments, k).at_before(m, method.site, k)
                } else {
                    let flow = self.method(m, method, arguments, &mut done).at(m, method.site);
                    if task.searches { inline::then(m, flow, k) } else { flow }
                };
                if flow != FAIL || has_succeeded() && !task.is_retriable() || method.cuts && rt::was_cut(m) {
                    return flow;
                }
                inline::undo(m, mark);
            }
            return if task.is_fallible() || has_succeeded() {
                FAIL
            } else {
                rt::call_failed(m, Term::task(id), arguments)
            };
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

#[inline]
fn may_match(method: &Method, arguments: &[Term]) -> bool {
    let fits = |(&wanted, &argument): (&Term, &Term)| {
        wanted == Term::BLANK || argument.is_variable() || selector::of(argument) == wanted
    };
    method.shapes.iter().zip(arguments).all(fits)
}
