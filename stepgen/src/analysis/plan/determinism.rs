//! Finds the tasks that leave no choice point.

use step_runtime::internal::Commit;

use super::optimizations::Optimizations;
use super::switches::excludes;
use crate::ir::{Body, Methods, Program, TaskId};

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
            Body::Methods(_) if task.variant.as_ref().is_some_and(|variant| variant.is_first) => false,
            Body::Methods(methods) => {
                let mut note_caller = |callee: TaskId| {
                    callers[callee as usize].push(id);
                    false
                };
                !optimizations.direct_style
                    || task.commit != Commit::OnSuccess && has_alternatives(program, methods)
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

/// Whether another method might be worth trying after one has succeeded.
fn has_alternatives(program: &Program, methods: &Methods) -> bool {
    (1..methods.list.len()).any(|next| {
        let (method, later) = (&methods.list[next - 1], &methods.list[next..]);
        !method.cuts && !later.iter().all(|other| excludes(&program.pool, method, other, methods.random))
    })
}
