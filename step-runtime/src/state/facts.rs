//! The table behind a fluent or remembered task.
//!
//! Rows are only ever appended: an update supersedes the old row of its key, and undoing it pops the new one. So a
//! running call can still see the table as it was, and the order of entries depends on nothing but the updates.

use super::Chains;
use super::fact_keys::{Home, Keys};
use super::ranking::Ranking;
use crate::program::{Task, Traits};
use crate::term::{Heap, Term, hash_of_words};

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
pub(super) struct Row {
    entry: Entry,
    pub current: bool,
    home: Home,
}

impl Row {
    fn is_in_force(&self) -> bool {
        self.current && self.entry.truth != Truth::Absent
    }

    pub fn holds(&self) -> bool {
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
    pub(super) cells: Vec<Term>,
    pub(super) rows: Vec<Row>,
    /// A bit for each of the first 64 rows that is current and true.
    pub(super) holding: u64,
    /// How many rows are superseded or absent.
    pub(super) idle: usize,
    /// The current rows, by key.
    pub keys: Keys,
    /// What `[now [Not ...]]` stores. A false entry serves only to override methods, so without any there is none.
    pub denial: Truth,
    /// The rows that hold, by one column or by none. Each is built when a call first wants it.
    pub(super) indexes: Vec<(Option<usize>, Chains)>,
    /// The same, by the columns whose bits are set, for calls that match too many rows to list them.
    pub(super) rankings: Vec<(u64, Ranking)>,
}

impl Facts {
    pub fn new(task: &Task) -> Self {
        Self {
            arity: task.arity.into(),
            key_length: task.key_length(),
            is_fluent: task.traits.has(Traits::FLUENT),
            scans: 0,
            cells: Vec::new(),
            rows: Vec::new(),
            holding: 0,
            idle: 0,
            keys: Keys::new(!task.traits.has(Traits::TABLE)),
            denial: if task.inner.is_some() { Truth::False } else { Truth::Absent },
            indexes: Vec::new(),
            rankings: Vec::new(),
        }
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
            self.keys.hashed.shrink(self.rows.len());
            (self.indexes, self.rankings) = (Vec::new(), Vec::new());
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

    /// The arguments of a row, in a table that has `N`.
    #[inline(always)]
    pub fn cells_of<const N: usize>(&self, row: u32) -> [Term; N] {
        let cells = &self.cells[row as usize * N..][..N];
        std::array::from_fn(|column| cells[column])
    }

    /// The rows that are in force, oldest first.
    pub fn current_rows(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.rows).filter(|(_, row)| row.is_in_force()).map(|(number, _)| number)
    }

    /// The current row with this key, if any; `None` if the key is not all atoms that are equal only as words.
    #[inline(always)]
    pub fn row_of_atoms(&self, heap: &Heap, key: &[Term]) -> Option<Option<u32>> {
        let slot = match *key {
            [part] => self.keys.slot_of(&[heap.resolve(part)]),
            _ => self.keys.slot_of(key),
        };
        if let Some(slot) = slot {
            return Some(self.keys.row_in(slot));
        }
        let hash = heap.hash_of_keys(key)?;
        let is_equal = |&row: &u32| {
            let cells = &self.cells[row as usize * self.arity..][..key.len()];
            cells.iter().zip(key).all(|(&cell, &part)| cell == heap.resolve(part))
        };
        Some(self.keys.hashed.rows(hash).find(is_equal))
    }

    /// The current row with a key that is all resolved atoms.
    #[inline(always)]
    pub fn row_of_keys(&self, key: &[Term]) -> Option<u32> {
        match self.keys.slot_of(key) {
            Some(slot) => self.keys.row_in(slot),
            None => {
                let is_equal = |&row: &u32| self.cells[row as usize * self.arity..][..key.len()] == *key;
                self.keys.hashed.rows(hash_of_words(key)).find(is_equal)
            }
        }
    }

    /// Makes the usual update: of resolved and settled arguments whose key is all atoms, in a table with no index.
    /// Gives the row that it has appended, if one was needed. For any other update there is no answer.
    #[inline(always)]
    pub fn put_atoms<const N: usize>(&mut self, arguments: [Term; N], holds: bool) -> Option<Option<u32>> {
        let (last, start) = arguments.split_last().filter(|(_, start)| start.iter().all(|it| it.is_key()))?;
        match self.key_length < N {
            _ if self.is_indexed() => None,
            true => (!last.is_open()).then(|| self.put_by_key(arguments, start, holds)),
            false => last.is_key().then(|| self.put_by_key(arguments, &arguments, holds)),
        }
    }

    #[inline(always)]
    fn put_by_key<const N: usize>(&mut self, arguments: [Term; N], key: &[Term], holds: bool) -> Option<u32> {
        let (row, previous, truth) = (self.len(), self.row_of_keys(key), if holds { Truth::True } else { self.denial });
        if previous.is_none() && truth == Truth::Absent {
            return None;
        }
        if let Some(previous) = previous {
            let superseded = &mut self.rows[previous as usize];
            self.idle += usize::from(superseded.entry.truth != Truth::Absent);
            (superseded.current, self.holding) = (false, self.holding & !bit_of(previous, true));
            self.keys.unlink(previous, superseded.home);
        }
        let home = self.keys.push(row, key, || hash_of_words(key));
        self.idle += usize::from(truth == Truth::Absent);
        self.holding |= bit_of(row, holds);
        self.cells.extend(arguments);
        self.rows.push(Row { entry: Entry { truth, text: Term::NIL, previous }, current: true, home });
        Some(row)
    }

    /// Appends a row of stored terms. `entry.previous` must be the current row with the same key.
    #[inline(always)]
    pub fn push(&mut self, heap: &Heap, arguments: &[Term], entry: Entry) {
        if let Some(previous) = entry.previous {
            self.supersede(previous);
        }
        self.idle += usize::from(entry.truth == Truth::Absent);
        arguments.iter().for_each(|&argument| self.cells.push(argument));
        let key = &arguments[..self.key_length];
        let home = self.keys.push(self.len(), key, || heap.hash(key));
        self.holding |= bit_of(self.len(), entry.truth == Truth::True);
        self.rows.push(Row { entry, current: true, home });
        if self.is_indexed() {
            self.index_row(heap, self.len() - 1);
        }
    }

    /// Takes a row out of force.
    #[inline]
    pub fn supersede(&mut self, row: u32) {
        self.idle += usize::from(self.rows[row as usize].is_in_force());
        self.rows[row as usize].current = false;
        self.keys.unlink(row, self.rows[row as usize].home);
        self.holding &= !bit_of(row, true);
        if self.is_indexed() {
            self.unlink_from_indexes(row);
        }
    }

    #[inline(never)]
    fn unlink_from_indexes(&mut self, row: u32) {
        self.indexes.iter_mut().for_each(|(_, index)| index.unlink(row));
        self.rankings.iter_mut().for_each(|(_, ranking)| ranking.unlink(row));
    }

    #[inline]
    fn is_indexed(&self) -> bool {
        !self.indexes.is_empty() || !self.rankings.is_empty()
    }

    #[inline(never)]
    fn index_row(&mut self, heap: &Heap, row: u32) {
        let arguments = &self.cells[row as usize * self.arity..][..self.arity];
        for (columns, ranking) in &mut self.rankings {
            ranking.push(columns_hash(heap, arguments, *columns), self.rows[row as usize].holds());
        }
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
        self.keys.unlink(self.len(), row.home);
        self.holding &= !bit_of(self.len(), true);
        if let Some(previous) = row.entry.previous {
            self.rows[previous as usize].current = true;
            self.holding |= bit_of(previous, self.rows[previous as usize].holds());
            self.idle -= usize::from(self.rows[previous as usize].is_in_force());
            self.keys.link(previous, self.rows[previous as usize].home);
        }
        if self.is_indexed() {
            self.pop_from_indexes(row.entry.previous.filter(|&previous| self.rows[previous as usize].holds()));
        }
    }

    #[inline(never)]
    fn pop_from_indexes(&mut self, restored: Option<u32>) {
        for (_, index) in &mut self.indexes {
            index.pop();
            restored.into_iter().for_each(|row| index.link(row));
        }
        for (_, ranking) in &mut self.rankings {
            ranking.pop();
            restored.into_iter().for_each(|row| ranking.link(row));
        }
    }

    /// Appends a row to a BotL table, which may have an equal one.
    pub fn append(&mut self, heap: &Heap, arguments: &[Term]) {
        self.push(heap, arguments, Entry { truth: Truth::True, text: Term::NIL, previous: None });
    }

    #[inline]
    pub fn clear(&mut self) {
        self.clear_indexes();
        self.cells.clear();
        self.rows.clear();
        self.idle = 0;
    }

    fn clear_indexes(&mut self) {
        self.holding = 0;
        self.keys.clear(self.rows.iter().map(|row| row.home));
        self.rankings.iter_mut().for_each(|(_, ranking)| ranking.clear());
        self.indexes.iter_mut().for_each(|(_, index)| index.clear());
    }

    #[inline]
    pub fn is_untidy(&self) -> bool {
        self.idle > 0 && self.idle * 2 >= self.rows.len()
    }

    /// Between calls, drops the rows that no longer matter, once they outnumber those that do.
    pub fn tidy(&mut self, heap: &Heap) {
        if !self.is_untidy() {
            return;
        }
        self.clear_indexes();
        let mut kept = 0;
        for row in 0..self.rows.len() {
            let Row { entry, current, .. } = self.rows[row];
            if self.rows[row].is_in_force() {
                self.cells.copy_within(row * self.arity..(row + 1) * self.arity, kept * self.arity);
                let key = &self.cells[kept * self.arity..][..self.key_length];
                let home = self.keys.push(kept as u32, key, || heap.hash(key));
                self.rows[kept] = Row { entry: Entry { previous: None, ..entry }, current, home };
                self.holding |= bit_of(kept as u32, entry.truth == Truth::True);
                if self.is_indexed() {
                    self.index_row(heap, kept as u32);
                }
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

#[inline(always)]
fn bit_of(row: u32, is_set: bool) -> u64 {
    u64::from(is_set).unbounded_shl(row)
}

pub(super) fn column_hash(heap: &Heap, arguments: &[Term], column: Option<usize>) -> u32 {
    column.map_or(0, |column| heap.hash(&arguments[column..=column]))
}

pub(super) fn columns_hash(heap: &Heap, arguments: &[Term], columns: u64) -> u32 {
    let chosen = (0..u64::BITS).zip(arguments).filter(|(column, _)| columns >> column & 1 == 1);
    chosen.fold(0, |hash, (_, &argument)| heap.hash(&[Term::int(hash as i32), argument]))
}
