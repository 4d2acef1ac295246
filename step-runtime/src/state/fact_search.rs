//! Finds the true rows of a fact table that agree with some of a call's arguments.

use std::ops::Range;

use super::Chains;
use super::facts::{Facts, column_hash, columns_hash};
use super::ranking::Ranking;
use crate::term::{Heap, Term};

/// With no more rows than this, a scan beats an index.
pub(super) const FEW_ROWS: usize = 16;

impl Facts {
    /// A bit for each true row that has the keys among `wanted`. There must be at most 64 rows.
    #[inline(always)]
    pub fn rows_with_atoms<const N: usize>(&self, wanted: [Term; N]) -> u64 {
        let (mut found, mut rest) = (0, self.holding);
        if wanted.iter().all(|argument| !argument.is_key()) {
            return rest;
        }
        while rest != 0 {
            let row = rest.trailing_zeros();
            let fits = |(cell, argument): (Term, Term)| cell == argument || !argument.is_key();
            found |= u64::from(self.cells_of::<N>(row).into_iter().zip(wanted).all(fits)) << row;
            rest &= rest - 1;
        }
        found
    }

    /// How many rows it would have to read to rank them by some columns. There is no answer if it keeps too many
    /// rankings already.
    pub fn cost_to_rank(&self, columns: u64) -> Option<usize> {
        const MOST_RANKINGS: usize = 4;
        let is_ranked = self.rankings.iter().any(|(ranked, _)| *ranked == columns);
        if is_ranked { Some(0) } else { (self.rankings.len() < MOST_RANKINGS).then_some(self.rows.len()) }
    }

    /// The place of a ranking by some columns, and the ranks there of at least the true rows that agree with
    /// `arguments` in those. They are oldest first.
    pub fn rank(&mut self, heap: &Heap, arguments: &[Term], columns: u64) -> (usize, Range<u32>) {
        let place = self.rankings.iter().position(|(ranked, _)| *ranked == columns).unwrap_or_else(|| {
            let mut ranking = Ranking::default();
            for (number, row) in (0..).zip(&self.rows) {
                ranking.push(columns_hash(heap, self.arguments(number), columns), row.holds());
            }
            self.rankings.push((columns, ranking));
            self.rankings.len() - 1
        });
        (place, self.rankings[place].1.ranks(columns_hash(heap, arguments, columns)))
    }

    pub fn ranked_row(&self, ranking: usize, rank: u32) -> u32 {
        self.rankings[ranking].1.row_at(rank)
    }

    /// Fills `found`, oldest first, with at least the true rows that agree with `arguments` in the `ground` columns.
    /// Returns `false`, having given up, if that would take `most` of them.
    #[inline]
    pub fn find(&mut self, heap: &Heap, arguments: &[Term], ground: &[u32], most: usize, found: &mut Vec<u32>) -> bool {
        if self.rows.len() <= FEW_ROWS {
            found.extend((0..).zip(&self.rows).filter(|(_, row)| row.holds()).map(|(number, _)| number));
            return true;
        }
        // Chains do not know their lengths, so race them against a doubling bound to find a short one.
        let columns = || ground.iter().map(|&column| Some(column as usize)).chain(ground.is_empty().then_some(None));
        let mut bound = if ground.len() > 1 { FEW_ROWS } else { most };
        loop {
            for column in columns() {
                found.clear();
                found.extend(self.index(heap, column).rows(column_hash(heap, arguments, column)).take(bound));
                if found.len() < bound {
                    found.sort_unstable();
                    return true;
                }
            }
            if bound >= most {
                return false;
            }
            bound *= 2;
        }
    }

    fn index(&mut self, heap: &Heap, column: Option<usize>) -> &Chains {
        let place = self.indexes.iter().position(|(indexed, _)| *indexed == column).unwrap_or_else(|| {
            let mut index = Chains::default();
            for (number, row) in (0..).zip(&self.rows) {
                index.push(column_hash(heap, self.arguments(number), column), row.holds());
            }
            self.indexes.push((column, index));
            self.indexes.len() - 1
        });
        &self.indexes[place].1
    }
}
