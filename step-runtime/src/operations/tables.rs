//! Calls a task whose methods are the rows of a table.

use std::cell::Cell;

use super::backtracking::undo_inline;
use super::buffers::{with_buffer, with_bytes_held};
use super::choices::unless_retrying;
use super::continuations::{noting_success, succeed_inline};
use super::drawing::{Attempt, Weight, draw_weighted_row, try_in_random_order};
use super::errors::call_failed;
use super::history::{enter_frame, leave_frame, note_call};
use super::limits::{charge_call, charge_work};
use super::printing::{say_or_read, write_text};
use super::traces::Traced;
use super::unification::unify_inline;
use crate::machine::{FAIL, Flow, Machine, Next, unless_failed};
use crate::program::{Table, Task};
use crate::term::{Tag, Term};

/// The methods of a table that have code, by number.
type Methods<'m> = &'m mut dyn FnMut(&mut Machine<'_>, usize, Next<'_>) -> Flow;

/// Calls `task` by way of its method table. The arguments must be resolved.
pub fn call_table(
    m: &mut Machine<'_>,
    task: Term,
    table: u32,
    arguments: &[Term],
    methods: Methods<'_>,
    k: Next<'_>,
) -> Flow {
    let (table, info) = (&m.program.tables[table as usize], &m.program.tasks[task.index()]);
    let commits = info.commit.applies(|| is_fluent(m, info));
    let must_succeed = info.exhaustion.is_error(|| is_fluent(m, info));
    if !commits && !must_succeed {
        return try_rows(m, table, arguments, |m, row| {
            let flow = try_row(m, table, row, arguments, methods, k);
            unless_retrying(m, flow)
        });
    }
    let succeeded = Cell::new(false);
    let k = &mut noting_success(&succeeded, k);
    let flow = try_rows(m, table, arguments, |m, row| {
        unless_failed(try_row(m, table, row, arguments, methods, k)).or((succeeded.get() && commits).then_some(FAIL))
    });
    if flow == FAIL && must_succeed && !succeeded.get() { call_failed(m, task, arguments) } else { flow }
}

/// Like [`call_table`], for a task that leaves no choice point.
pub fn call_table_once(
    m: &mut Machine<'_>,
    task: Term,
    table: u32,
    arguments: &[Term],
    methods: &mut dyn FnMut(&mut Machine<'_>, usize) -> Flow,
) -> Flow {
    let table = &m.program.tables[table as usize];
    let flow = try_rows(m, table, arguments, |m, row| {
        let action = table.row(row)[table.arity];
        let flow = match action.is(Tag::Int) {
            true => methods(m, action.index()).at(m, table.code_sites[action.index()], arguments),
            false => answer_from_row(m, table, row, arguments),
        };
        unless_retrying(m, flow)
    });
    if flow != FAIL {
        return flow;
    }
    let info = &m.program.tasks[task.index()];
    if info.exhaustion.is_error(|| is_fluent(m, info)) { call_failed(m, task, arguments) } else { FAIL }
}

#[inline]
fn is_fluent(m: &Machine<'_>, task: &Task) -> bool {
    task.facts.is_some_and(|facts| m.state.facts[facts as usize].is_fluent)
}

/// Offers `attempt` each row that admits the resolved `arguments`, in the order that the table calls for.
#[inline]
pub(super) fn try_rows(
    m: &mut Machine<'_>,
    table: &Table,
    arguments: &[Term],
    mut attempt: impl FnMut(&mut Machine<'_>, u32) -> Option<Flow>,
) -> Flow {
    if table.random {
        return try_rows_at_random(m, table, arguments, &mut attempt);
    }
    let mark = m.mark();
    for row in table.candidates(arguments) {
        if Table::admits(table.row(row), arguments) {
            if let Some(flow) = attempt(m, row) {
                return flow;
            }
            undo_inline(m, mark);
        }
        charge_call(m)?;
    }
    FAIL
}

fn try_rows_at_random(m: &mut Machine<'_>, table: &Table, arguments: &[Term], attempt: Attempt<'_>) -> Flow {
    let mut draw_among = |m: &mut Machine<'_>, rows: &[u32]| {
        let weight = |place: u32| table.weights[rows[place as usize] as usize];
        let weight = (!table.weights.is_empty()).then_some(&weight as Weight<'_>);
        let first = (weight.is_some() && rows.len() == table.len()).then(|| draw_weighted_row(m, table));
        try_in_random_order(m, rows.len() as u32, weight, first, &mut |m, place| {
            attempt(m, rows[place as usize]).or_else(|| charge_call(m).err().map(Err))
        })
    };
    let candidates = table.candidates(arguments);
    match candidates.exactly() {
        Some(rows) => draw_among(m, rows),
        None => with_buffer(m, |m, rows: &mut Vec<u32>| {
            let mut scanned = 0;
            rows.extend(candidates.inspect(|_| scanned += 1).filter(|&row| Table::admits(table.row(row), arguments)));
            charge_work(m, scanned)?;
            with_bytes_held(m, size_of_val(rows.as_slice()), |m| draw_among(m, rows))
        }),
    }
}

#[inline]
fn try_row(
    m: &mut Machine<'_>,
    table: &Table,
    row: u32,
    arguments: &[Term],
    methods: Methods<'_>,
    k: Next<'_>,
) -> Flow {
    let action = table.row(row)[table.arity];
    if action.is(Tag::Int) {
        return methods(m, action.index(), k).at_before(m, table.code_sites[action.index()], arguments, k);
    }
    answer_from_row(m, table, row, arguments)?;
    succeed_inline(m, k)
}

/// Matches a row that is all data, and prints its text.
#[inline]
fn answer_from_row(m: &mut Machine<'_>, table: &Table, row: u32, arguments: &[Term]) -> Flow {
    let cells = table.row(row);
    for (&cell, &argument) in cells.iter().zip(arguments) {
        if cell != argument && cell != Term::BLANK {
            unify_inline(m, argument, cell)?;
        }
    }
    if table.history {
        note_call(m, Term::task(table.task), arguments);
    }
    if let Some(&site) = table.row_sites.get(row as usize) {
        enter_frame(m, site);
        leave_frame(m);
    }
    match cells[table.arity] {
        Term::NULL => Ok(()),
        pieces if pieces.is(Tag::Text) => write_text(m, pieces, false),
        phrase => say_or_read(m, phrase),
    }
}
