//! Drops the variants that nothing calls any more.

use super::call_graph::CallGraph;
use crate::ir::{Goal, GoalKind, Program, TaskId};

/// Variants come after all other tasks, so no other task changes its number.
pub(super) fn drop_unused_variants(program: &mut Program) {
    let callees = CallGraph::of(program).callees;
    let mut is_used: Vec<bool> = program.tasks.iter().map(|task| task.variant.is_none()).collect();
    let mut pending: Vec<TaskId> = (0..).zip(&is_used).filter(|(_, is_used)| **is_used).map(|(id, _)| id).collect();
    if pending.len() == is_used.len() {
        return;
    }
    while let Some(id) = pending.pop() {
        for callee in callees[id as usize].iter().copied().chain(program.task(id).first) {
            pending.extend((!std::mem::replace(&mut is_used[callee as usize], true)).then_some(callee));
        }
    }
    let number = |count: &mut TaskId, &is_used: &bool| Some(std::mem::replace(count, *count + TaskId::from(is_used)));
    let numbers: Vec<TaskId> = is_used.iter().scan(0, number).collect();
    let mut is_used = is_used.into_iter();
    program.tasks.retain(|_| is_used.next().unwrap_or(true));
    for task in &mut program.tasks {
        task.first = task.first.map(|first| numbers[first as usize]);
        let methods = task.methods_mut().into_iter().flat_map(|methods| &mut methods.list);
        methods.for_each(|method| renumber(&mut method.goals, &numbers));
    }
}

fn renumber(goals: &mut [Goal], numbers: &[TaskId]) {
    for goal in goals {
        if let GoalKind::Call(task, _) = &mut goal.kind {
            *task = numbers[*task as usize];
        }
        goal.bodies_mut().iter_mut().for_each(|body| renumber(body, numbers));
    }
}
