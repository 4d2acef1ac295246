//! Carries terms across backtracking.

use super::{Flow, Machine, Mark, Sharing};
use crate::term::Term;

/// Records of terms, copied out of the part of the arena above one mark.
///
/// A record is its cell count, its term count, the cells and the terms. Its cells are addressed as if they lay just
/// above the mark.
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
    pub fn held(&self) -> usize {
        self.words.len() * size_of::<Term>()
    }

    /// Drops every record, for a stash that stays in use.
    #[inline]
    pub fn empty(&mut self, m: &mut Machine<'_>) {
        m.budget.held -= self.held();
        self.clear();
    }

    /// The place of the next record. The first is at 0.
    #[inline]
    pub fn end(&self) -> usize {
        self.words.len()
    }

    /// Adds a record that will outlive undoing to `mark`. It spoils `terms`.
    #[inline(always)]
    pub fn put(&mut self, m: &mut Machine<'_>, mark: Mark, terms: &mut [Term], sharing: Sharing) -> Flow {
        let (mut are_atoms, before) = (true, self.held());
        for term in &mut *terms {
            *term = m.resolve(*term);
            are_atoms &= !term.points_from(0);
        }
        if are_atoms {
            self.words.extend([Term::bits(0), Term::bits(terms.len() as u64)]);
            self.words.extend(terms.iter().copied());
        } else {
            self.put_copies(m, mark, terms, sharing)?;
        }
        m.budget.held += self.held() - before;
        m.work(1 + terms.len() / 8)
    }

    fn put_copies(&mut self, m: &mut Machine<'_>, mark: Mark, terms: &mut [Term], sharing: Sharing) -> Flow {
        let top = m.heap.len();
        m.copy(terms, sharing)?;
        self.words.extend([Term::bits((m.heap.len() - top) as u64), Term::bits(terms.len() as u64)]);
        for part in [&m.heap[top..], terms] {
            self.words.extend(part.iter().map(|&term| moved(term, top, mark.heap as usize)));
        }
        m.heap.truncate(top);
        Ok(())
    }

    /// Builds the record at `place` again, pushes its terms on the machine's stack, and returns the next place.
    #[inline]
    pub fn take(&self, m: &mut Machine<'_>, mark: Mark, place: usize) -> usize {
        let (size, count) = (self.words[place].as_bits() as usize, self.words[place + 1].as_bits() as usize);
        let (cells, terms) = self.words[place + 2..][..size + count].split_at(size);
        let top = m.heap.len();
        let rebuilt = |&term: &Term| moved(term, mark.heap as usize, top);
        if size > 0 {
            m.heap.extend(cells.iter().map(rebuilt));
        }
        terms.iter().for_each(|term| m.shop.stack.push(rebuilt(term)));
        place + 2 + size + count
    }

    /// The term of a record that has just one.
    pub fn take_one(&self, m: &mut Machine<'_>, mark: Mark, place: usize) -> Term {
        self.take(m, mark, place);
        m.shop.stack.pop().unwrap_or(Term::NULL)
    }

    /// Like [`Self::take`], for every record.
    pub fn take_all(&self, m: &mut Machine<'_>, mark: Mark) {
        let mut place = 0;
        while place < self.end() {
            place = self.take(m, mark, place);
        }
    }
}

/// A term whose cells, if they are at or above `from`, have moved to `to`.
#[inline]
pub(crate) fn moved(term: Term, from: usize, to: usize) -> Term {
    if term.points_from(from) { term.moved_to(term.index() - from + to) } else { term }
}
