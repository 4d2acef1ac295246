//! Reads and updates the fact tables of fluent and remembered tasks.

use super::arguments::{expect_goal, require_ground};
use super::backtracking::{set_slot, undo, would_succeed};
use super::buffers::{with_buffer, with_bytes_held, with_terms};
use super::calling::run_task;
use super::continuations::succeed;
use super::copying::{fresh_copy, stored_form};
use super::drawing::try_in_random_order;
use super::errors::{call_failed, show_call, type_error};
use super::inspection::{all_ground, is_ground};
use super::limits::charge_work;
use super::printing::write_text;
use super::tokens::pieces_since;
use super::unification::{are_equal, unify};
use crate::error::ErrorKind;
use crate::machine::{Change, FAIL, Flow, Machine, Mark, Next, Stop, test, unless_failed};
use crate::program::{Traits, register};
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
    let mut found = m.state.facts[table as usize].keys.first(m.heap.hash(key));
    'rows: while let Some(row) = found {
        for (column, &part) in key.iter().enumerate() {
            if !are_equal(m, m.state.facts[table as usize].arguments(row)[column], part)? {
                charge_work(m, 1)?;
                found = m.state.facts[table as usize].keys.next(row);
                continue 'rows;
            }
        }
        break;
    }
    Ok(found)
}

/// The entry that a ground key had when the table was `length` rows long.
#[inline]
fn entry_as_of(m: &mut Machine<'_>, table: u32, key: &[Term], length: u32) -> Result<Option<u32>, Stop> {
    let mut found = current_row(m, table, key)?;
    let facts = &m.state.facts[table as usize];
    while let Some(row) = found.filter(|&row| row >= length) {
        found = facts.entry(row).previous;
    }
    Ok(found.filter(|&row| facts.entry(row).truth != Truth::Absent))
}

/// Replaces the entry for the key of these stored arguments, until backtracking.
#[inline]
fn put_fact(m: &mut Machine<'_>, table: u32, arguments: &[Term], truth: Truth, text: Term) -> Flow {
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
    for argument in &mut *arguments {
        *argument = stored_form(m, *argument)?;
    }
    let facts = &mut m.state.facts[table as usize];
    facts.is_fluent = true;
    // With another argument count, no call could ever match the entry.
    if arguments.len() != facts.arity {
        return Ok(());
    }
    // A false entry serves only to override methods, so without any it need not take up memory.
    let has_methods = m.program.tasks[m.program.fluents[table as usize] as usize].inner.is_some();
    let truth = if holds {
        Truth::True
    } else if has_methods {
        Truth::False
    } else {
        Truth::Absent
    };
    put_fact(m, table, arguments, truth, Term::NIL)
}

/// `[now update]`, for an update that is built at run time.
pub fn update_goal(m: &mut Machine<'_>, update: Term) -> Flow {
    require_ground(m, update)?;
    let mut goal = expect_goal(m, update)?;
    let head = m.resolve(m.heap.cell(goal, 0));
    let negated = goal.size() == 2 && head.is(Tag::Task) && {
        let info = &m.program.tasks[head.index()];
        info.traits.has(Traits::BUILTIN) && m.program.spelling(info.name) == "Not"
    };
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

/// Puts the state back as it was at `mark`, by further changes that backtracking undoes in turn.
pub(crate) fn revert_state(m: &mut Machine<'_>, mark: Mark) -> Flow {
    charge_work(m, m.trail.len() - mark.trail as usize)?;
    for index in (m.trail.first_change_since(mark.trail as usize)..m.trail.changes().len()).rev() {
        match m.trail.changes()[index] {
            Change::Slot { slot, old } if slot >= register::EFFECTS => set_slot(m, slot, old),
            Change::Fact { table, row } => with_terms(m, |m, arguments| {
                let facts = &m.state.facts[table as usize];
                let previous = facts.entry(row).previous;
                arguments.extend_from_slice(facts.arguments(previous.unwrap_or(row)));
                let absent = Entry { truth: Truth::Absent, text: Term::NIL, previous: None };
                let entry = previous.map_or(absent, |previous| facts.entry(previous));
                put_fact(m, table, arguments, entry.truth, entry.text)
            })?,
            _ => {}
        }
    }
    Ok(())
}

/// Calls a task that has a fact table: its entries first, then its methods as defaults.
#[inline]
pub fn consult_facts(m: &mut Machine<'_>, task: Term, arguments: &[Term], k: Next<'_>) -> Flow {
    let info = &m.program.tasks[task.index()];
    let table = info.facts.ok_or(Stop::Fail)?;
    let facts = &m.state.facts[table as usize];
    // Most calls ask whether a plain fluent holds of some atoms.
    if facts.is_fluent
        && info.inner.is_none()
        && facts.key_length == arguments.len()
        && let Some(found) = facts.row_of_atoms(&m.heap, arguments)
    {
        test(found.is_some_and(|row| facts.entry(row).truth == Truth::True))?;
        return succeed(m, k);
    }
    consult_entries_and_methods(m, task, table, arguments, k)
}

fn consult_entries_and_methods(m: &mut Machine<'_>, task: Term, table: u32, arguments: &[Term], k: Next<'_>) -> Flow {
    let info = &m.program.tasks[task.index()];
    let facts = &m.state.facts[table as usize];
    let (key, length, is_fluent) = (&arguments[..facts.key_length], facts.len(), facts.is_fluent);
    let mut succeeded = false;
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
    let start = m.mark();
    if let Some(methods) = info.inner {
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
    with_buffer(m, |m, rows: &mut Vec<u32>| {
        with_buffer(m, |m, ground: &mut Vec<u32>| {
            for (column, &argument) in (0..).zip(arguments) {
                ground.extend(is_ground(m, argument)?.then_some(column));
            }
            m.state.facts[table as usize].find(&m.heap, arguments, ground, rows);
            charge_work(m, rows.len())
        })?;
        // Drawing among the matches alone keeps the order independent of which index found them.
        let mut kept = 0;
        for place in 0..rows.len() {
            rows[kept] = rows[place];
            kept += usize::from(would_succeed(m, |m| match_row(m, table, rows[place], arguments, 0))?);
        }
        with_bytes_held(m, size_of_val(rows.as_slice()), |m| {
            try_in_random_order(m, kept as u32, None, None, &mut |m, place| {
                unless_failed(
                    answer_from_entry(m, table, rows[place as usize], arguments, 0).and_then(|()| succeed(m, k)),
                )
            })
        })
    })
}
