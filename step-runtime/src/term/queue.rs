//! How queues, stacks and sets lie in the arena.

use std::cmp::Ordering;

use super::{Heap, Tag, Term};

/// Which item a queue gives up next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Discipline {
    /// The highest priority, then the oldest.
    Highest,
    /// The lowest priority, then the oldest.
    Lowest,
    /// The newest.
    Stack,
    /// The oldest.
    Queue,
    /// None: items can only be added, and each is held once.
    Set,
}

impl Discipline {
    const ALL: [Self; 5] = [Self::Highest, Self::Lowest, Self::Stack, Self::Queue, Self::Set];

    /// The cells of the one empty queue of this discipline.
    pub const fn empty_cells(self) -> [Term; 4] {
        [Term::bits(self as u64), Term::int(self as i32), Term::int(0), Term::NIL]
    }

    pub(crate) fn has_priorities(self) -> bool {
        matches!(self, Self::Highest | Self::Lowest)
    }
}

// A queue's items are in a leftist heap, whose nodes are tuples with these fields. A set's are in a trie, each with a
// priority of 0.
pub(crate) const ITEM: usize = 0;
pub(crate) const PRIORITY: usize = 1;
pub(crate) const AGE: usize = 2;
pub(crate) const RANK: usize = 3;
pub(crate) const LEFT: usize = 4;
pub(crate) const RIGHT: usize = 5;

impl Heap {
    pub fn discipline(&self, queue: Term) -> Discipline {
        Discipline::ALL[self.cell(queue, 1).index()]
    }

    pub fn queue_length(&self, queue: Term) -> i32 {
        self.cell(queue, 2).as_int()
    }

    pub fn comes_first(&self, discipline: Discipline, a: Term, b: Term) -> bool {
        let priority = |node| match self.cell(node, PRIORITY) {
            int if int.is(Tag::Int) => int.as_int() as f32,
            float => float.as_float() + 0.0,
        };
        let older = self.cell(a, AGE).as_bits() < self.cell(b, AGE).as_bits();
        match priority(a).total_cmp(&priority(b)) {
            Ordering::Equal => older != (discipline == Discipline::Stack),
            order => (order == Ordering::Greater) == (discipline == Discipline::Highest),
        }
    }

    /// Fills an empty list with a queue's items in removal order: `[item priority]` pairs, if it has priorities.
    pub fn queue_items(&self, queue: Term, items: &mut Vec<Term>) {
        let (discipline, root) = (self.discipline(queue), self.cell(queue, 3));
        self.gather_nodes(root, items);
        items.sort_unstable_by(|&a, &b| self.comes_first(discipline, b, a).cmp(&self.comes_first(discipline, a, b)));
        for node in items {
            let pair = Term::compound(Tag::Tuple, node.index() + ITEM, 2).holding(*node);
            *node = if discipline.has_priorities() { pair } else { self.cell(*node, ITEM) };
        }
    }
}
