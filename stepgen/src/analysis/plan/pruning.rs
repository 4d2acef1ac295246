//! Drops the variants that nothing calls any more, and those that can take the place of their originals.

use super::call_graph::CallGraph;
use crate::ir::{Goal, GoalKind, Mode, Program, Task, TaskId};

/// Variants come after all other tasks, so no other task changes its number.
pub(super) fn drop_spare_variants(program: &mut Program) {
    if program.tasks.iter().all(|task| task.variant.is_none()) {
        return;
    }
    promote_general_variants(program);
    let is_used = find_used(program);
    let number = |count: &mut TaskId, &is_used: &bool| Some(std::mem::replace(count, *count + TaskId::from(is_used)));
    let numbers: Vec<TaskId> = is_used.iter().scan(0, number).collect();
    let mut is_used = is_used.into_iter();
    program.tasks.retain(|_| is_used.next().unwrap_or(true));
    renumber(program, &numbers);
}

/// A variant that assumes nothing serves any call, so if it is needed at all, its original need not be kept beside it.
fn promote_general_variants(program: &mut Program) {
    let mut numbers: Vec<TaskId> = (0..program.tasks.len() as TaskId).collect();
    for (id, _) in find_used(program).into_iter().enumerate().filter(|&(_, is_used)| is_used) {
        let (earlier, [task, ..]) = program.tasks.split_at_mut(id) else { continue };
        let Some(variant) = task.variant.as_ref().filter(|variant| !variant.is_first) else { continue };
        let original = &mut earlier[variant.original as usize];
        if variant.modes.iter().all(|&mode| mode == Mode::ANY) && task.may_parse == original.may_parse {
            numbers[id] = variant.original;
            std::mem::swap(&mut task.body, &mut original.body);
            (original.is_busy, original.can_fail) = (task.is_busy, task.can_fail);
        }
    }
    renumber(program, &numbers);
}

fn find_used(program: &Program) -> Vec<bool> {
    let callees = CallGraph::of(program).callees;
    let mut is_used: Vec<bool> = program.tasks.iter().map(|task| task.variant.is_none()).collect();
    let mut pending: Vec<TaskId> = (0..).zip(&is_used).filter(|(_, is_used)| **is_used).map(|(id, _)| id).collect();
    while let Some(id) = pending.pop() {
        for callee in callees[id as usize].iter().copied().chain(program.task(id).first) {
            pending.extend((!std::mem::replace(&mut is_used[callee as usize], true)).then_some(callee));
        }
    }
    is_used
}

fn renumber(program: &mut Program, numbers: &[TaskId]) {
    program.tasks.iter_mut().for_each(|task| task.first = task.first.map(|first| numbers[first as usize]));
    let methods = program.tasks.iter_mut().filter_map(Task::methods_mut).flat_map(|methods| &mut methods.list);
    methods.for_each(|method| renumber_calls(&mut method.goals, numbers));
}

fn renumber_calls(goals: &mut [Goal], numbers: &[TaskId]) {
    for goal in goals {
        if let GoalKind::Call(task, _) = &mut goal.kind {
            *task = numbers[*task as usize];
        }
        goal.bodies_mut().iter_mut().for_each(|body| renumber_calls(body, numbers));
    }
}
