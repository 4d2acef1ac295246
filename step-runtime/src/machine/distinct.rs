//! Gathers values without repeats.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Machine, Mark, Sharing, Stash, Stop};
use crate::state::Chains;
use crate::term::Term;

/// A stash of single values, no two of them equal.
#[derive(Default)]
pub(crate) struct Distinct {
    pub stash: Stash,
    pub places: Vec<usize>,
    hashes: Chains,
}

impl Distinct {
    pub fn clear(&mut self) {
        self.stash.clear();
        self.places.clear();
        self.hashes.clear();
    }

    pub fn held(&self) -> usize {
        self.stash.held()
    }

    /// Adds a value unless an equal one is there, and returns the number of that value.
    pub fn insert(&mut self, m: &mut Machine<'_>, mark: Mark, value: Term) -> Result<usize, Stop> {
        let (hash, now) = (m.heap.hash(&[value]), m.mark());
        for row in self.hashes.rows(hash) {
            let earlier = self.stash.take_one(m, mark, self.places[row as usize]);
            let equal = m.equal(earlier, value)?;
            m.retry(now)?;
            if equal {
                return Ok(row as usize);
            }
        }
        self.places.push(self.stash.end());
        self.hashes.push(hash, true);
        self.stash.put(m, mark, &mut [value], Sharing::value_at(mark))?;
        Ok(self.places.len() - 1)
    }
}

/// The table of each relation that `FastPartialOrder` has been called on.
pub(crate) type Orders = HashMap<Term, Arc<Order>>;

/// Distinct pairs that share only constants with the arena, so that they outlive every call.
#[derive(Default)]
pub(crate) struct Order {
    pub pairs: Distinct,
    pub by_side: [Chains; 2],
    /// The pairs' numbers, grouped by first element.
    pub grouped: Vec<u32>,
}
