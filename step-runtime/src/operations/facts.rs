//! Finds and updates the entries of the fact tables of fluent and remembered tasks.

use super::arguments::{expect_goal, require_ground};
use super::buffers::with_terms;
use super::copying::stored_form;
use super::errors::{show_call, type_error};
use super::inspection::digest;
use super::limits::charge_work;
use super::unification::are_equal;
use crate::error::ErrorKind;
use crate::machine::{Change, Flow, Machine, Stop, test};
use crate::program::Traits;
use crate::state::{Entry, Truth};
use crate::term::{Tag, Term};

/// The current row with this ground key.
#[inline(always)]
fn current_row(m: &mut Machine<'_>, table: u32, key: &[Term]) -> Result<Option<u32>, Stop> {
    match m.state.facts[table as usize].row_of_atoms(&m.heap, key) {
        Some(found) => Ok(found),
        None => current_row_of_compounds(m, table, key),
    }
}

fn current_row_of_compounds(m: &mut Machine<'_>, table: u32, key: &[Term]) -> Result<Option<u32>, Stop> {
    let hash = digest(m, key)?.hash;
    let mut found = m.state.facts[table as usize].keys.hashed.first(hash);
    'rows: while let Some(row) = found {
        for (column, &part) in key.iter().enumerate() {
            if !are_equal(m, m.state.facts[table as usize].arguments(row)[column], part)? {
                charge_work(m, 1)?;
                found = m.state.facts[table as usize].keys.hashed.next(row);
                continue 'rows;
            }
        }
        break;
    }
    Ok(found)
}

/// The entry that a ground key had when the table was `length` rows long.
#[inline]
pub(super) fn entry_as_of(m: &mut Machine<'_>, table: u32, key: &[Term], length: u32) -> Result<Option<u32>, Stop> {
    let mut found = current_row(m, table, key)?;
    let facts = &m.state.facts[table as usize];
    while let Some(row) = found.filter(|&row| row >= length) {
        found = facts.entry(row).previous;
    }
    Ok(found.filter(|&row| facts.entry(row).truth != Truth::Absent))
}

/// Replaces the entry for the key of these stored arguments, until backtracking.
#[inline(always)]
pub(super) fn put_fact(m: &mut Machine<'_>, table: u32, arguments: &[Term], truth: Truth, text: Term) -> Flow {
    let previous = current_row(m, table, &arguments[..m.state.facts[table as usize].key_length])?;
    if previous.is_some() || truth != Truth::Absent {
        let row = m.state.facts[table as usize].len();
        m.state.push_fact(table, &m.heap, arguments, Entry { truth, text, previous });
        m.trail.record_change(Change::Fact { table, row });
    }
    Ok(())
}

/// `[now [task arguments...]]`, or its negation. The arguments become their stored forms.
pub fn update_fact(m: &mut Machine<'_>, task: Term, arguments: &mut [Term], holds: bool) -> Flow {
    let info = &m.program.tasks[task.index()];
    let Some(table) = info.facts.filter(|_| !info.traits.has(Traits::TABLE)) else {
        let call = show_call(m, task, arguments);
        return Err(m.raise(ErrorKind::Type, format!("`now` cannot update {call}: it is not a task of the program")));
    };
    let facts = &m.state.facts[table as usize];
    match *arguments {
        [a] if facts.is_fluent && facts.arity == 1 => update_one(m, table, a, holds),
        [a, b] if facts.is_fluent && facts.arity == 2 => update_two(m, table, a, b, holds),
        [a, b, c] if facts.is_fluent && facts.arity == 3 => update_fluent(m, table, [a, b, c], holds),
        _ => update_any(m, table, arguments, holds),
    }
}

#[inline(never)]
fn update_any(m: &mut Machine<'_>, table: u32, arguments: &mut [Term], holds: bool) -> Flow {
    for argument in &mut *arguments {
        *argument = stored_form(m, *argument)?;
    }
    m.untrailed.make_fluent(m.state, table);
    let facts = &m.state.facts[table as usize];
    // With another argument count, no call could ever match the entry.
    if arguments.len() != facts.arity {
        return Ok(());
    }
    let truth = if holds { Truth::True } else { facts.denial };
    put_fact(m, table, arguments, truth, Term::NIL)
}

/// [`update_fact`], given the fact table of a fluent of one argument.
pub fn update_one(m: &mut Machine<'_>, table: u32, a: Term, holds: bool) -> Flow {
    update_fluent(m, table, [a], holds)
}

/// The same, for two arguments.
pub fn update_two(m: &mut Machine<'_>, table: u32, a: Term, b: Term, holds: bool) -> Flow {
    update_fluent(m, table, [a, b], holds)
}

#[inline(always)]
fn update_fluent<const N: usize>(m: &mut Machine<'_>, table: u32, arguments: [Term; N], holds: bool) -> Flow {
    let mut arguments = arguments.map(|argument| m.heap.resolve(argument));
    let facts = &mut m.state.facts[table as usize];
    match facts.put_atoms(arguments, holds) {
        Some(Some(row)) => {
            m.state.fact_bytes += facts.row_bytes();
            m.trail.record_change(Change::Fact { table, row });
            Ok(())
        }
        Some(None) => Ok(()),
        None => update_any(m, table, &mut arguments, holds),
    }
}

/// Whether a fluent that has no methods holds of some ground arguments.
pub fn has_fact(m: &mut Machine<'_>, table: u32, arguments: &[Term]) -> Flow {
    has_fact_inline(m, table, arguments)
}

/// [`has_fact`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn has_fact_inline(m: &mut Machine<'_>, table: u32, arguments: &[Term]) -> Flow {
    let row = current_row(m, table, arguments)?;
    test(row.is_some_and(|row| m.state.facts[table as usize].entry(row).truth == Truth::True))
}

/// Whether a fact table has never had an entry, so that a call of its task would only try the methods.
#[inline]
pub fn has_no_facts(m: &Machine<'_>, table: u32) -> bool {
    m.state.facts[table as usize].len() == 0
}

/// `[now update]`, for an update that is built at run time.
pub fn update_goal(m: &mut Machine<'_>, update: Term) -> Flow {
    require_ground(m, update)?;
    let mut goal = expect_goal(m, update)?;
    let head = m.resolve(m.heap.cell(goal, 0));
    let negated = goal.size() == 2 && is_negation(m, head);
    if negated {
        goal = expect_goal(m, m.heap.cell(goal, 1))?;
    }
    with_terms(m, |m, call| {
        call.extend_from_slice(m.heap.cells(goal));
        match m.resolve(call[0]) {
            task if task.is(Tag::Task) => update_fact(m, task, &mut call[1..], !negated),
            other => Err(type_error(m, "`now`", "a task of the program", other)),
        }
    })
}

/// Whether a value is what `Not` stands for, at first or since the program has assigned to that name.
fn is_negation(m: &Machine<'_>, task: Term) -> bool {
    let Some(info) = task.is(Tag::Task).then(|| &m.program.tasks[task.index()]) else { return false };
    if info.traits.has(Traits::BUILTIN) && m.program.spelling(info.name) == "Not" {
        return true;
    }
    info.facts.is_none() && m.program.global_named("Not").is_some_and(|slot| m.slot(slot) == task)
}
