//! The sizes past which a running building gets an error.

use super::error::{Outcome, Stop};
use super::memory;

/// How many calls of one step may be under way at once. The language fixes this.
pub(super) const CALLS_OF_ONE_STEP: u32 = 100;

/// How many calls of steps and risers may be under way at once.
pub(super) const CALL_DEPTH: usize = 10_000;

/// How much stack those calls may take from the system.
pub(super) const STACK_BYTES: usize = 256 << 20;

/// The pass on which a `repeat while` is stopped, until the program sets another. The language fixes this.
pub(super) const ITERATIONS: u64 = 10_000_000;

/// The size of one text, and so of a line of input or a file.
pub(super) const TEXT_BYTES: usize = 256 << 20;

/// How many items a list may hold, and how many keys a table.
pub(super) const ITEMS: usize = 1 << 26;

/// The size of all texts, lists and tables together.
pub(super) const MEMORY_BYTES: usize = 2000 << 20;
/// More places than the smallest number has.
pub(super) const DECIMAL_PLACES: usize = 1100;

pub(super) fn check_text(bytes: usize) -> Outcome<()> {
    if bytes <= TEXT_BYTES {
        return check_room(0);
    }
    let message = format!("this text would be larger than the limit of {} MB", TEXT_BYTES >> 20);
    Err(Stop::failure(message, "look for a loop or a count that makes it grow too far"))
}

pub(super) fn check_items(count: usize) -> Outcome<()> {
    if count <= ITEMS {
        return check_room(0);
    }
    let message = format!("this would hold more than the limit of {ITEMS} items");
    Err(Stop::failure(message, "look for a loop or a count that makes it grow too far"))
}

/// Checks that the values would stay within their limit with so many bytes more.
#[inline]
pub(super) fn check_room(bytes: usize) -> Outcome<()> {
    if memory::held().saturating_add(bytes) <= MEMORY_BYTES { Ok(()) } else { Err(out_of_memory()) }
}

/// No `attempt` can catch it, or a loop could go on past the limit.
#[cold]
fn out_of_memory() -> Stop {
    let message = format!("the program's values would take more than the limit of {} MB in all", MEMORY_BYTES >> 20);
    Stop::fatal(message, "look for a loop or a count that makes a list or a table grow too far", None)
}

/// Checks that a list of so many new texts may be made.
pub(super) fn check_texts(count: usize) -> Outcome<()> {
    check_items(count)?;
    check_room(count.saturating_mul(memory::Charge::OVERHEAD))
}
