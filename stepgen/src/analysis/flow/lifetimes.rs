//! Which locals of a method still matter after each goal. Paths that differ only in the others are one path.

use rustc_hash::FxHashMap;

use crate::ir::{Goal, GoalKind, Method};

pub(super) struct Lifetimes {
    /// The positions of the first and the last goal that name each local.
    ranges: Vec<(u32, u32)>,
    /// The position at which each goal ends, by its address.
    ends: FxHashMap<*const Goal, u32>,
    position: u32,
}

impl Lifetimes {
    /// The first `arity` locals matter throughout, since they are the answer.
    pub fn of(method: &Method, arity: usize) -> Self {
        let mut ranges = vec![(u32::MAX, 0); method.locals.len()];
        ranges[..arity].fill((0, u32::MAX));
        let mut lifetimes = Self { ranges, ends: FxHashMap::default(), position: 0 };
        method.goals.iter().for_each(|goal| lifetimes.visit(goal));
        lifetimes
    }

    fn visit(&mut self, goal: &Goal) {
        self.note_locals(goal);
        goal.bodies().iter().flatten().for_each(|inner| self.visit(inner));
        if matches!(goal.kind, GoalKind::Higher(..)) {
            // It reads its operands again at each solution.
            self.note_locals(goal);
        }
        self.ends.insert(goal, self.position);
    }

    fn note_locals(&mut self, goal: &Goal) {
        self.position += 1;
        let mut locals = Vec::new();
        goal.each_operand(&mut |operand| locals.extend(operand.local()));
        goal.each_definition(&mut |local| locals.push(local));
        for local in locals {
            let (first, last) = &mut self.ranges[local as usize];
            (*first, *last) = (self.position.min(*first), self.position.max(*last));
        }
    }

    pub fn live_after(&self, goal: &Goal) -> Vec<usize> {
        let end = self.ends.get(&std::ptr::from_ref(goal)).copied().unwrap_or_default();
        (0..self.ranges.len()).filter(|&local| self.ranges[local].0 <= end && end < self.ranges[local].1).collect()
    }
}
