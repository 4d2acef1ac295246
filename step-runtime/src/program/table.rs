//! A task's methods as rows of data, indexed on whichever arguments calls bind.

use std::sync::OnceLock;

use crate::term::Term;

/// With no more rows than this, a scan beats an index.
const FEW_ROWS: usize = 2;

/// One row per method, in the order they are tried.
///
/// A row is a cell per argument and then an action. The action is `null` for a fact, a phrase or text for a method that
/// only prints, or the number of a method that has code. In that last case the cells only rule calls out.
#[derive(Clone, Debug)]
pub struct Table {
    /// The task that the call history names.
    pub task: u32,
    /// The number of arguments.
    pub arity: usize,
    /// The rows, end to end.
    pub cells: Vec<Term>,
    /// Whether rows are drawn at random.
    pub random: bool,
    /// One for each row of a random table, or none if all are the same.
    pub weights: Vec<f32>,
    /// The site of each method that has code.
    pub code_sites: Vec<u32>,
    /// The site of every row, if the program keeps frames.
    pub row_sites: Vec<u32>,
    /// Whether a matching row enters the call history.
    pub history: bool,
    /// Whether calls may use an index; otherwise they scan.
    pub indexed: bool,
    all_rows: Vec<u32>,
    indexes: Vec<OnceLock<Index>>,
    running_weights: OnceLock<Vec<f64>>,
}

impl Table {
    /// An ordered, indexed table with these rows.
    pub fn new(task: u32, arity: usize, cells: Vec<Term>) -> Self {
        Self {
            task,
            arity,
            all_rows: (0..(cells.len() / (arity + 1)) as u32).collect(),
            cells,
            random: false,
            weights: Vec::new(),
            code_sites: Vec::new(),
            row_sites: Vec::new(),
            history: false,
            indexed: true,
            indexes: std::iter::repeat_with(OnceLock::new).take(arity).collect(),
            running_weights: OnceLock::new(),
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.all_rows.len()
    }

    /// The argument cells and then the action.
    #[inline]
    pub(crate) fn row(&self, row: u32) -> &[Term] {
        let start = row as usize * (self.arity + 1);
        &self.cells[start..=start + self.arity]
    }

    /// Whether no key in the row differs from its resolved argument.
    #[inline]
    pub(crate) fn admits(row: &[Term], arguments: &[Term]) -> bool {
        let fits = |(&cell, &argument): (&Term, &Term)| cell == argument || is_free(argument) || !cell.is_key();
        row.iter().zip(arguments).all(fits)
    }

    /// In order, at least the rows that admit these resolved arguments.
    #[inline(always)]
    pub(crate) fn candidates(&self, arguments: &[Term]) -> Candidates<'_> {
        let mut best = Candidates { keyed: &self.all_rows, unkeyed: &[], exact: true };
        let mut bound = 0;
        for (column, &argument) in arguments.iter().enumerate() {
            if is_free(argument) {
                continue;
            }
            bound += 1;
            best.exact = false;
            if self.indexed && best.len() > FEW_ROWS {
                let index = self.index(column);
                let found = Candidates { keyed: index.rows_with(argument), unkeyed: &index.unkeyed, exact: bound == 1 };
                if found.len() <= best.len() {
                    best = found;
                }
            }
        }
        best
    }

    /// The same, in a table with no blank cell, where a key can match only itself.
    #[inline(always)]
    pub(crate) fn ground_candidates(&self, arguments: &[Term]) -> &[u32] {
        let mut best = self.all_rows.as_slice();
        for (column, &argument) in arguments.iter().enumerate() {
            if argument.is_key() && self.indexed && best.len() > FEW_ROWS {
                let found = self.index(column).rows_with(argument);
                best = if found.len() < best.len() { found } else { best };
            }
        }
        best
    }

    #[inline]
    fn index(&self, column: usize) -> &Index {
        self.indexes[column].get_or_init(|| Index::new(self, column))
    }

    /// The sum of the positive weights up to and including each row.
    pub(crate) fn running_weights(&self) -> &[f64] {
        self.running_weights.get_or_init(|| {
            let add = |sum: &mut f64, weight: &f32| {
                *sum += f64::from(weight.max(0.0));
                Some(*sum)
            };
            self.weights.iter().scan(0.0, add).collect()
        })
    }
}

/// Whether an argument rules no row out: it is unbound, or blank because the caller reads the cell itself.
#[inline]
fn is_free(argument: Term) -> bool {
    argument.is_variable() || argument == Term::BLANK
}

/// Two ascending lists of rows, merged as they are read.
#[derive(Clone, Copy)]
pub(crate) struct Candidates<'t> {
    keyed: &'t [u32],
    unkeyed: &'t [u32],
    exact: bool,
}

impl<'t> Candidates<'t> {
    #[inline]
    fn len(&self) -> usize {
        self.keyed.len() + self.unkeyed.len()
    }

    /// The rows as one list, if it is certain that each admits the arguments.
    pub fn exactly(&self) -> Option<&'t [u32]> {
        (self.exact && self.unkeyed.is_empty()).then_some(self.keyed)
    }
}

impl Iterator for Candidates<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        let list = match (self.keyed.first(), self.unkeyed.first()) {
            (Some(keyed), Some(unkeyed)) if unkeyed < keyed => &mut self.unkeyed,
            (Some(_), _) => &mut self.keyed,
            (None, _) => &mut self.unkeyed,
        };
        list.split_off_first().copied()
    }
}

/// The rows of each key in one column, in an open-addressed hash table.
#[derive(Clone, Debug)]
struct Index {
    buckets: Vec<Bucket>,
    rows: Vec<u32>,
    unkeyed: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
struct Bucket {
    key: Term,
    start: u32,
    end: u32,
}

impl Index {
    #[cold]
    fn new(table: &Table, column: usize) -> Self {
        let key = |row: &u32| table.row(*row)[column];
        let (mut rows, unkeyed): (Vec<u32>, Vec<u32>) = table.all_rows.iter().partition(|row| key(row).is_key());
        rows.sort_by_key(|row| key(row).word());
        let groups = || rows.chunk_by(|a, b| key(a) == key(b));
        let mut buckets =
            vec![Bucket { key: Term::BLANK, start: 0, end: 0 }; (groups().count() * 2 + 1).next_power_of_two()];
        let mut start = 0;
        for group in groups() {
            let end = start + group.len() as u32;
            let place = Self::place(&buckets, key(&group[0]));
            buckets[place] = Bucket { key: key(&group[0]), start, end };
            start = end;
        }
        Self { buckets, rows, unkeyed }
    }

    /// The bucket that holds `key`, or the empty one where it would go.
    #[inline]
    fn place(buckets: &[Bucket], key: Term) -> usize {
        let mask = buckets.len() - 1;
        let mut place = (key.word().rotate_left(32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize & mask;
        while buckets[place].key != key && buckets[place].key != Term::BLANK {
            place = (place + 1) & mask;
        }
        place
    }

    #[inline]
    fn rows_with(&self, key: Term) -> &[u32] {
        let bucket = self.buckets[Self::place(&self.buckets, key)];
        &self.rows[bucket.start as usize..bucket.end as usize]
    }
}
