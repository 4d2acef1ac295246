//! A task's methods as rows of data, indexed on whichever arguments calls bind.

use std::sync::OnceLock;

use super::index::{Candidates, Class, Index};
use crate::term::{Heap, Term, mix};

/// With no more rows than this, a scan beats an index.
const FEW_ROWS: usize = 2;
/// With no more than this, a scan beats hashing a compound.
const FEW_COMPOUNDS: usize = 8;
/// Up to this many rows of a random table take part in a draw unless an atom rules them out, as a seed's text relies on.
const MOST_DRAWN_BLINDLY: usize = 64;

/// One row per method, in the order they are tried.
///
/// A row is a cell per argument and then an action. The action is `null` for a fact, a phrase or text for a method that
/// only prints, or the number of a method that has code. In that last case the cells only rule calls out, and one may be
/// a bar list with blanks in it.
#[derive(Clone, Debug)]
pub struct Table {
    /// The task whose methods these are.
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
    /// The task as which a matching row of data enters the call history, if it does.
    pub history: Option<u32>,
    /// The slot that counts calls, for cooldowns.
    pub call_count: Option<u32>,
    /// Whether calls may use an index; otherwise they scan.
    pub indexed: bool,
    all_rows: Vec<u32>,
    columns: Vec<Column>,
    running_weights: OnceLock<Vec<f64>>,
    /// Indexes by several columns at once, for the first few sets of columns that calls need. A set has a bit for each.
    by_columns: [OnceLock<(u64, Index)>; 4],
}

/// The indexes of one column, each built when a call first wants it.
#[derive(Clone, Debug, Default)]
struct Column {
    has_keys: bool,
    has_only_keys: bool,
    /// How many cells are neither keys nor blank.
    compounds: usize,
    by_key: OnceLock<Index>,
    /// For a value that is no key: by the key that a sequence starts with, and by the hash of a whole constant.
    by_parts: OnceLock<Box<[Index; 3]>>,
}

impl Table {
    /// An ordered, indexed table with these rows.
    pub fn new(task: u32, arity: usize, cells: Vec<Term>) -> Self {
        let column = |number: usize| {
            let cells = || cells.iter().skip(number).step_by(arity + 1);
            let compounds = cells().filter(|&&cell| !cell.is_key() && cell != Term::BLANK).count();
            let has_only_keys = cells().all(|cell| cell.is_key());
            Column { has_only_keys, has_keys: cells().any(|cell| cell.is_key()), compounds, ..Column::default() }
        };
        Self {
            task,
            arity,
            all_rows: (0..(cells.len() / (arity + 1)) as u32).collect(),
            columns: (0..arity).map(column).collect(),
            cells,
            random: false,
            weights: Vec::new(),
            code_sites: Vec::new(),
            row_sites: Vec::new(),
            history: None,
            call_count: None,
            indexed: true,
            running_weights: OnceLock::new(),
            by_columns: Default::default(),
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.all_rows.len()
    }

    /// The argument cells and then the action.
    #[inline]
    pub(crate) fn row(&self, row: u32) -> &[Term] {
        &self.cells[row as usize * (self.arity + 1)..][..self.arity + 1]
    }

    /// Whether no key in the row differs from its resolved argument.
    #[inline]
    pub(crate) fn admits(row: &[Term], arguments: &[Term]) -> bool {
        let fits = |(&cell, &argument): (&Term, &Term)| cell == argument || is_free(argument) || !cell.is_key();
        row.iter().zip(arguments).all(fits)
    }

    /// In order, at least the rows that match these resolved arguments.
    #[inline(always)]
    pub(crate) fn candidates(&self, heap: &Heap, arguments: &[Term]) -> Candidates<'_> {
        let mut best = Candidates([&self.all_rows, &[]]);
        for (column, &argument) in arguments.iter().enumerate() {
            if !is_free(argument) && self.indexed && best.len() > FEW_ROWS {
                let found = match argument.is_key() {
                    true => self.by_key(column).rows_with(argument),
                    false => self.with_compound(heap, column, argument),
                };
                best = if found.len() < best.len() { found } else { best };
            }
        }
        if best.len() > MOST_DRAWN_BLINDLY && self.indexed && self.arity > 1 {
            return self
                .with_keys(arguments)
                .map_or(best, |(found, _)| if found.len() < best.len() { found } else { best });
        }
        best
    }

    /// The rows that have each argument which is a key in a column of keys, and how many of those there are, if several.
    #[inline(never)]
    fn with_keys(&self, arguments: &[Term]) -> Option<(Candidates<'_>, usize)> {
        let given = (0..u64::BITS).zip(self.columns.iter().zip(arguments));
        let chosen = given.filter(|(_, (column, argument))| column.has_only_keys && argument.is_key());
        let columns =
            Some(chosen.fold(0_u64, |bits, (number, _)| bits | 1 << number)).filter(|bits| bits.count_ones() > 1)?;
        let key = |cells: &[Term]| {
            let chosen = (0..u64::BITS).zip(cells).filter(|(number, _)| columns >> number & 1 == 1);
            Term::bits(chosen.fold(0, |hash, (_, cell)| mix(mix(hash, cell.word()), 0)) >> 8)
        };
        let build = || (columns, Index::new(self.cells.chunks(self.arity + 1).map(|row| Class::Keyed(key(row)))));
        let (_, index) =
            self.by_columns.iter().map(|index| index.get_or_init(build)).find(|(own, _)| *own == columns)?;
        Some((index.rows_with(key(arguments)), columns.count_ones() as usize))
    }

    /// In order, at least the rows of a random table that a call draws among: those that [admit](Self::admits) its
    /// resolved arguments. The flag says that there are no others.
    #[inline(always)]
    pub(crate) fn candidates_to_draw(&self, heap: &Heap, arguments: &[Term]) -> (Candidates<'_>, bool) {
        let (mut best, mut narrowing) = (Candidates([&self.all_rows, &[]]), 0);
        for (number, (column, &argument)) in self.columns.iter().zip(arguments).enumerate() {
            if column.has_keys && !is_free(argument) {
                let found = self.by_key(number).rows_with(if argument.is_key() { argument } else { Term::BLANK });
                (best, narrowing) = (if found.len() < best.len() { found } else { best }, narrowing + 1);
            }
        }
        if best.len() > MOST_DRAWN_BLINDLY
            && narrowing <= 1
            && let Some(fewer) = self.with_compounds(heap, arguments, best.len())
        {
            return (fewer, narrowing == 0);
        }
        if best.len() > MOST_DRAWN_BLINDLY
            && narrowing > 1
            && let Some((fewer, count)) = self.with_keys(arguments)
        {
            return (fewer, count == narrowing);
        }
        (best, narrowing <= 1)
    }

    /// The fewest rows that an argument which is no key leaves, if that is fewer than `most`.
    fn with_compounds(&self, heap: &Heap, arguments: &[Term], most: usize) -> Option<Candidates<'_>> {
        let compounds = arguments.iter().enumerate().filter(|&(_, &argument)| !is_free(argument) && !argument.is_key());
        let found = compounds.map(|(column, &argument)| self.with_compound(heap, column, argument));
        found.min_by_key(Candidates::len).filter(|fewest| fewest.len() < most)
    }

    fn cells_in(&self, column: usize) -> impl Iterator<Item = Term> {
        self.cells.iter().skip(column).step_by(self.arity + 1).copied()
    }

    #[inline]
    fn by_key(&self, column: usize) -> &Index {
        let class = |cell: Term| match cell {
            key if key.is_key() => Class::Keyed(key),
            _ if cell == Term::BLANK || self.random => Class::Unkeyed,
            _ => Class::Omitted,
        };
        self.columns[column].by_key.get_or_init(|| Index::new(self.cells_in(column).map(class)))
    }

    #[inline(never)]
    fn with_compound(&self, heap: &Heap, column: usize, argument: Term) -> Candidates<'_> {
        let first_key =
            |sequence: Term| heap.split(sequence).map(|[first, _]| heap.resolve(first)).filter(|it| it.is_key());
        let whole = |hash: u32| Term::int(hash as i32);
        let [any, by_first, by_whole] = &**self.columns[column].by_parts.get_or_init(|| {
            let index = |key: &dyn Fn(Term) -> Option<Term>| {
                let class = |cell: Term| {
                    if cell.is_key() { Class::Omitted } else { key(cell).map_or(Class::Unkeyed, Class::Keyed) }
                };
                Index::new(self.cells_in(column).map(class))
            };
            Box::new([
                index(&|_| None),
                index(&first_key),
                index(&|cell| (!cell.is_open()).then(|| whole(heap.hash(&[cell])))),
            ])
        });
        let mut best = first_key(argument).map_or_else(|| any.rows_with(Term::BLANK), |key| by_first.rows_with(key));
        if best.len() > FEW_COMPOUNDS && self.columns[column].compounds > FEW_COMPOUNDS {
            let digest = heap.digest(&[argument]);
            let found = by_whole.rows_with(whole(digest.hash));
            best = if !digest.is_partial && found.len() < best.len() { found } else { best };
        }
        best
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
