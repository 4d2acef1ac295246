//! Calls a fluent or remembered task.

use std::ops::Range;

use super::backtracking::{undo, would_succeed};
use super::buffers::{with_buffer, with_bytes_held, with_terms};
use super::building::new_variable;
use super::continuations::succeed;
use super::copying::fresh_copy;
use super::errors::call_failed;
use super::facts::{entry_as_of, put_fact};
use super::inspection::{all_ground, digest, is_ground};
use super::limits::charge_work;
use super::plain_fluents::{Answer, consult_with_atoms};
use super::printing::write_text;
use super::shuffle::try_in_random_order;
use super::tokens::pieces_since;
use super::unification::unify;
use crate::machine::{FAIL, Flow, Machine, Mark, Next, Stop, test};
use crate::program::Traits;
use crate::state::Truth;
use crate::term::{Tag, Term};

/// A call that matches more entries than this draws among them without listing them.
const MOST_LISTED: usize = 64;

/// Runs the task with a number.
pub(super) type RunTask = fn(&mut Machine<'_>, u32, &[Term], Next<'_>) -> Flow;

/// Calls a task that has a fact table: its entries first, then its methods as defaults. If it is a fluent with no
/// methods, a hole among the arguments asks for that value to be returned.
#[inline]
pub(super) fn consult(m: &mut Machine<'_>, task: Term, arguments: &[Term], run_task: RunTask, k: Next<'_>) -> Flow {
    let info = &m.program.tasks[task.index()];
    let table = info.facts.ok_or(Stop::Fail)?;
    let facts = &m.state.facts[table as usize];
    let is_plain = !info.exhaustion.is_error(|| facts.is_fluent) && !info.traits.has(Traits::REMEMBERED);
    let has_methods = info.inner.is_some();
    let answer = match *arguments {
        _ if !is_plain || !has_methods && !facts.is_fluent => Answer::Unusual,
        _ if facts.len() == 0 => Answer::NoEntry,
        [] => consult_with_atoms(m, table, [], has_methods, k),
        [a] => consult_with_atoms(m, table, [a], has_methods, k),
        [a, b] => consult_with_atoms(m, table, [a, b], has_methods, k),
        [a, b, c] => consult_with_atoms(m, table, [a, b, c], has_methods, k),
        _ => Answer::Unusual,
    };
    match (answer, info.inner) {
        (Answer::Given(flow), _) => flow,
        (Answer::NoEntry, Some(methods)) => run_task(m, methods, arguments, k),
        (Answer::NoEntry, None) => FAIL,
        _ if arguments.iter().any(|it| it.is(Tag::Hole)) => consult_and_return(m, task, table, arguments, run_task, k),
        _ => consult_entries_and_methods(m, task, table, arguments, run_task, k),
    }
}

/// [`consult`], for a declared fluent that has no methods and is not remembered.
#[inline(always)]
fn consult_declared<const N: usize>(m: &mut Machine<'_>, table: u32, arguments: [Term; N], k: Next<'_>) -> Flow {
    match consult_with_atoms(m, table, arguments, false, k) {
        Answer::Given(flow) => flow,
        Answer::NoEntry => FAIL,
        Answer::Unusual => {
            let task = Term::task(m.program.fluents[table as usize]);
            consult_and_return(m, task, table, &{ arguments }, |_, _, _, _| FAIL, k)
        }
    }
}

/// Calls the declared fluent of one argument that has this fact table. It must have no methods and not be remembered.
pub fn consult_one(m: &mut Machine<'_>, table: u32, a: Term, k: Next<'_>) -> Flow {
    consult_declared(m, table, [a], k)
}

/// The same, for two arguments.
pub fn consult_two(m: &mut Machine<'_>, table: u32, a: Term, b: Term, k: Next<'_>) -> Flow {
    consult_declared(m, table, [a, b], k)
}

#[inline(never)]
fn consult_and_return(
    m: &mut Machine<'_>,
    task: Term,
    table: u32,
    arguments: &[Term],
    run_task: RunTask,
    k: Next<'_>,
) -> Flow {
    with_terms(m, |m, filled| {
        filled.extend(arguments.iter().map(|&it| if it.is(Tag::Hole) { new_variable(m, it) } else { it }));
        let mut give = |m: &mut Machine<'_>| {
            let outputs = arguments.iter().zip(filled.iter()).filter(|(argument, _)| argument.is(Tag::Hole));
            outputs.enumerate().for_each(|(output, (_, &variable))| m.give(output, m.resolve(variable)));
            succeed(m, k)
        };
        with_bytes_held(m, size_of_val(arguments), |m| {
            consult_entries_and_methods(m, task, table, filled, run_task, &mut give)
        })
    })
}

#[inline(never)]
fn consult_entries_and_methods(
    m: &mut Machine<'_>,
    task: Term,
    table: u32,
    arguments: &[Term],
    run_task: RunTask,
    k: Next<'_>,
) -> Flow {
    let info = &m.program.tasks[task.index()];
    let facts = &m.state.facts[table as usize];
    let (key, length, is_fluent) = (&arguments[..facts.key_length], facts.len(), facts.is_fluent);
    let (mut succeeded, start) = (false, m.mark());
    if !all_ground(m, key)? {
        let flow = each_entry(m, table, arguments, &mut |m| {
            succeeded = true;
            succeed(m, k)
        });
        if flow != FAIL || succeeded && info.commit.applies(|| is_fluent) {
            return flow;
        }
    } else if let Some(row) = entry_as_of(m, table, key, length)? {
        test(m.state.facts[table as usize].entry(row).truth == Truth::True)?;
        answer_from_entry(m, table, row, arguments, key.len())?;
        return succeed(m, k);
    }
    if let Some(methods) = info.inner {
        undo(m, start);
        let flow = run_task(m, methods, arguments, &mut |m| {
            test(!all_ground(m, key)? || entry_as_of(m, table, key, length)?.is_none())?;
            if info.traits.has(Traits::REMEMBERED) && all_ground(m, arguments)? {
                remember(m, table, arguments, start)?;
            }
            succeeded = true;
            succeed(m, k)
        });
        if flow != FAIL {
            return flow;
        }
    }
    if succeeded || !info.exhaustion.is_error(|| is_fluent) {
        return FAIL;
    }
    undo(m, start);
    call_failed(m, task, arguments)
}

fn remember(m: &mut Machine<'_>, table: u32, arguments: &[Term], start: Mark) -> Flow {
    let text = pieces_since(m, start)?;
    with_terms(m, |m, stored| {
        for &argument in arguments {
            stored.push(fresh_copy(m, argument)?);
        }
        put_fact(m, table, stored, Truth::True, text)
    })
}

/// Unifies the arguments from `first` on with a row, and prints its text.
#[inline]
fn answer_from_entry(m: &mut Machine<'_>, table: u32, row: u32, arguments: &[Term], first: usize) -> Flow {
    match_row(m, table, row, arguments, first)?;
    match m.state.facts[table as usize].entry(row).text {
        Term::NIL => Ok(()),
        text => write_text(m, text, false),
    }
}

#[inline]
fn match_row(m: &mut Machine<'_>, table: u32, row: u32, arguments: &[Term], first: usize) -> Flow {
    for (column, &argument) in arguments.iter().enumerate().skip(first) {
        let value = fresh_copy(m, m.state.facts[table as usize].arguments(row)[column])?;
        unify(m, argument, value)?;
    }
    Ok(())
}

/// Each true entry that unifies with the arguments, in random order.
fn each_entry(m: &mut Machine<'_>, table: u32, arguments: &[Term], k: Next<'_>) -> Flow {
    let mut answer = |m: &mut Machine<'_>, row: u32| {
        answer_from_entry(m, table, row, arguments, 0)?;
        succeed(m, k)
    };
    with_buffer(m, |m, rows: &mut Vec<u32>| {
        if let Some((ranking, ranks)) = find_entries(m, table, arguments, rows)? {
            // Each retry has put the table back as it was, so the ranks still hold.
            return try_in_random_order(m, ranks.len() as u32, |m, place| {
                answer(m, m.state.facts[table as usize].ranked_row(ranking, ranks.start + place as u32))
            });
        }
        with_bytes_held(m, size_of_val(rows.as_slice()), |m| {
            try_in_random_order(m, rows.len() as u32, |m, place| answer(m, rows[place]))
        })
    })
}

/// Lists in `rows` the true entries that unify with the arguments, or else gives their ranking and their ranks there.
///
/// Drawing among the matches alone keeps the order independent of which index found them.
fn find_entries(
    m: &mut Machine<'_>,
    table: u32,
    arguments: &[Term],
    rows: &mut Vec<u32>,
) -> Result<Option<(usize, Range<u32>)>, Stop> {
    // Whether each argument is a variable of its own, or else is equal to whatever it unifies with.
    let (mut is_plain, mut are_atoms, mut columns) = (arguments.len() <= u64::BITS as usize, true, 0_u64);
    let mut cost_to_rank = None;
    let is_listed = with_buffer(m, |m, ground: &mut Vec<u32>| {
        for (column, &argument) in (0..).zip(arguments) {
            let argument = m.resolve(argument);
            if argument.is_variable() {
                is_plain &= !arguments[..column as usize].iter().any(|&earlier| m.resolve(earlier) == argument);
                continue;
            }
            are_atoms &= argument.is_key();
            is_plain &= argument.is_key() || !digest(m, &[argument])?.is_partial;
            ground.extend(is_ground(m, argument)?.then_some(column));
            columns |= 1_u64.unbounded_shl(column);
        }
        is_plain &= ground.len() == columns.count_ones() as usize;
        cost_to_rank = m.state.facts[table as usize].cost_to_rank(columns).filter(|_| is_plain);
        let most = if cost_to_rank.is_some() { MOST_LISTED } else { usize::MAX };
        Ok(m.state.facts[table as usize].find(&m.heap, arguments, ground, most, rows))
    })?;
    if !is_listed {
        charge_work(m, 4 * cost_to_rank.unwrap_or(0))?;
        let facts = &mut m.state.facts[table as usize];
        let (ranking, ranks) = facts.rank(&m.heap, arguments, columns);
        if ranks.len() > MOST_LISTED {
            return Ok(Some((ranking, ranks)));
        }
        rows.clear();
        rows.extend(ranks.map(|rank| facts.ranked_row(ranking, rank)));
    }
    charge_work(m, rows.len())?;
    let mut kept = 0;
    for place in 0..rows.len() {
        rows[kept] = rows[place];
        kept += usize::from(if is_plain && are_atoms {
            let mut pairs = m.state.facts[table as usize].arguments(rows[place]).iter().zip(arguments);
            pairs.all(|(&cell, &argument)| m.resolve(argument) == cell || m.resolve(argument).is_variable())
        } else {
            would_succeed(m, |m| match_row(m, table, rows[place], arguments, 0))?
        });
    }
    rows.truncate(kept);
    Ok(None)
}
