//! Leaves out of the call history the tasks that nothing can ask about.

use rustc_hash::FxHashSet;
use step_runtime::internal::{Tag, Term};

use crate::ir::builtins::Builtin;
use crate::ir::{Action, Body, GoalKind, Method, Operand, Program, Value};

/// If any question does not name its task, the game may pass any task for it, and all are kept.
pub(super) fn narrow(program: &mut Program) {
    let Some(asked) = tasks_asked_about(program) else { return };
    for methods in program.tasks.iter_mut().filter_map(|task| task.methods_mut()) {
        if methods.history.take_if(|&mut task| !asked.contains(&Term::task(task))).is_some() {
            for method in &mut methods.list {
                method.goals.retain(|goal| !matches!(goal.kind, GoalKind::Act(Action::NoteCall(_), _)));
                method.head_length -= 1;
            }
        }
    }
}

fn asks(builtin: &Builtin) -> bool {
    matches!(builtin.name, "PreviousCall" | "UniqueCall")
}

fn tasks_asked_about(program: &Program) -> Option<FxHashSet<Term>> {
    let is_kept = program.method_lists().any(|(_, _, methods)| methods.history.is_some());
    let is_asked_by_value =
        program.tasks.iter().any(|task| matches!(task.body, Body::Builtin(builtin) if asks(builtin)));
    if !is_kept || is_asked_by_value {
        return None;
    }
    let mut asked = Vec::new();
    for method in program.methods() {
        method.walk(&mut |goal| match &goal.kind {
            GoalKind::Builtin(builtin, arguments) if asks(builtin) => {
                asked.push(task_of(program, method, arguments[0]))
            }
            _ => {}
        });
    }
    asked.into_iter().collect()
}

/// The task that a goal is written to start with.
fn task_of(program: &Program, method: &Method, goal: Operand) -> Option<Term> {
    let mut first = None;
    match goal {
        Operand::Constant(constant) => first = program.pool.first_element(constant),
        Operand::Local(local) => method.walk(&mut |goal| match &goal.kind {
            GoalKind::Let(defined, Value::Tuple(cells)) if *defined == local => first = cells[0].constant(),
            GoalKind::Let(defined, Value::Cons([head, _])) if *defined == local => first = head.constant(),
            _ => {}
        }),
    }
    first.filter(|first| first.is(Tag::Task))
}
