//! Which places may keep in step, so that what is known of one says something about another.
//!
//! A script keeps two places in step by changing them together, or by changing one after looking at the other. This goes
//! by what one method does, itself or in the tasks that it names, so it is a guess, and only witnesses rest on it.

use super::domain::{Place, Places};
use super::survey::{Footprint, own_footprint};
use crate::ir::{Action, Goal, GoalKind, Method, Operand, Program, TaskId, Value};

/// For each bit of [`Places`], those that are tied to it.
pub(crate) struct Ties(Vec<Places>);

impl Ties {
    /// `reads` gives all that a task may read.
    pub fn of(program: &Program, reads: impl Fn(TaskId) -> Places) -> Self {
        let mut ties = Self(vec![Places::default(); Places::BITS]);
        let mut writes = vec![Places::default(); program.tasks.len()];
        for (task, _, methods) in program.method_lists() {
            writes[task as usize] =
                methods.list.iter().fold(Places::default(), |all, it| all.with(own(program, it).writes));
        }
        for (_, _, methods) in program.method_lists().filter(|(task, ..)| !program.initially.contains(task)) {
            // A method is also reached by way of the tests that those before it have failed.
            let mut asked = Places::default();
            for method in &methods.list {
                let Footprint { reads: read, writes: mut written } = own(program, method);
                asked = asked.with(read);
                method.walk(&mut |goal| {
                    let GoalKind::Call(callee, _) = goal.kind else { return };
                    written = written.with(writes[callee as usize]);
                    asked =
                        asked.with(if program.task(callee).is_fallible() { reads(callee) } else { Places::default() });
                });
                ties.tie(written, written.with(asked));
                ties.tie(asked, written);
            }
        }
        ties
    }

    fn tie(&mut self, places: Places, others: Places) {
        places.bits().for_each(|bit| self.0[bit] = self.0[bit].with(others));
    }

    /// These places, and all that are tied to one of them.
    pub fn around(&self, places: Places) -> Places {
        places.bits().fold(places, |all, bit| all.with(self.0[bit]))
    }
}

/// What a method touches by itself. Adding to a count says nothing of what the count then is, so that is left out.
fn own(program: &Program, method: &Method) -> Footprint {
    let (mut all, mut counted) = (Footprint::default(), Places::default());
    let mut last_three: [Option<&Goal>; 3] = [None; 3];
    method.walk(&mut |goal| {
        all = all.with(own_footprint(program, goal));
        if let GoalKind::Act(Action::Assign(slot), operands) = &goal.kind {
            let is_sum = |goal: &&Goal| matches!(goal.kind, GoalKind::Let(sum, Value::Compute(..)) if operands[0] == Operand::Local(sum));
            let is_old_value = |goal: &&Goal| matches!(goal.kind, GoalKind::Let(_, Value::Global(read)) if read == *slot);
            if last_three.iter().flatten().any(is_sum) && last_three.iter().flatten().any(is_old_value) {
                counted = counted.with(Places::of(Place::Slot(*slot)));
            }
        }
        last_three = [last_three[1], last_three[2], Some(goal)];
    });
    Footprint { reads: all.reads.without(counted), writes: all.writes.without(counted) }
}
