//! Goes through the rows of a table that a call may match, in the order that the table calls for.

use super::backtracking::{keep_round, undo_inline};
use super::drawing::draw_weighted_row;
use super::limits::{charge_call, charge_work};
use super::shuffle::Shuffle;
use super::unification::unify;
use crate::machine::{Flow, Machine, Mark, Stop, test};
use crate::program::{Candidates, Table};
use crate::term::{Heap, Term};

/// The rows of a random table that admit some arguments, as they are drawn.
#[derive(Debug)]
pub(super) struct Draws<'a> {
    /// The rows, unless they had to be listed in the arena, from `address` on.
    listed: Option<&'a [u32]>,
    address: usize,
    order: Shuffle,
}

impl<'a> Draws<'a> {
    #[inline(always)]
    pub fn new(m: &mut Machine<'a>, table: &'a Table, arguments: &[Term]) -> Self {
        let (candidates, is_exact) = table.candidates_to_draw(&m.heap, arguments);
        let (listed, address) = (candidates.as_slice().filter(|_| is_exact), m.heap.len());
        if listed.is_none() {
            for row in candidates.filter(|&row| is_exact || Table::admits(table.row(row), arguments)) {
                m.heap.push(Term::bits(row.into()));
            }
            m.budget.spend_work(candidates.len() / 4);
        }
        let count = listed.map_or(m.heap.len() - address, <[u32]>::len);
        Self { listed, address, order: Shuffle::new(m, count as u32) }
    }

    /// Undoes what came of the last row, and draws the next. There is none after an error.
    #[inline(always)]
    pub fn next(&mut self, m: &mut Machine<'_>, table: &Table) -> Option<u32> {
        let (listed, address) = (self.listed, self.address);
        let row_at = |heap: &Heap, place: u32| match listed {
            Some(rows) => rows[place as usize],
            None => heap[address + place as usize].as_bits() as u32,
        };
        let place = if table.weights.is_empty() {
            self.order.next(m)
        } else {
            let has_all = listed.is_some_and(|rows| rows.len() == table.len());
            let weight = |heap: &Heap, place: u32| table.weights[row_at(heap, place) as usize];
            self.order.next_weighted(m, weight, |m| has_all.then(|| draw_weighted_row(m, table)))
        }?;
        Some(row_at(&m.heap, place))
    }
}

/// The rows of a predicate that is all ground facts, where they match some resolved arguments.
///
/// A blank argument matches any cell. The caller reads that cell itself, and so needs no variable.
#[derive(Debug)]
pub struct Rows<'a> {
    table: &'a Table,
    candidates: Candidates<'a>,
    draws: Option<Draws<'a>>,
    mark: Mark,
    has_matched: bool,
}

impl<'a> Rows<'a> {
    /// Starts on a table.
    pub fn new(m: &mut Machine<'a>, table: u32, arguments: &[Term]) -> Self {
        Self::new_inline(m, table, arguments)
    }

    /// [`Self::new`], for hot code to inline.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new_inline(m: &mut Machine<'a>, table: u32, arguments: &[Term]) -> Self {
        let table = &m.program.tables[table as usize];
        let (candidates, draws) = match table.random {
            true => (Candidates([&[], &[]]), Some(start_drawing(m, table, arguments))),
            false => (table.candidates(&m.heap, arguments), None),
        };
        Self { table, candidates, draws, mark: m.mark(), has_matched: false }
    }

    /// Undoes what came of the last row, and matches the next with the same arguments. There is none after an error.
    pub fn next(&mut self, m: &mut Machine<'_>, arguments: &[Term]) -> Option<&'a [Term]> {
        self.next_inline(m, arguments)
    }

    /// [`Self::next`], for hot code to inline.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_inline(&mut self, m: &mut Machine<'_>, arguments: &[Term]) -> Option<&'a [Term]> {
        if let Some(draws) = &mut self.draws {
            return draw_match(m, self.table, draws, arguments, &mut self.has_matched);
        }
        if std::mem::replace(&mut self.has_matched, true) {
            next_row_inline(m, self.mark).ok()?;
        }
        loop {
            let cells =
                &self.table.cells[self.candidates.next()? as usize * (arguments.len() + 1)..][..arguments.len()];
            match match_fact(m, cells, arguments) {
                Ok(()) => return Some(cells),
                Err(Stop::Error) => return None,
                Err(Stop::Fail) => skip_row(m, self.mark)?,
            }
        }
    }

    /// Keeps the text and state that came of the last row of an ordered table.
    pub fn keep(&mut self, m: &mut Machine<'_>) {
        keep_round(m, self.mark);
        self.mark = m.mark();
    }
}

#[inline(never)]
fn start_drawing<'a>(m: &mut Machine<'a>, table: &'a Table, arguments: &[Term]) -> Draws<'a> {
    Draws::new(m, table, arguments)
}

#[inline(never)]
fn draw_match<'a>(
    m: &mut Machine<'_>,
    table: &'a Table,
    draws: &mut Draws<'_>,
    arguments: &[Term],
    has_matched: &mut bool,
) -> Option<&'a [Term]> {
    if std::mem::replace(has_matched, true) && (m.has_erred || charge_call(m).is_err()) {
        return None;
    }
    loop {
        let cells = table.row(draws.next(m, table)?);
        if match_fact(m, cells, arguments).is_ok() {
            return Some(cells);
        }
    }
}

#[inline(never)]
fn skip_row(m: &mut Machine<'_>, mark: Mark) -> Option<()> {
    undo_inline(m, mark);
    charge_work(m, 1).ok()
}

/// The first of the [`Rows`].
pub fn first_row<'a>(m: &mut Machine<'a>, table: u32, arguments: &[Term]) -> Option<&'a [Term]> {
    Rows::new_inline(m, table, arguments).next_inline(m, arguments)
}

/// Goes back to `mark` for another row, unless there is an error. That counts as a call.
pub fn next_row(m: &mut Machine<'_>, mark: Mark) -> Flow {
    next_row_inline(m, mark)
}

/// [`next_row`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn next_row_inline(m: &mut Machine<'_>, mark: Mark) -> Flow {
    if m.has_erred {
        return Err(Stop::Error);
    }
    undo_inline(m, mark);
    charge_call(m)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn match_fact(m: &mut Machine<'_>, cells: &[Term], arguments: &[Term]) -> Flow {
    for (&cell, &argument) in cells.iter().zip(arguments) {
        if argument != Term::BLANK && argument != cell {
            test(!argument.is_key())?;
            unify(m, argument, cell)?;
        }
    }
    Ok(())
}
