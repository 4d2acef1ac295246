//! The one record from which bindings, state and retracted output are undone.

use super::output::{Output, Piece};
use crate::state::State;
use crate::term::{Heap, Term};

/// The entry that stands for a [`Change`].
const CHANGED: Term = Term::NULL;

/// Anything but a binding that backtracking must undo.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Change {
    /// A slot was given another value.
    Slot { slot: u32, old: Term },
    /// A row was appended to a fact table.
    Fact { table: u32, row: u32 },
    /// The last piece of output, at this index, was taken back.
    Retracted { index: u32, piece: Piece },
}

/// What has happened in a call, oldest first.
///
/// An entry is one word, so that bindings are cheap: either a variable that was bound, or a stand-in for a change.
/// There are exactly as many stand-ins as changes, in the same order.
#[derive(Default)]
pub(crate) struct Trail {
    entries: Vec<Term>,
    changes: Vec<Change>,
}

impl Trail {
    /// The number of bindings and changes.
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether one more binding would make it allocate.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.entries.len() == self.entries.capacity()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(self.entries.as_slice()) + size_of_val(self.changes.as_slice())
    }

    #[inline]
    pub fn record_binding(&mut self, variable: Term) {
        debug_assert!(variable.is_variable());
        self.entries.push(variable);
    }

    #[inline]
    pub fn record_change(&mut self, change: Change) {
        self.changes.push(change);
        self.entries.push(CHANGED);
    }

    /// Undoes bindings until the trail is `length` long. Returns `false` if it has to stop at a change before that.
    #[inline(always)]
    pub fn undo_bindings_to(&mut self, length: usize, heap: &mut Heap) -> bool {
        while self.entries.len() > length {
            let entry = self.entries[self.entries.len() - 1];
            if !entry.is_variable() {
                return false;
            }
            self.entries.pop();
            heap[entry.index()] = entry;
        }
        true
    }

    /// Undoes bindings and changes until the trail is `length` long.
    #[inline]
    pub fn undo_to(&mut self, length: usize, heap: &mut Heap, state: &mut State, output: &mut Output) {
        while !self.undo_bindings_to(length, heap) {
            self.entries.pop();
            match self.changes.pop() {
                Some(Change::Slot { slot, old }) => state.slots[slot as usize] = old,
                Some(Change::Fact { table, .. }) => state.pop_fact(table),
                Some(Change::Retracted { index, piece }) => output.restore(index as usize, &[piece]),
                None => {}
            }
        }
    }

    #[inline]
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// The place in [`Self::changes`] of the first one since the trail was `length` long.
    pub fn first_change_since(&self, length: usize) -> usize {
        self.changes.len() - self.entries[length..].iter().filter(|entry| **entry == CHANGED).count()
    }

    /// The variables that have been bound since the trail was `length` long.
    #[inline]
    pub fn bindings_since(&self, length: usize) -> impl Iterator<Item = Term> {
        self.entries[length..].iter().copied().filter(|entry| entry.is_variable())
    }

    /// The same, each with the length that the trail had before it.
    pub fn placed_bindings_since(&self, length: usize) -> impl Iterator<Item = (usize, Term)> {
        (length..).zip(self.entries[length..].iter().copied()).filter(|(_, entry)| entry.is_variable())
    }

    /// Undoes the bindings made since the trail was `length` long, and keeps the changes.
    #[inline]
    pub fn unbind_since(&mut self, length: usize, heap: &mut Heap) {
        let mut kept = length;
        for index in length..self.entries.len() {
            let entry = self.entries[index];
            if entry.is_variable() {
                heap[entry.index()] = entry;
            } else {
                self.entries[kept] = entry;
                kept += 1;
            }
        }
        self.entries.truncate(kept);
    }

    /// Appends all that `other` has recorded since it was `length` long.
    #[inline]
    pub fn extend_from(&mut self, other: &Self, length: usize) {
        let first_change = if length == 0 { 0 } else { other.first_change_since(length) };
        self.entries.extend_from_slice(&other.entries[length..]);
        self.changes.extend_from_slice(&other.changes[first_change..]);
    }

    /// Forgets all that has been recorded since it was `length` long, without undoing it.
    pub fn forget_from(&mut self, length: usize) {
        self.changes.truncate(self.first_change_since(length));
        self.entries.truncate(length);
    }

    /// Forgets everything, so that it can no longer be undone.
    #[inline]
    pub fn clear(&mut self) {
        self.entries.clear();
        self.changes.clear();
    }
}
