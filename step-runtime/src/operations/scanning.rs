//! Reads the rows of a predicate that is all ground facts.

use super::backtracking::undo_inline;
use super::limits::charge_call;
use super::recursion::with_stack;
use super::tables::try_rows;
use super::unification::unify;
use crate::machine::{FAIL, Flow, Machine, test, unless_failed};
use crate::program::Table;
use crate::term::Term;

/// [`scan_inline`], compiled once.
pub fn scan(
    m: &mut Machine<'_>,
    table: u32,
    arguments: &[Term],
    visit: &mut dyn FnMut(&mut Machine<'_>, &[Term]) -> Flow,
) -> Flow {
    scan_inline(m, table, arguments, visit)
}

/// Gives `visit` each row of a predicate that is all ground facts, where the row matches the resolved `arguments`.
/// A blank argument matches any cell, and `visit` reads that cell itself, so it needs no variable.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn scan_inline(
    m: &mut Machine<'_>,
    table: u32,
    arguments: &[Term],
    mut visit: impl FnMut(&mut Machine<'_>, &[Term]) -> Flow,
) -> Flow {
    let table = &m.program.tables[table as usize];
    if table.random || m.budget.stack_is_low() {
        return scan_slowly(m, table, arguments, &mut visit);
    }
    let mark = m.mark();
    for &row in table.ground_candidates(arguments) {
        let cells = &table.cells[row as usize * (arguments.len() + 1)..][..arguments.len()];
        match match_fact(m, cells, arguments).and_then(|()| visit(m, cells)) {
            FAIL => undo_inline(m, mark),
            flow => return flow,
        }
        charge_call(m)?;
    }
    FAIL
}

/// [`scan_inline`] for a random table, or when the stack is low.
#[cold]
fn scan_slowly(
    m: &mut Machine<'_>,
    table: &Table,
    arguments: &[Term],
    visit: &mut dyn FnMut(&mut Machine<'_>, &[Term]) -> Flow,
) -> Flow {
    with_stack(m, |m| {
        try_rows(m, table, arguments, |m, row| {
            let cells = table.row(row);
            unless_failed(match_fact(m, cells, arguments).and_then(|()| visit(m, cells)))
        })
    })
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
