//! The procedures that the game's calls lead to with nothing guessed on the way, and a shortest way to each.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::analysis::flow::Flow;
use crate::analysis::flow::procedure::{Edge, Procedure, ProcedureId};
use crate::common::text::Span;
use crate::ir::{Goal, TaskId};

pub(super) struct Reach<'c, 'p> {
    /// Callers come before their callees.
    pub order: Vec<ProcedureId>,
    /// The same, by task.
    by_task: Vec<Vec<ProcedureId>>,
    /// By procedure. A root has none.
    callers: Vec<Option<(ProcedureId, &'c Edge<'p>)>>,
    /// Every procedure that a goal may call, doubtful or not, by the goal's address.
    callees: FxHashMap<*const Goal, Vec<&'c Procedure<'p>>>,
}

impl<'c, 'p> Reach<'c, 'p> {
    /// A call that is `excused` is a procedure's way only if it has no other, so that a finding points at another.
    pub fn of(flow: &'c Flow<'p>, is_excused: impl Fn(Span) -> bool) -> Self {
        let procedures = &flow.interpreter.procedures;
        let mut reach = Self {
            order: Vec::new(),
            by_task: vec![Vec::new(); flow.interpreter.program.tasks.len()],
            callers: vec![None; procedures.len()],
            callees: FxHashMap::default(),
        };
        let mut is_seen = vec![false; procedures.len()];
        let mut is_new = |id: ProcedureId| {
            let procedure = &procedures[id as usize];
            !procedure.key.mode.is_doubtful
                && !procedure.is_opaque
                && !std::mem::replace(&mut is_seen[id as usize], true)
        };
        reach.order.extend(flow.roots.iter().copied().filter(|&root| is_new(root)));
        let (mut done, mut excused) = (0, VecDeque::new());
        loop {
            let calls = if let Some(&caller) = reach.order.get(done) {
                done += 1;
                reach.by_task[procedures[caller as usize].key.task as usize].push(caller);
                let calls = procedures[caller as usize].edges.iter().map(|edge| (caller, edge));
                let (later, now) = calls.partition(|(_, edge)| edge.goal.is_some_and(|goal| is_excused(goal.span)));
                excused.extend::<Vec<_>>(later);
                now
            } else if let Some(call) = excused.pop_front() {
                vec![call]
            } else {
                break;
            };
            for (caller, edge) in calls.into_iter().filter(|(_, edge)| is_new(edge.callee)) {
                reach.callers[edge.callee as usize] = Some((caller, edge));
                reach.order.push(edge.callee);
            }
        }
        for edge in procedures.iter().flat_map(|procedure| &procedure.edges) {
            edge.goal
                .into_iter()
                .for_each(|goal| reach.callees.entry(goal).or_default().push(&procedures[edge.callee as usize]));
        }
        reach
    }

    pub fn witnesses_of(&self, task: TaskId) -> &[ProcedureId] {
        &self.by_task[task as usize]
    }

    pub fn caller(&self, callee: ProcedureId) -> Option<(ProcedureId, &'c Edge<'p>)> {
        self.callers[callee as usize]
    }

    /// The calls that lead from the game to a procedure, each with its caller, the last first.
    pub fn way_to(&self, procedure: ProcedureId) -> impl Iterator<Item = (ProcedureId, &'c Edge<'p>)> {
        std::iter::successors(self.caller(procedure), |&(caller, _)| self.caller(caller))
    }

    pub fn callees(&self, goal: &Goal) -> &[&'c Procedure<'p>] {
        self.callees.get(&std::ptr::from_ref(goal)).map_or(&[], Vec::as_slice)
    }
}
