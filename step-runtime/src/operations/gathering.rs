//! Carries chosen results across backtracking.

use super::backtracking::retry;
use super::copying::{Sharing, copy_terms};
use super::inspection::digest;
use super::limits::charge_work;
use super::unification::are_equal;
use crate::machine::{Distinct, Flow, Machine, Mark, Parts, Snapshot, Stash, Stop};
use crate::term::{Tag, Term};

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
    let (hash, now) = (digest(m, &[value])?.hash, m.mark());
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

fn parts<'m>(m: &'m mut Machine<'_>) -> Parts<'m> {
    Parts { heap: &mut m.heap, trail: &mut m.trail, output: &mut m.output, state: m.state }
}

/// Fills a snapshot with everything that has happened since `mark`.
#[inline]
pub(crate) fn capture(m: &mut Machine<'_>, snapshot: &mut Snapshot, mark: Mark) -> Flow {
    m.budget.release(snapshot.held_bytes());
    snapshot.capture([mark, m.mark()], parts(m));
    let bytes = snapshot.held_bytes();
    m.budget.hold(bytes);
    charge_work(m, bytes / 64)
}

/// The same, for a snapshot that was last filled when the innermost watch began or last looked.
pub(crate) fn catch_up(m: &mut Machine<'_>, snapshot: &mut Snapshot) -> Flow {
    m.budget.release(snapshot.held_bytes());
    let (lowest, now) = (m.scratch.watches.look(), m.mark());
    let kept = snapshot.catch_up(lowest, now, parts(m));
    m.budget.hold(snapshot.held_bytes());
    let copied = [now.heap - kept.heap, now.trail - kept.trail, now.output.saturating_sub(kept.output)];
    charge_work(m, copied.into_iter().map(|count| count as usize / 8).sum())
}

/// Replays what a snapshot has captured, if anything. The machine must have been undone to the mark.
#[inline]
pub(crate) fn replay(m: &mut Machine<'_>, snapshot: &Snapshot) {
    if let Some(end) = snapshot.replay(parts(m)) {
        (m.history, m.young_cells) = (end.history, end.heap);
    }
}

/// What a solution has made of a template. A hole stands for the value that the goal returns first.
#[inline]
pub(crate) fn solution(m: &Machine<'_>, template: Term) -> Term {
    if template.is(Tag::Hole) { m.returned(0) } else { template }
}
