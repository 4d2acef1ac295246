//! Takes back changes of state while keeping text and bindings.

use super::backtracking::set_slot;
use super::buffers::{with_buffer, with_terms};
use super::facts::put_fact;
use super::limits::charge_work;
use crate::machine::{Change, Flow, Machine, Mark};
use crate::program::register;
use crate::state::{Entry, Truth};
use crate::term::Term;

/// Puts the state back as it was at `mark`, by further changes that backtracking undoes in turn.
pub(crate) fn revert_state(m: &mut Machine<'_>, mark: Mark) -> Flow {
    charge_work(m, m.trail.len() - mark.trail as usize)?;
    with_buffer(m, |m, oldest: &mut Vec<u32>| {
        find_oldest_changes(m, m.trail.first_change_since(mark.trail as usize), oldest);
        oldest.iter().rev().try_for_each(|&index| revert(m, m.trail.changes()[index as usize]))
    })
}

/// Lists in order the oldest change of each slot and each key, from a place on. Reverting the others too would double
/// the changes at each level of nesting.
fn find_oldest_changes(m: &Machine<'_>, first: usize, oldest: &mut Vec<u32>) {
    let changes = m.trail.changes();
    let subject = |&index: &u32| match changes[index as usize] {
        Change::Slot { slot, .. } => (0, slot),
        Change::Fact { table, .. } => (1, table),
        Change::Retracted { .. } => (2, 0),
    };
    oldest.extend(first as u32..changes.len() as u32);
    oldest.sort_unstable_by_key(|index| (subject(index), *index));
    let mut earliest = None;
    oldest.retain(|index| {
        let is_first = earliest.is_none_or(|earliest| subject(&earliest) != subject(index));
        let start = *if is_first { earliest.insert(*index) } else { earliest.get_or_insert(*index) };
        match (changes[*index as usize], changes[start as usize]) {
            (Change::Fact { table, row }, Change::Fact { row: first_row, .. }) => {
                m.state.facts[table as usize].entry(row).previous.is_none_or(|previous| previous < first_row)
            }
            _ => is_first,
        }
    });
    oldest.sort_unstable();
}

fn revert(m: &mut Machine<'_>, change: Change) -> Flow {
    match change {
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
    Ok(())
}
