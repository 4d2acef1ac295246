//! The nodes that a best-first search has yet to expand.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use super::snapshot::Snapshot;
use crate::term::Term;

pub(crate) type Frontier = BinaryHeap<Queued>;

/// The nodes of a trie that are next to be visited, each as its age and its word.
pub(crate) type Eldest = BinaryHeap<Reverse<(u64, u64)>>;

/// A node, with all that happened on the path to it.
pub(crate) struct Queued {
    pub utility: f32,
    pub number: u64,
    pub node: Term,
    pub path: Box<Snapshot>,
}

impl Ord for Queued {
    fn cmp(&self, other: &Self) -> Ordering {
        // Adding zero makes the two zeros equal.
        (self.utility + 0.0).total_cmp(&(other.utility + 0.0)).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Queued {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Queued {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Queued {}
