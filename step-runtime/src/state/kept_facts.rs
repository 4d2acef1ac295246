//! What only BotL does with a table. Its cells are kept forms, which are equal when their words are.

use super::fact_search::FEW_ROWS;
use super::facts::{Facts, column_hash};
use crate::term::{Heap, Tag, Term};

/// How many of the columns that a query binds may be the one that it is looked up by.
const MOST_COLUMNS_TRIED: usize = 8;

impl Facts {
    pub fn has_idle_rows(&self) -> bool {
        self.idle > 0
    }

    /// Whether a row is still there, and has each of `wanted` that is not blank.
    #[inline]
    pub fn matches(&self, row: u32, wanted: &[Term]) -> bool {
        let fits = |(&cell, &wanted): (&Term, &Term)| wanted == Term::BLANK || same_kept(cell, wanted);
        self.rows[row as usize].current && self.arguments(row).iter().zip(wanted).all(fits)
    }

    /// Fills an empty list with the rows that match, oldest first.
    #[inline]
    pub fn find_kept(&mut self, heap: &Heap, wanted: &[Term], found: &mut Vec<u32>) {
        if self.rows.len() <= FEW_ROWS {
            return found.extend((0..self.len()).filter(|&row| self.matches(row, wanted)));
        }
        let (mut bound, mut count) = ([0; MOST_COLUMNS_TRIED], 0);
        let columns = (0..).zip(wanted).filter(|(_, wanted)| **wanted != Term::BLANK);
        for (place, (column, _)) in bound.iter_mut().zip(columns) {
            (*place, count) = (column, count + 1);
        }
        if wanted.len() == self.arity && !wanted.contains(&Term::BLANK) {
            found.extend(self.keys.hashed.rows(heap.hash(wanted)));
            found.sort_unstable();
        } else {
            self.find(heap, wanted, &bound[..count], usize::MAX, found);
        }
        found.retain(|&row| self.matches(row, wanted));
    }

    /// Changes the last column of a row in place.
    pub fn replace_last(&mut self, heap: &Heap, row: u32, value: Term) {
        let arguments = &mut self.cells[row as usize * self.arity..][..self.arity];
        arguments[self.arity - 1] = value;
        self.keys.hashed.set_hash(row, heap.hash(arguments));
        for (column, index) in self.indexes.iter_mut().filter(|(column, _)| *column == Some(self.arity - 1)) {
            index.set_hash(row, column_hash(heap, arguments, *column));
        }
    }
}

/// Whether two kept forms are equal.
#[inline]
pub(crate) fn same_kept(a: Term, b: Term) -> bool {
    let is_zero = |term: Term| term.is(Tag::Float) && term.as_float() == 0.0;
    a == b || is_zero(a) && is_zero(b)
}
