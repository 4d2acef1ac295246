//! Tables and globals, whose changes backtracking does not undo. A table is a fact table that the trail never hears of.
//!
//! Each function of a table takes the table's task and then a value for each column.

use super::keeping::{find_kept_form, from_kept_form, to_kept_form};
use crate::ErrorKind;
use crate::machine::{FAIL, Flow, Machine, Next, Stop, test};
use crate::operations::{
    Operator, charge_call, charge_work, compute, expect_number, is_ground, push_characters, read_global, require_room,
    succeed_inline, unbound_error, undo_inline, unify, unify_inline, with_buffer, with_bytes_held, with_terms,
};
use crate::term::{Tag, Term};

fn table_of<'t>(m: &Machine<'_>, arguments: &'t [Term]) -> Result<(usize, &'t [Term]), Stop> {
    let (task, columns) = arguments.split_first().ok_or(Stop::Fail)?;
    Ok((m.program.tasks[task.index()].facts.ok_or(Stop::Fail)? as usize, columns))
}

/// Runs `work` on the rows, oldest first, that have the pattern's ground values, and on those values' kept forms.
/// Every other column is blank there.
#[inline]
fn with_rows(
    m: &mut Machine<'_>,
    table: usize,
    pattern: &[Term],
    work: impl FnOnce(&mut Machine<'_>, &[u32], &[Term]) -> Flow,
) -> Flow {
    with_terms(m, |m, wanted| {
        with_buffer(m, |m, rows: &mut Vec<u32>| {
            for &part in pattern {
                let part = m.resolve(part);
                // A compound that has no box is in no row, and nor is a hole.
                wanted.push(if !part.is_variable() && is_ground(m, part)? {
                    find_kept_form(m, part)?.unwrap_or(Term::HOLE)
                } else {
                    Term::BLANK
                });
            }
            m.state.facts[table].find_kept(&m.heap, wanted, rows);
            charge_work(m, rows.len())?;
            with_bytes_held(m, size_of_val(rows.as_slice()), |m| work(m, rows, wanted))
        })
    })
}

/// Each row that unifies, among those present when the call began and not removed since.
pub fn rows(m: &mut Machine<'_>, arguments: &[Term], k: Next<'_>) -> Flow {
    let (table, pattern) = table_of(m, arguments)?;
    with_rows(m, table, pattern, |m, rows, wanted| {
        let mark = m.mark();
        let mut attempt = |m: &mut Machine<'_>, row: u32| {
            test(m.state.facts[table].matches(row, wanted))?;
            for (column, (&part, _)) in
                pattern.iter().zip(wanted).enumerate().filter(|(_, (_, wanted))| **wanted == Term::BLANK)
            {
                let value = from_kept_form(m, m.state.facts[table].arguments(row)[column]);
                unify_inline(m, part, value)?;
            }
            succeed_inline(m, k)
        };
        m.state.facts[table].scans += 1;
        let tried = rows.iter().map(|&row| match attempt(m, row) {
            FAIL => {
                undo_inline(m, mark);
                charge_call(m).and(FAIL)
            }
            flow => flow,
        });
        let flow = { tried }.find(|flow| *flow != FAIL).unwrap_or(FAIL);
        m.state.facts[table].scans -= 1;
        tidy(m, table);
        flow
    })
}

/// Rows keep their numbers for as long as a scan holds some.
#[inline]
fn tidy(m: &mut Machine<'_>, table: usize) {
    let facts = &m.state.facts[table];
    if facts.scans == 0 && facts.has_idle_rows() {
        m.state.tidy_facts(table as u32, &m.heap);
    }
}

fn require_ground(m: &mut Machine<'_>, user: &str, values: &[Term]) -> Flow {
    values.iter().try_for_each(|&value| if is_ground(m, value)? { Ok(()) } else { Err(unbound_error(m, user, value)) })
}

/// `assert`
pub fn assert(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    let (table, values) = table_of(m, arguments)?;
    with_terms(m, |m, kept| {
        for &value in values {
            kept.push(to_kept_form(m, "`assert`", value)?);
        }
        let facts = &m.state.facts[table];
        if facts.keys.hashed.rows(m.heap.hash(kept)).any(|row| facts.matches(row, kept)) {
            return Ok(());
        }
        // An error would not take the row out again, so the room comes first.
        let bytes = facts.row_bytes();
        require_room(m, bytes)?;
        m.state.fact_bytes += bytes;
        m.state.facts[table].append(&m.heap, kept);
        Ok(())
    })
}

/// `retract`
pub fn retract(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    let (table, values) = table_of(m, arguments)?;
    require_ground(m, "`retract`", values)?;
    with_rows(m, table, values, |m, rows, _| {
        m.state.facts[table].supersede(*rows.first().ok_or(Stop::Fail)?);
        tidy(m, table);
        Ok(())
    })
}

/// `retractall`
pub fn retract_all(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    let (table, pattern) = table_of(m, arguments)?;
    with_rows(m, table, pattern, |m, rows, _| {
        rows.iter().for_each(|&row| m.state.facts[table].supersede(row));
        tidy(m, table);
        Ok(())
    })
}

/// Changes the last column of the first row with the other values, to what `change` makes of the old and the given.
fn set_last(
    m: &mut Machine<'_>,
    arguments: &[Term],
    change: fn(&mut Machine<'_>, Term, Term) -> Result<Term, Stop>,
) -> Flow {
    let (table, values) = table_of(m, arguments)?;
    require_ground(m, "`set`", values)?;
    let (&given, keys) = values.split_last().ok_or(Stop::Fail)?;
    with_rows(m, table, keys, |m, rows, _| {
        let row = *rows.first().ok_or(Stop::Fail)?;
        let old = from_kept_form(m, m.state.facts[table].arguments(row)[keys.len()]);
        let new = change(m, old, given).and_then(|new| to_kept_form(m, "`set`", new))?;
        m.state.facts[table].replace_last(&m.heap, row, new);
        Ok(())
    })
}

fn in_floats(m: &mut Machine<'_>, operator: Operator, old: Term, given: Term) -> Result<Term, Stop> {
    let old = expect_number(m, "`set`", old)?;
    compute(m, operator, Term::float(old), given)
}

/// `set(f(...) = value)`
pub fn set(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    set_last(m, arguments, |_, _, given| Ok(given))
}

/// `set(f(...) += value)`
pub fn set_adding(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    set_last(m, arguments, |m, old, given| in_floats(m, Operator::Add, old, given))
}

/// `set(f(...) -= value)`
pub fn set_subtracting(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    set_last(m, arguments, |m, old, given| in_floats(m, Operator::Subtract, old, given))
}

/// `$name`, given the number of its slot.
pub fn global(m: &mut Machine<'_>, slot: Term, out: Term) -> Flow {
    let value = read_global(m, slot.index() as u32)?;
    let value = from_kept_form(m, value);
    unify(m, out, value)
}

/// `set_global`, given the number of the slot.
pub fn set_slot(m: &mut Machine<'_>, slot: Term, value: Term) -> Flow {
    m.state.slots[slot.index()] = to_kept_form(m, "`set_global`", value)?;
    m.state.is_assigned[slot.index()] = true;
    Ok(())
}

/// `set_global`, with a name that is known only now.
pub fn set_global(m: &mut Machine<'_>, name: Term, value: Term) -> Flow {
    let name = super::values::expect_symbol(m, "`set_global`", name)?;
    let slot = with_buffer(m, |m, spelling: &mut String| {
        spelling.push('$');
        push_characters(m, name, spelling);
        m.program
            .global_named(spelling)
            .ok_or_else(|| m.raise(ErrorKind::Undefined, format!("there is no global `{spelling}`")))
    })?;
    set_slot(m, Term::atom(Tag::Int, slot), value)
}
