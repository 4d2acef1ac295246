//! Finds the tasks where a program is likely to spend its time.

use crate::ir::{GoalKind, Program, TaskId};

/// How many goals may be inlined in all. It keeps the build time of a large program in bounds.
const INLINING_BUDGET: usize = 1000;

/// Marks tasks while the budget lasts: first those that call themselves, then predicates, then those under recursion.
pub(super) fn find_hot_tasks(program: &mut Program) {
    let mut callees: Vec<Vec<TaskId>> = program.tasks.iter().map(|task| task.inner.into_iter().collect()).collect();
    let mut sizes = vec![0; program.tasks.len()];
    for (id, _, methods) in program.method_lists() {
        for method in &methods.list {
            method.walk(&mut |goal| {
                sizes[id as usize] += 1;
                callees[id as usize].extend(if let GoalKind::Call(callee, _) = goal.kind {
                    Some(callee)
                } else {
                    None
                });
            });
        }
    }
    let under_recursion = under_recursion(&callees);
    let rank = |id: usize| {
        (!callees[id].contains(&(id as TaskId)), !program.tasks[id].is_retriable(), !under_recursion[id], sizes[id])
    };
    let mut candidates: Vec<usize> = (0..sizes.len()).collect();
    candidates.sort_by_cached_key(|&id| rank(id));
    let mut budget = INLINING_BUDGET;
    for id in candidates {
        if let Some(left) = budget.checked_sub(sizes[id] + 4) {
            (budget, program.tasks[id].is_hot) = (left, true);
        }
    }
}

/// Peels off the tasks that nothing left calls. What remains lies on a cycle or below one.
fn under_recursion(callees: &[Vec<TaskId>]) -> Vec<bool> {
    let mut callers = vec![0_usize; callees.len()];
    callees.iter().flatten().for_each(|&callee| callers[callee as usize] += 1);
    let mut roots: Vec<usize> = (0..callees.len()).filter(|&id| callers[id] == 0).collect();
    while let Some(id) = roots.pop() {
        for &callee in &callees[id] {
            callers[callee as usize] -= 1;
            roots.extend((callers[callee as usize] == 0).then_some(callee as usize));
        }
    }
    callers.into_iter().map(|count| count > 0).collect()
}
