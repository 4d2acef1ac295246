//! Finds the tasks where a program is likely to spend most of its time.

use super::call_graph::CallGraph;
use crate::ir::{Method, Program, TaskId};

/// How many goals may be inlined in all. It keeps the build time of a large program in bounds.
const INLINING_BUDGET: usize = 1000;

/// Marks busy tasks while the budget lasts: first those that call themselves, then those that are called from the
/// most places. A task that is not under recursion and gives one answer is left out.
pub(super) fn find_hot_tasks(program: &mut Program) {
    let graph = CallGraph::of(program);
    let under_recursion = graph.under_recursion();
    let may_repeat = |&id: &usize| {
        let task = &program.tasks[id];
        task.is_busy && (under_recursion[id] || task.is_retriable())
    };
    let mut candidates: Vec<usize> = (0..program.tasks.len()).filter(may_repeat).collect();
    candidates.sort_by_cached_key(|&id| {
        (
            !graph.callees[id].contains(&(id as TaskId)),
            !program.tasks[id].is_retriable(),
            usize::MAX - graph.callers[id].len(),
        )
    });
    let mut budget = INLINING_BUDGET;
    for id in candidates {
        let size: usize = program.tasks[id].methods().iter().flat_map(|methods| &methods.list).map(Method::size).sum();
        if let Some(left) = budget.checked_sub(size + 4) {
            (budget, program.tasks[id].is_hot) = (left, true);
        }
    }
}
