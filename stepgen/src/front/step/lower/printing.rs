//! Finds the statements that may print, so that logic pays nothing for the spacing of prose.

use super::context::Lowering;
use crate::front::step::ast::{Call, Statement, StatementKind, Term};
use crate::front::step::scope::{Meaning, Scope};
use crate::ir::ExternKind;

impl Lowering<'_> {
    pub fn may_print(&self, statement: &Statement) -> bool {
        let tasks = self.printing_tasks.get_or_init(|| printing_tasks(self.scope));
        prints(self.scope, statement, &mut |task| tasks[task])
    }
}

fn printing_tasks(scope: &Scope<'_>) -> Vec<bool> {
    let (mut callers, mut pending) = (vec![Vec::new(); scope.tasks.len()], Vec::new());
    for (number, task) in scope.tasks.iter().enumerate() {
        let note = &mut |callee: usize| {
            callers[callee].push(number);
            false
        };
        let by_itself = task.methods.iter().any(|(method, _)| {
            method.guards.iter().any(|guard| call_prints(scope, guard, note))
                || method.body.iter().any(|it| prints(scope, it, note))
        });
        // Another language gives methods to the tasks that it offers, which are named `name/arity`.
        let is_unknown = task.meta.is_some() || task.external == Some(ExternKind::Text) || task.name.text.contains('/');
        pending.extend((by_itself || is_unknown).then_some(number));
    }
    let mut printing = vec![false; scope.tasks.len()];
    while let Some(task) = pending.pop() {
        if !std::mem::replace(&mut printing[task], true) {
            pending.append(&mut callers[task]);
        }
    }
    printing
}

fn prints(scope: &Scope<'_>, statement: &Statement, task_prints: &mut dyn FnMut(usize) -> bool) -> bool {
    match &statement.kind {
        StatementKind::Text(_) | StatementKind::Substitution(..) | StatementKind::Hole(_) => true,
        StatementKind::Call(call) => call_prints(scope, call, task_prints),
        StatementKind::Block(_, branches) => branches.iter().flatten().any(|it| prints(scope, it, task_prints)),
        StatementKind::Case(_, branches) => branches.iter().any(|(test, body)| {
            test.iter().any(|test| call_prints(scope, test, task_prints))
                || body.iter().any(|it| prints(scope, it, task_prints))
        }),
        _ => false,
    }
}

fn call_prints(scope: &Scope<'_>, call: &Call, task_prints: &mut dyn FnMut(usize) -> bool) -> bool {
    goal_prints(scope, &call.task, &call.arguments, task_prints)
}

fn goal_prints(scope: &Scope<'_>, task: &Term, arguments: &[Term], task_prints: &mut dyn FnMut(usize) -> bool) -> bool {
    match task.global().and_then(|name| scope.fixed_meaning(name)) {
        Some(Meaning::Task(task)) => task_prints(task),
        Some(Meaning::Builtin(builtin)) if builtin.may_print() => {
            let goals = &arguments[builtin.goal_positions(arguments.len())];
            let may_print = |goal: &Term| {
                goal.goal().is_none_or(|(task, arguments)| goal_prints(scope, task, arguments, task_prints))
            };
            goals.is_empty()
                || builtin.appends()
                || builtin.name == "AccumulateOutputWithSeparators"
                || goals.iter().any(may_print)
        }
        Some(Meaning::Builtin(_)) => false,
        _ => true,
    }
}
