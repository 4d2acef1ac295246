//! Reads and changes global variables and counters.

use super::backtracking::set_slot;
use super::copying::{fresh_copy, stored_form};
use crate::error::ErrorKind;
use crate::machine::{Change, Flow, Machine, Stop, test};
use crate::term::Term;

/// The value of a global.
#[inline]
pub fn read_global(m: &mut Machine<'_>, slot: u32) -> Result<Term, Stop> {
    let value = m.slot(slot);
    if value.is_open() { read_open_global(m, slot) } else { Ok(value) }
}

#[cold]
fn read_open_global(m: &mut Machine<'_>, slot: u32) -> Result<Term, Stop> {
    match m.slot(slot) {
        Term::BLANK => {
            let name = m.program.slot_name(slot);
            Err(m.raise(ErrorKind::Undefined, format!("`{name}` is not a task and has not been given a value")))
        }
        value => fresh_copy(m, value),
    }
}

/// The value of a global that stands in a method's head.
#[inline]
pub fn read_head_global(m: &mut Machine<'_>, slot: u32) -> Result<Term, Stop> {
    let value = m.slot(slot);
    if value.is_open() { read_open_head_global(m, slot) } else { Ok(value) }
}

#[cold]
fn read_open_head_global(m: &mut Machine<'_>, slot: u32) -> Result<Term, Stop> {
    if m.slot(slot) != Term::BLANK {
        return read_open_global(m, slot);
    }
    let name = m.program.slot_name(slot);
    let advice = "set it in `initially`, or use `--edition 2020`, in which the method just does not match";
    Err(m.raise(ErrorKind::Undefined, format!("`{name}` is in a head, but has no value yet; {advice}")))
}

/// Fails if a global has no value.
pub fn require_set(m: &mut Machine<'_>, slot: u32) -> Flow {
    test(m.slot(slot) != Term::BLANK)
}

/// `[set G = value]`
pub fn assign(m: &mut Machine<'_>, slot: u32, value: Term) -> Flow {
    assign_inline(m, slot, value)
}

/// [`assign`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn assign_inline(m: &mut Machine<'_>, slot: u32, value: Term) -> Flow {
    let value = stored_form(m, value)?;
    let old = std::mem::replace(&mut m.state.slots[slot as usize], value);
    // A save tells a global that play has given its initial value from one that play has left alone.
    if old != value || !m.state.is_assigned[slot as usize] {
        m.trail.record_change(Change::Slot { slot, old });
    }
    Ok(())
}

/// Adds one to a counter, and returns what it was: a `[sequence]` position or a call count.
pub fn advance_counter(m: &mut Machine<'_>, counter: u32) -> u64 {
    let count = m.slot(counter).as_bits();
    set_slot(m, counter, Term::bits(count + 1));
    count
}

/// `[cool N]`, or `[once]` if there is no `rest`.
pub fn pass_cooldown(m: &mut Machine<'_>, calls: u32, ready: u32, rest: Option<i32>) -> Flow {
    let count = m.slot(calls).as_bits();
    test(count > m.slot(ready).as_bits())?;
    set_slot(m, ready, Term::bits(rest.map_or(u64::MAX, |rest| count.saturating_add_signed(rest.into()))));
    Ok(())
}
