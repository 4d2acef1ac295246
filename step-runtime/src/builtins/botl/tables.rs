//! Tables and globals, whose changes backtracking does not undo. A table is a fact table that the trail never hears of.
//!
//! Each function of a table takes the table's task and then a value for each column.

use crate::ErrorKind;
use crate::machine::{FAIL, Flow, Machine, Next, Operator, Stop, inline};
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
    m.with_terms(|m, wanted| {
        m.with_buffer(|m, rows: &mut Vec<u32>| {
            for &part in pattern {
                let part = m.resolve(part);
                // A compound that has no box is in no row, and nor is a hole.
                wanted.push(if !part.is_variable() && m.is_ground(part)? {
                    m.kept_form(part)?.unwrap_or(Term::HOLE)
                } else {
                    Term::BLANK
                });
            }
            m.state.facts[table].find_kept(&m.heap, wanted, rows);
            m.work(rows.len())?;
            m.holding(size_of_val(rows.as_slice()), |m| work(m, rows, wanted))
        })
    })
}

/// Each row that unifies, among those present when the call began and not removed since.
pub fn rows(m: &mut Machine<'_>, arguments: &[Term], k: Next<'_>) -> Flow {
    let (table, pattern) = table_of(m, arguments)?;
    with_rows(m, table, pattern, |m, rows, wanted| {
        let mark = m.mark();
        let mut attempt = |m: &mut Machine<'_>, row: u32| {
            crate::machine::test(m.state.facts[table].matches(row, wanted))?;
            for (column, (&part, _)) in
                pattern.iter().zip(wanted).enumerate().filter(|(_, (_, wanted))| **wanted == Term::BLANK)
            {
                let value = m.unkeep(m.state.facts[table].arguments(row)[column]);
                inline::unify(m, part, value)?;
            }
            inline::succeed(m, k)
        };
        m.state.facts[table].scans += 1;
        let tried = rows.iter().map(|&row| match attempt(m, row) {
            FAIL => {
                inline::undo(m, mark);
                m.spend().and(FAIL)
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
    values.iter().try_for_each(|&value| if m.is_ground(value)? { Ok(()) } else { Err(m.unbound(user, value)) })
}

/// `assert`
pub fn assert(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    let (table, values) = table_of(m, arguments)?;
    m.with_terms(|m, kept| {
        for &value in values {
            kept.push(m.keep("`assert`", value)?);
        }
        let facts = &m.state.facts[table];
        if facts.keys.rows(m.heap.hash(kept)).any(|row| facts.matches(row, kept)) {
            return Ok(());
        }
        // An error would not take the row out again, so the room comes first.
        let bytes = facts.row_bytes();
        m.make_room(bytes)?;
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
        let old = m.unkeep(m.state.facts[table].arguments(row)[keys.len()]);
        let new = change(m, old, given).and_then(|new| m.keep("`set`", new))?;
        m.state.facts[table].replace_last(&m.heap, row, new);
        Ok(())
    })
}

fn in_floats(m: &mut Machine<'_>, operator: Operator, old: Term, given: Term) -> Result<Term, Stop> {
    let old = m.expect_number("`set`", old)?;
    m.compute(operator, Term::float(old), given)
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
    let value = m.global(slot.index() as u32)?;
    let value = m.unkeep(value);
    m.unify(out, value)
}

/// `set_global`, given the number of the slot.
pub fn set_slot(m: &mut Machine<'_>, slot: Term, value: Term) -> Flow {
    m.state.slots[slot.index()] = m.keep("`set_global`", value)?;
    Ok(())
}

/// `set_global`, with a name that is known only now.
pub fn set_global(m: &mut Machine<'_>, name: Term, value: Term) -> Flow {
    let name = super::values::expect_symbol(m, "`set_global`", name)?;
    let slot = m.with_buffer(|m, spelling: &mut String| {
        spelling.push('$');
        m.push_characters(name, spelling);
        m.program
            .global_named(spelling)
            .ok_or_else(|| m.raise(ErrorKind::Undefined, format!("there is no global `{spelling}`")))
    })?;
    set_slot(m, Term::atom(Tag::Int, slot), value)
}
