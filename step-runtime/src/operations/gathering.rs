//! Carries chosen results across backtracking.

use super::backtracking::retry;
use super::copying::{Sharing, copy_terms};
use super::limits::charge_work;
use super::unification::are_equal;
use crate::machine::{Distinct, Flow, Machine, Mark, Snapshot, Stash, Stop};
use crate::term::Term;

/// Adds a record of `terms` that will outlive undoing to `mark`. The slice is left holding nothing of use.
#[inline(always)]
pub(crate) fn stash_terms(
    m: &mut Machine<'_>,
    stash: &mut Stash,
    mark: Mark,
    terms: &mut [Term],
    sharing: Sharing,
) -> Flow {
    let (mut are_atoms, before) = (true, stash.held_bytes());
    for term in &mut *terms {
        *term = m.resolve(*term);
        are_atoms &= !term.points_from(0);
    }
    if are_atoms {
        stash.push_atoms(terms);
    } else {
        stash_copies(m, stash, mark, terms, sharing)?;
    }
    m.budget.hold(stash.held_bytes() - before);
    charge_work(m, 1 + terms.len() / 8)
}

fn stash_copies(m: &mut Machine<'_>, stash: &mut Stash, mark: Mark, terms: &mut [Term], sharing: Sharing) -> Flow {
    let top = m.heap.len();
    copy_terms(m, terms, sharing)?;
    stash.push_copies(&m.heap, top, mark.heap as usize, terms);
    m.heap.truncate(top);
    Ok(())
}

/// Builds the record at `place` again, pushes its terms on the machine's stack, and returns the next place.
#[inline]
pub(crate) fn unstash(m: &mut Machine<'_>, stash: &Stash, mark: Mark, place: usize) -> usize {
    stash.rebuild(place, mark.heap as usize, &mut m.heap, m.stack)
}

/// The term of a record that has just one.
pub(crate) fn unstash_one(m: &mut Machine<'_>, stash: &Stash, mark: Mark, place: usize) -> Term {
    unstash(m, stash, mark, place);
    m.stack.pop().unwrap_or(Term::NULL)
}

/// Like [`unstash`], for every record.
pub(crate) fn unstash_all(m: &mut Machine<'_>, stash: &Stash, mark: Mark) {
    let mut place = 0;
    while place < stash.end() {
        place = unstash(m, stash, mark, place);
    }
}

/// Drops every record of a stash that stays in use.
#[inline]
pub(crate) fn empty_stash(m: &mut Machine<'_>, stash: &mut Stash) {
    m.budget.release(stash.held_bytes());
    stash.clear();
}

/// Adds a value unless an equal one is there, and returns the number of that value.
pub(crate) fn insert_distinct(
    m: &mut Machine<'_>,
    values: &mut Distinct,
    mark: Mark,
    value: Term,
) -> Result<usize, Stop> {
    let (hash, now) = (m.heap.hash(&[value]), m.mark());
    for number in values.numbers_with_hash(hash) {
        let earlier = unstash_one(m, values.stash(), mark, values.place(number));
        let is_equal = are_equal(m, earlier, value)?;
        retry(m, now)?;
        if is_equal {
            return Ok(number as usize);
        }
    }
    values.add(hash, |stash| stash_terms(m, stash, mark, &mut [value], Sharing::value_at(mark)))?;
    Ok(values.len() - 1)
}

/// Fills a snapshot with everything that has happened since `mark`.
pub(crate) fn capture(m: &mut Machine<'_>, snapshot: &mut Snapshot, mark: Mark) -> Flow {
    m.budget.release(snapshot.held_bytes());
    snapshot.capture(mark, &m.heap, &m.trail, &m.output, m.state);
    let bytes = snapshot.held_bytes();
    m.budget.hold(bytes);
    charge_work(m, bytes / 64)
}

/// Replays what a snapshot has captured, if anything. The machine must have been undone to the mark.
pub(crate) fn replay(m: &mut Machine<'_>, snapshot: &Snapshot) {
    snapshot.replay(&mut m.heap, &mut m.trail, &mut m.output, m.state);
}
