//! Finds the methods or rows that a call may match, without looking at them all.

use rustc_hash::{FxHashMap, FxHashSet};
use step_runtime::internal::Term;

use super::domain::Kinds;

/// No index is made for this many heads.
const FEW: usize = 8;
/// How many rows are followed one by one, before only those with a new kind of value are.
const MOST_ROWS: usize = 4000;

/// The heads of one task. A cell that is no key may match anything.
pub(super) struct Heads<'p> {
    heads: Vec<&'p [Term]>,
    /// Whether each is nothing but its cells.
    are_rows: bool,
    /// By position, each made when it is first needed.
    columns: FxHashMap<usize, Column>,
}

#[derive(Default)]
struct Column {
    by_key: FxHashMap<Term, Vec<u32>>,
    without_key: Vec<u32>,
}

pub(super) struct Candidates {
    /// In order.
    pub numbers: Vec<u32>,
    /// If there were too many rows to list them all, the kinds in each column of the rest.
    pub others: Option<Vec<Kinds>>,
}

impl<'p> Heads<'p> {
    pub fn new(heads: Vec<&'p [Term]>, are_rows: bool) -> Self {
        Self { heads, are_rows, columns: FxHashMap::default() }
    }

    /// `keys` has the value of each argument that is a key. `work` is charged for each head that is looked at.
    pub fn candidates(&mut self, keys: &[Option<Term>], work: &mut usize) -> Candidates {
        let mut numbers = self.narrowest(keys).unwrap_or_else(|| (0..self.heads.len() as u32).collect());
        *work += numbers.len() / 4;
        let admits = |(cell, key): (&Term, &Option<Term>)| !cell.is_key() || key.is_none_or(|key| key == *cell);
        if keys.iter().any(Option::is_some) {
            numbers.retain(|&number| self.heads[number as usize].iter().zip(keys).all(admits));
        }
        let others = (self.are_rows && numbers.len() > MOST_ROWS).then(|| self.thin_out(&mut numbers));
        Candidates { numbers, others }
    }

    fn narrowest(&mut self, keys: &[Option<Term>]) -> Option<Vec<u32>> {
        let known = || keys.iter().enumerate().filter_map(|(position, key)| Some((position, (*key)?)));
        for (position, _) in known().filter(|_| self.heads.len() > FEW) {
            self.columns.entry(position).or_insert_with(|| Column::of(&self.heads, position));
        }
        let lists = known().filter_map(|(position, key)| {
            let column = self.columns.get(&position)?;
            Some([column.by_key.get(&key).map_or(&[][..], Vec::as_slice), &column.without_key])
        });
        let mut numbers = lists.min_by_key(|[keyed, others]| keyed.len() + others.len())?.concat();
        numbers.sort_unstable();
        Some(numbers)
    }

    /// Keeps the first rows, and each later one that has a new kind of value in some column. Gives all the kinds.
    fn thin_out(&self, numbers: &mut Vec<u32>) -> Vec<Kinds> {
        let mut kinds = vec![Kinds::NONE; self.heads[0].len()];
        let mut kept = FxHashSet::default();
        for &number in numbers.iter() {
            for (seen, &cell) in kinds.iter_mut().zip(self.heads[number as usize]) {
                let kind = if cell == Term::BLANK { Kinds::ANY } else { Kinds::of_constant(cell) };
                if !kind.is_within(*seen) {
                    *seen = seen.with(kind);
                    kept.insert(number);
                }
            }
        }
        let last_of_first = numbers[MOST_ROWS - 1];
        numbers.retain(|number| *number <= last_of_first || kept.contains(number));
        kinds
    }
}

impl Column {
    fn of(heads: &[&[Term]], position: usize) -> Self {
        let mut column = Self::default();
        for (number, head) in (0..).zip(heads) {
            match head.get(position).filter(|cell| cell.is_key()) {
                Some(&key) => column.by_key.entry(key).or_default().push(number),
                None => column.without_key.push(number),
            }
        }
        column
    }
}
