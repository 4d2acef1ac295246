//! Answers the usual call of a fluent from its entries: each argument is an atom, a variable of its own or a hole.

use super::backtracking::{bind, retry_inline};
use super::continuations::succeed_inline;
use super::copying::fresh_copy;
use super::drawing::Few;
use super::limits::charge_work;
use super::printing::write_text;
use crate::machine::{FAIL, Flow, Machine, Next, Stop, test};
use crate::state::{Facts, Truth};
use crate::term::{Tag, Term};

/// With no more rows than this, reading them all beats an index.
const MOST_READ: usize = 64;

/// What came of a call.
pub(super) enum Answer {
    Given(Flow),
    /// Its key is all atoms, and has no entry.
    NoEntry,
    /// It is not of the usual kind, or would have to read many rows. Nothing has been done.
    Unusual,
}

/// If the fluent `has_methods`, a call whose key is not all atoms is unusual.
#[inline(always)]
pub(super) fn consult_with_atoms<const N: usize>(
    m: &mut Machine<'_>,
    table: u32,
    mut wanted: [Term; N],
    has_methods: bool,
    k: Next<'_>,
) -> Answer {
    for column in 0..N {
        let argument = m.resolve(wanted[column]);
        let is_new = argument.is_variable() && wanted[..column].iter().all(|&earlier| earlier != argument);
        if !(argument.is_key() || is_new || argument.is(Tag::Hole)) {
            return Answer::Unusual;
        }
        wanted[column] = argument;
    }
    let facts = &m.state.facts[table as usize];
    let (start, all_are_keys) = (&wanted[..N.saturating_sub(1)], |part: &[Term]| part.iter().all(|it| it.is_key()));
    let found = match facts.key_length < N {
        true if all_are_keys(start) => facts.row_of_keys(start),
        false if all_are_keys(&wanted) => facts.row_of_keys(&wanted),
        _ if has_methods || facts.len() as usize > MOST_READ => return Answer::Unusual,
        _ => return Answer::Given(draw_entries(m, table, wanted, k)),
    };
    match found.map(|row| (row, facts.entry(row).truth)) {
        Some((row, Truth::True)) => {
            let entry = contents(facts, row);
            Answer::Given(answer(m, wanted, entry, k))
        }
        Some((_, Truth::False)) => Answer::Given(FAIL),
        _ => Answer::NoEntry,
    }
}

#[inline(never)]
fn draw_entries<const N: usize>(m: &mut Machine<'_>, table: u32, wanted: [Term; N], k: Next<'_>) -> Flow {
    let facts = &m.state.facts[table as usize];
    let rows = facts.rows_with_atoms(wanted);
    test(rows != 0)?;
    let (mut order, mark) = (Few::<MOST_READ>::among(rows), m.mark());
    charge_work(m, MOST_READ / 16)?;
    while let Some(row) = order.draw(m) {
        let entry = contents(&m.state.facts[table as usize], row as u32);
        if answer(m, wanted, entry, k).is_ok() {
            return Ok(());
        }
        retry_inline(m, mark)?;
    }
    FAIL
}

/// The cells and the text of a row.
#[inline(always)]
fn contents<const N: usize>(facts: &Facts, row: u32) -> ([Term; N], Term) {
    (facts.cells_of(row), facts.entry(row).text)
}

#[inline(always)]
fn answer<const N: usize>(
    m: &mut Machine<'_>,
    wanted: [Term; N],
    (cells, text): ([Term; N], Term),
    k: Next<'_>,
) -> Flow {
    let mut outputs = 0;
    for (&argument, &cell) in wanted.iter().zip(&cells) {
        if argument.is_key() {
            test(argument == cell)?;
            continue;
        }
        let value = if cell.is_open() { copy_of_open(m, cell)? } else { cell };
        if argument.is_variable() {
            bind(m, argument, value);
        } else {
            m.give(outputs, value);
            outputs += 1;
        }
    }
    if text != Term::NIL {
        write_text(m, text, false)?;
    }
    succeed_inline(m, k)
}

#[cold]
fn copy_of_open(m: &mut Machine<'_>, cell: Term) -> Result<Term, Stop> {
    fresh_copy(m, cell)
}
