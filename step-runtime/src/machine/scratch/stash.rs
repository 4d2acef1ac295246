//! Carries terms across backtracking.

use crate::machine::term_stack::TermStack;
use crate::term::{Heap, Term};

/// Records of terms, copied out of the part of the arena above one address, the *floor*.
///
/// A record is its cell count, its term count, the cells and the terms. Its cells are addressed as if they lay just
/// above the floor, and it refers to nothing else there.
#[derive(Default)]
pub(crate) struct Stash {
    words: Vec<Term>,
}

impl Stash {
    pub fn clear(&mut self) {
        self.words.clear();
    }

    /// The bytes that it counts for until it is given back or emptied.
    #[inline]
    pub fn held_bytes(&self) -> usize {
        size_of_val(self.words.as_slice())
    }

    /// The place of the next record. The first is at 0.
    #[inline]
    pub fn end(&self) -> usize {
        self.words.len()
    }

    /// Adds a record of terms that own no cells.
    #[inline(always)]
    pub fn push_atoms(&mut self, atoms: &[Term]) {
        self.words.extend([Term::bits(0), Term::bits(atoms.len() as u64)]);
        self.words.extend(atoms.iter().copied());
    }

    /// Adds a record of copies whose cells are the end of the arena, from `start` on.
    pub fn push_copies(&mut self, heap: &Heap, start: usize, floor: usize, copies: &[Term]) {
        self.words.extend([Term::bits((heap.len() - start) as u64), Term::bits(copies.len() as u64)]);
        for part in [&heap[start..], copies] {
            self.words.extend(part.iter().map(|term| term.relocated(start, floor)));
        }
    }

    /// Builds the record at `place` again, pushes its terms on the stack, and returns the next place.
    #[inline]
    pub fn rebuild(&self, place: usize, floor: usize, heap: &mut Heap, stack: &mut TermStack) -> usize {
        let (size, count) = (self.words[place].as_bits() as usize, self.words[place + 1].as_bits() as usize);
        let (cells, terms) = self.words[place + 2..][..size + count].split_at(size);
        let top = heap.len();
        let rebuilt = |term: &Term| term.relocated(floor, top);
        if size > 0 {
            heap.extend(cells.iter().map(rebuilt));
        }
        terms.iter().for_each(|term| stack.push(rebuilt(term)));
        place + 2 + size + count
    }
}
