//! Lets a call pass by the fact table of a predicate while that is empty.
//!
//! One `now` whose task is not written out gives every task a fact table, though few will ever have an entry.

use step_runtime::internal::{Commit, Exhaustion, Traits};

use crate::ir::{BlockKind, Body, Goal, GoalKind, Method, Program, Task, TaskId};

/// Each such call is written twice, which a program with more goals than this cannot afford.
const MOST_GOALS: usize = 4000;

pub(super) fn bypass_empty_tables(program: &mut Program) {
    let bypass = |task: &Task| {
        let is_plain = matches!(task.body, Body::Facts) && !task.traits.has(Traits::REMEMBERED);
        let gives_all = task.commit == Commit::Never && task.exhaustion == Exhaustion::Fail;
        task.facts.zip(task.inner).filter(|_| is_plain && gives_all)
    };
    let bypasses: Vec<Option<(u32, TaskId)>> = program.tasks.iter().map(bypass).collect();
    if bypasses.iter().any(Option::is_some) && program.methods().map(Method::size).sum::<usize>() <= MOST_GOALS {
        let methods = program.tasks.iter_mut().filter_map(Task::methods_mut).flat_map(|methods| &mut methods.list);
        methods.for_each(|method| rewrite(&mut method.goals, &bypasses));
    }
}

fn rewrite(goals: &mut [Goal], bypasses: &[Option<(u32, TaskId)>]) {
    for goal in goals {
        goal.bodies_mut().iter_mut().for_each(|body| rewrite(body, bypasses));
        if let GoalKind::Call(task, arguments) = &goal.kind
            && let Some((table, methods)) = bypasses[*task as usize]
        {
            let branches = vec![vec![GoalKind::Call(methods, arguments.clone()).at(goal.span)], vec![goal.clone()]];
            goal.kind = GoalKind::Block(BlockKind::IfNoFacts(table), branches);
        }
    }
}
