//! Which tasks call which by name.

use crate::ir::{GoalKind, Program, TaskId};

pub(super) struct CallGraph {
    /// By task, once for each call.
    pub callees: Vec<Vec<TaskId>>,
    pub callers: Vec<Vec<TaskId>>,
}

impl CallGraph {
    pub fn of(program: &Program) -> Self {
        let mut callees: Vec<Vec<TaskId>> = program.tasks.iter().map(|task| Vec::from_iter(task.inner)).collect();
        for (id, _, methods) in program.method_lists() {
            for method in &methods.list {
                method.walk(&mut |goal| {
                    if let GoalKind::Call(callee, _) = goal.kind {
                        callees[id as usize].push(callee);
                    }
                });
            }
        }
        let mut callers = vec![Vec::new(); callees.len()];
        for (id, called) in (0..).zip(&callees) {
            called.iter().for_each(|&callee| callers[callee as usize].push(id));
        }
        Self { callees, callers }
    }

    /// By task, whether it lies on a cycle or below one.
    pub fn under_recursion(&self) -> Vec<bool> {
        left_by_peeling(&self.callees, &self.callers)
    }

    /// By task, whether it lies on a cycle or between two.
    pub fn recursive(&self) -> Vec<bool> {
        let above = left_by_peeling(&self.callers, &self.callees);
        self.under_recursion().into_iter().zip(above).map(|(under, above)| under && above).collect()
    }
}

/// Peels off each task that nothing left leads to.
fn left_by_peeling(outgoing: &[Vec<TaskId>], incoming: &[Vec<TaskId>]) -> Vec<bool> {
    let mut counts: Vec<usize> = incoming.iter().map(Vec::len).collect();
    let mut peeled: Vec<usize> = (0..counts.len()).filter(|&id| counts[id] == 0).collect();
    while let Some(id) = peeled.pop() {
        for &next in &outgoing[id] {
            counts[next as usize] -= 1;
            peeled.extend((counts[next as usize] == 0).then_some(next as usize));
        }
    }
    counts.into_iter().map(|count| count > 0).collect()
}
