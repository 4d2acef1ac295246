//! The changes that backtracking leaves in place, and that a top-level call which does not succeed must still take back.

use std::collections::HashMap;
use std::sync::Arc;

use super::scratch::PartialOrder;
use crate::state::State;
use crate::term::Term;

#[derive(Default)]
pub(crate) struct Untrailed {
    /// The pairs of each relation that `FastPartialOrder` has been called on, and whether any state would give the same.
    orders: HashMap<Term, (Arc<PartialOrder>, bool)>,
    changes: Vec<Change>,
}

/// Something that the present call has done.
enum Change {
    /// Made the task of this fact table a fluent.
    Fluent(u32),
    /// Closed this relation, by reading the state or drawing.
    Order(Term),
}

impl Untrailed {
    #[inline]
    pub fn make_fluent(&mut self, state: &mut State, table: u32) {
        if !std::mem::replace(&mut state.facts[table as usize].is_fluent, true) {
            self.changes.push(Change::Fluent(table));
        }
    }

    pub fn order(&self, task: Term) -> Option<Arc<PartialOrder>> {
        self.orders.get(&task).map(|(order, _)| Arc::clone(order))
    }

    pub fn add_order(&mut self, task: Term, order: Arc<PartialOrder>, is_constant: bool) {
        self.orders.insert(task, (order, is_constant));
        self.changes.extend((!is_constant).then_some(Change::Order(task)));
    }

    /// For when the state is replaced.
    #[inline]
    pub fn forget_varying_orders(&mut self) {
        if !self.orders.is_empty() {
            self.orders.retain(|_, (_, is_constant)| *is_constant);
        }
    }

    #[inline]
    pub fn commit(&mut self) {
        self.changes.clear();
    }

    #[inline]
    pub fn undo(&mut self, state: &mut State) {
        while let Some(change) = self.changes.pop() {
            match change {
                Change::Fluent(table) => state.facts[table as usize].is_fluent = false,
                Change::Order(task) => drop(self.orders.remove(&task)),
            }
        }
    }
}
