//! Drops the continuation of each goal after which nothing can fail, since nothing would come back to it.
//!
//! That is so at the end of `Once`, of `Not` and of a loop's body, and of a whole task if its caller wants only the
//! first solution. Such a caller gets a variant of the task, in direct style.

use rustc_hash::FxHashMap;
use step_runtime::internal::Commit;

use super::failure::Failure;
use crate::ir::builtins::HigherCode;
use crate::ir::{BlockKind, Goal, GoalKind, Program, TaskId, Variant};

pub(super) fn commit(program: &mut Program) {
    let mut pass =
        Pass { count: program.tasks.len() as TaskId, program, firsts: FxHashMap::default(), pending: Vec::new() };
    for id in 0..pass.count {
        if let Some(start) = pass.program.task(id).first {
            pass.program.tasks[id as usize].first = Some(pass.first_of(start).unwrap_or(start));
        }
        pass.rewrite(id, false);
    }
    while let Some(id) = pass.pending.pop() {
        pass.rewrite(id, true);
    }
}

struct Pass<'p> {
    program: &'p mut Program,
    /// How many tasks there were before.
    count: TaskId,
    firsts: FxHashMap<TaskId, TaskId>,
    pending: Vec<TaskId>,
}

impl Pass<'_> {
    /// The variant that gives only the first solution. Only a task that is itself a variant is worth one.
    fn first_of(&mut self, id: TaskId) -> Option<TaskId> {
        let task = self.program.task(id);
        let variant = task.variant.as_ref().filter(|_| task.searches)?;
        if let Some(&first) = self.firsts.get(&id) {
            return Some(first);
        }
        let methods = task.methods()?;
        let mut copy =
            task.copy(Variant { is_first: true, ..variant.clone() }, methods.with_list(methods.list.clone()));
        (copy.commit, copy.searches) = (Commit::OnSuccess, false);
        let first = self.program.tasks.len() as TaskId;
        self.program.tasks.push(copy);
        self.firsts.insert(id, first);
        self.pending.push(first);
        Some(first)
    }

    fn rewrite(&mut self, id: TaskId, is_final: bool) {
        let task = self.program.task(id);
        let may_parse = task.may_parse;
        for place in 0..task.methods().map_or(0, |methods| methods.list.len()) {
            // The task may need a variant of itself meanwhile, so its methods must stay whole.
            let methods = &self.program.task(id).methods().map_or(&[][..], |methods| &methods.list);
            if !is_final && methods[place].goals.iter().all(|goal| goal.bodies().is_empty()) {
                continue;
            }
            let goals = self.body(methods[place].goals.clone(), is_final, may_parse);
            if let Some(methods) = self.program.tasks[id as usize].methods_mut() {
                methods.list[place].goals = goals;
            }
        }
    }

    /// If a body `is_final`, nothing after it can fail.
    fn body(&mut self, goals: Vec<Goal>, is_final: bool, may_parse: bool) -> Vec<Goal> {
        // The last goal that can fail is itself never come back to.
        let first_final = match is_final {
            true => Failure { program: self.program, may_parse }.sure_from(&goals).saturating_sub(1),
            false => goals.len(),
        };
        let mut out = Vec::with_capacity(goals.len());
        for (place, mut goal) in goals.into_iter().enumerate() {
            let is_final = place >= first_final;
            for number in 0..goal.bodies().len() {
                let is_final = wants_one(&goal.kind, number).unwrap_or(is_final);
                let body = &mut goal.bodies_mut()[number];
                *body = self.body(std::mem::take(body), is_final, may_parse);
            }
            match &mut goal.kind {
                GoalKind::Call(task, _) if is_final => *task = self.first_of(*task).unwrap_or(*task),
                GoalKind::Scan(table, parts) if is_final => {
                    goal.kind = GoalKind::FirstRow(*table, std::mem::take(parts))
                }
                GoalKind::Block(BlockKind::EachRow, bodies) => {
                    if let GoalKind::FirstRow(table, parts) = &mut bodies[0][0].kind {
                        bodies[0][0].kind = GoalKind::Scan(*table, std::mem::take(parts));
                    }
                }
                GoalKind::Block(BlockKind::Once, bodies)
                    if !bodies[0].iter().any(|goal| self.program.searches(goal)) =>
                {
                    out.append(&mut bodies[0]);
                    continue;
                }
                _ => {}
            }
            let span = goal.span;
            out.push(match is_final && self.program.searches(&goal) {
                true => GoalKind::Block(BlockKind::Once, vec![vec![goal]]).at(span),
                false => goal,
            });
        }
        out
    }
}

/// Whether a goal takes only the first solution of one of its bodies. There is no answer if it passes each on.
fn wants_one(goal: &GoalKind, body: usize) -> Option<bool> {
    match goal {
        GoalKind::Block(BlockKind::Once | BlockKind::Not | BlockKind::EachRow, _) => Some(true),
        GoalKind::Higher(higher, ..) => Some(match higher.code {
            HigherCode::Loop(_) => body == 1,
            _ => matches!(higher.function, "goals::exactly_once" | "goals::save_text" | "botl::check"),
        }),
        _ => None,
    }
}
