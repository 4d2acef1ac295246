//! Finds the last calls that can loop, and the tasks where a program is likely to spend its time.

use crate::ir::{Body, Dispatch, Goal, GoalKind, Program, TaskId};

/// A method with more goals than this is split across functions, and so cannot hand its arguments back to a loop.
const MOST_LOOPING_GOALS: usize = 100;
/// So is one with more operands than this, which would take up too much of one stack frame.
const MOST_LOOPING_OPERANDS: usize = 600;
/// How many goals may be inlined in all. It keeps the build time of a large program in bounds.
const INLINING_BUDGET: usize = 1000;

fn size(goals: &[Goal]) -> usize {
    let mut count = 0;
    goals.iter().for_each(|goal| goal.walk(&mut |_| count += 1));
    count
}

fn operands(goals: &[Goal]) -> usize {
    let mut count = 0;
    goals.iter().for_each(|goal| goal.walk(&mut |goal| goal.each_operand(&mut |_| count += 1)));
    count
}

pub(super) fn find_loops(program: &mut Program) {
    let mut found = Vec::new();
    for (id, task, methods) in program.method_lists() {
        // Any other task that searches has to know afterwards whether the call ever succeeded.
        let forgets_outcome = !task.searches || task.is_fallible() && task.is_retriable();
        for (index, method) in
            methods.list.iter().enumerate().filter(|_| forgets_outcome && methods.dispatch == Dispatch::InOrder)
        {
            if let [before @ .., Goal { kind: GoalKind::Call(callee, _), .. }] = method.goals.as_slice()
                && *callee == id
                && !method.cuts
                && size(before) <= MOST_LOOPING_GOALS
                && operands(before) <= MOST_LOOPING_OPERANDS
                && !before.iter().any(|goal| program.searches(goal))
            {
                found.push((id, index));
            }
        }
    }
    for (id, index) in found {
        if let Body::Methods(methods) = &mut program.tasks[id as usize].body {
            methods.list[index].loops = true;
        }
    }
}

/// Marks tasks while the budget lasts: first those that call themselves, then predicates, then those under recursion.
pub(super) fn find_hot_tasks(program: &mut Program) {
    let mut callees: Vec<Vec<TaskId>> = program.tasks.iter().map(|task| task.inner.into_iter().collect()).collect();
    let mut sizes = vec![0; program.tasks.len()];
    for (id, _, methods) in program.method_lists() {
        for goal in methods.list.iter().flat_map(|method| &method.goals) {
            goal.walk(&mut |goal| {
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
