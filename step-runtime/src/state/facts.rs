//! The table behind a fluent or remembered task.
//!
//! Rows are only ever appended: an update supersedes the old row of its key, and undoing it pops the new one. So a
//! running call can still see the table as it was, and the order of entries depends on nothing but the updates.

use super::Chains;
use crate::term::{Heap, Term};

/// With no more rows than this, a scan beats an index.
const FEW_ROWS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Truth {
    True,
    False,
    /// The key has no entry after all.
    Absent,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub truth: Truth,
    /// What a remembered call printed, as text, or `[]`.
    pub text: Term,
    /// The row that this one superseded.
    pub previous: Option<u32>,
}

#[derive(Clone, Debug)]
struct Row {
    entry: Entry,
    current: bool,
}

impl Row {
    fn is_in_force(&self) -> bool {
        self.current && self.entry.truth != Truth::Absent
    }

    fn holds(&self) -> bool {
        self.current && self.entry.truth == Truth::True
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Facts {
    pub arity: usize,
    pub key_length: usize,
    /// Whether the task is a fluent, by declaration or because `now` has updated it.
    pub is_fluent: bool,
    /// How many scans of a BotL table are under way.
    pub scans: u32,
    cells: Vec<Term>,
    rows: Vec<Row>,
    /// How many rows are superseded or absent.
    idle: usize,
    /// The current rows, by key.
    pub keys: Chains,
    /// The rows that hold, by one column or by none. Each is built when a call first wants it.
    indexes: Vec<(Option<usize>, Chains)>,
}

impl Facts {
    pub fn new(arity: usize, key_length: usize, is_fluent: bool) -> Self {
        let (cells, rows, indexes) = (Vec::new(), Vec::new(), Vec::new());
        Self { arity, key_length, is_fluent, scans: 0, cells, rows, idle: 0, keys: Chains::default(), indexes }
    }

    /// The number of rows, superseded ones included.
    #[inline]
    pub fn len(&self) -> u32 {
        self.rows.len() as u32
    }

    /// The memory of a row, with its place in the index of keys and in one other.
    #[inline]
    pub fn row_bytes(&self) -> usize {
        self.arity * size_of::<Term>() + size_of::<Row>() + 2 * Chains::ROW_BYTES
    }

    pub fn bytes(&self) -> usize {
        self.rows.len() * self.row_bytes()
    }

    /// Frees the room that undone rows took up.
    pub fn shrink(&mut self) {
        if self.rows.capacity() > 4 * self.rows.len() {
            self.cells.shrink_to_fit();
            self.rows.shrink_to_fit();
            self.keys.shrink();
            self.indexes = Vec::new();
        }
    }

    #[inline]
    pub fn arguments(&self, row: u32) -> &[Term] {
        &self.cells[row as usize * self.arity..][..self.arity]
    }

    #[inline]
    pub fn entry(&self, row: u32) -> Entry {
        self.rows[row as usize].entry
    }

    /// The rows that are in force, oldest first.
    pub fn current_rows(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.rows).filter(|(_, row)| row.is_in_force()).map(|(number, _)| number)
    }

    /// The current row with this key, if any; `None` if the key is not all atoms that are equal only as words.
    #[inline(always)]
    pub fn row_of_atoms(&self, heap: &Heap, key: &[Term]) -> Option<Option<u32>> {
        let hash = heap.hash_of_keys(key)?;
        let is_equal = |&row: &u32| {
            let cells = &self.cells[row as usize * self.arity..][..key.len()];
            cells.iter().zip(key).all(|(&cell, &part)| cell == heap.resolve(part))
        };
        Some(self.keys.rows(hash).find(is_equal))
    }

    /// Appends a row of stored terms. `entry.previous` must be the current row with the same key.
    #[inline(always)]
    pub fn push(&mut self, heap: &Heap, arguments: &[Term], entry: Entry) {
        if let Some(previous) = entry.previous {
            self.supersede(previous);
        }
        self.idle += usize::from(entry.truth == Truth::Absent);
        self.cells.extend(arguments.iter().copied());
        self.rows.push(Row { entry, current: true });
        self.index_row(heap, self.len() - 1);
    }

    /// Takes a row out of force.
    pub fn supersede(&mut self, row: u32) {
        self.idle += usize::from(self.rows[row as usize].is_in_force());
        self.rows[row as usize].current = false;
        self.keys.unlink(row);
        self.indexes.iter_mut().for_each(|(_, index)| index.unlink(row));
    }

    #[inline]
    fn index_row(&mut self, heap: &Heap, row: u32) {
        let arguments = &self.cells[row as usize * self.arity..][..self.arity];
        self.keys.push(heap.hash(&arguments[..self.key_length]), true);
        for (column, index) in &mut self.indexes {
            index.push(column_hash(heap, arguments, *column), self.rows[row as usize].holds());
        }
    }

    /// Undoes the last `push`.
    #[inline]
    pub fn pop(&mut self) {
        let Some(row) = self.rows.pop() else { return };
        self.cells.truncate(self.rows.len() * self.arity);
        self.idle -= usize::from(!row.is_in_force());
        self.keys.pop();
        self.indexes.iter_mut().for_each(|(_, index)| index.pop());
        if let Some(previous) = row.entry.previous {
            self.rows[previous as usize].current = true;
            self.idle -= usize::from(self.rows[previous as usize].is_in_force());
            self.keys.link(previous);
            if self.rows[previous as usize].holds() {
                self.indexes.iter_mut().for_each(|(_, index)| index.link(previous));
            }
        }
    }

    /// Appends to `found`, oldest first, at least the true rows that agree with `arguments` in the `ground` columns.
    pub fn find(&mut self, heap: &Heap, arguments: &[Term], ground: &[u32], found: &mut Vec<u32>) {
        if self.rows.len() <= FEW_ROWS {
            found.extend((0..).zip(&self.rows).filter(|(_, row)| row.holds()).map(|(number, _)| number));
            return;
        }
        // Chains do not know their lengths, so race them against a doubling bound to find a short one.
        let columns = || ground.iter().map(|&column| Some(column as usize)).chain(ground.is_empty().then_some(None));
        let mut bound = if ground.len() > 1 { FEW_ROWS } else { usize::MAX };
        loop {
            for column in columns() {
                found.clear();
                found.extend(self.index(heap, column).rows(column_hash(heap, arguments, column)).take(bound));
                if found.len() < bound {
                    found.sort_unstable();
                    return;
                }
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

    /// Appends a row to a BotL table, which may have an equal one.
    pub fn append(&mut self, heap: &Heap, arguments: &[Term]) {
        self.push(heap, arguments, Entry { truth: Truth::True, text: Term::NIL, previous: None });
    }

    pub fn clear(&mut self) {
        self.cells.clear();
        self.rows.clear();
        self.idle = 0;
        self.clear_indexes();
    }

    fn clear_indexes(&mut self) {
        self.keys.clear();
        self.indexes.iter_mut().for_each(|(_, index)| index.clear());
    }

    /// Between calls, drops the rows that no longer matter, once they outnumber those that do.
    pub fn tidy(&mut self, heap: &Heap) {
        if self.idle * 2 < self.rows.len() {
            return;
        }
        self.clear_indexes();
        let mut kept = 0;
        for row in 0..self.rows.len() {
            let Row { entry, current } = self.rows[row];
            if self.rows[row].is_in_force() {
                self.cells.copy_within(row * self.arity..(row + 1) * self.arity, kept * self.arity);
                self.rows[kept] = Row { entry: Entry { previous: None, ..entry }, current };
                self.index_row(heap, kept as u32);
                kept += 1;
            }
        }
        self.rows.truncate(kept);
        self.cells.truncate(kept * self.arity);
        self.idle = 0;
    }

    /// Every term that the table keeps alive.
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Term> {
        self.cells.iter_mut().chain(self.rows.iter_mut().map(|row| &mut row.entry.text))
    }
}

/// What only BotL does with a table. Its cells are kept forms, which are equal when their words are.
#[cfg(feature = "botl")]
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
        // Two columns nearly always narrow a table well, and need no list of their own.
        let mut bound = (0..).zip(wanted).filter(|(_, wanted)| **wanted != Term::BLANK).map(|(column, _)| column);
        match (bound.next(), bound.next()) {
            _ if wanted.len() == self.arity && !wanted.contains(&Term::BLANK) => {
                found.extend(self.keys.rows(heap.hash(wanted)));
                found.sort_unstable();
            }
            (Some(first), Some(second)) => self.find(heap, wanted, &[first, second], found),
            (first, _) => self.find(heap, wanted, first.as_slice(), found),
        }
        found.retain(|&row| self.matches(row, wanted));
    }

    /// Changes the last column of a row in place.
    pub fn replace_last(&mut self, heap: &Heap, row: u32, value: Term) {
        let arguments = &mut self.cells[row as usize * self.arity..][..self.arity];
        arguments[self.arity - 1] = value;
        self.keys.set_hash(row, heap.hash(arguments));
        for (column, index) in self.indexes.iter_mut().filter(|(column, _)| *column == Some(self.arity - 1)) {
            index.set_hash(row, column_hash(heap, arguments, *column));
        }
    }
}

/// Whether two kept forms are equal.
#[cfg(feature = "botl")]
#[inline]
pub(crate) fn same_kept(a: Term, b: Term) -> bool {
    let is_zero = |term: Term| term.is(crate::term::Tag::Float) && term.as_float() == 0.0;
    a == b || is_zero(a) && is_zero(b)
}

fn column_hash(heap: &Heap, arguments: &[Term], column: Option<usize>) -> u32 {
    column.map_or(0, |column| heap.hash(&arguments[column..=column]))
}
