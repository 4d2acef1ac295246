//! The calls and frames on the present solution path. Only programs that ask about them record them.

use super::backtracking::set_slot;
use super::building::{compound_from_stack, new_cons};
use super::inspection::digest;
use super::limits::charge_work;
use super::unification::are_unifiable;
use crate::machine::{Flow, Machine, Stop};
use crate::program::register::{CALLER, FRAMES};
use crate::term::{Tag, Term};

/// With no more calls than this, or no more questions about them, reading the history beats keeping an index of it.
const FEW_CALLS: usize = 64;
/// The cells of one link of the history.
const LINK: u32 = 2;

/// The calls up to a position of the history, as a bar list with the newest first.
#[inline(always)]
pub(crate) fn calls_up_to(position: u32) -> Term {
    let link = Term::compound(Tag::Cons, position.wrapping_sub(LINK) as usize, LINK as usize).holding(Term::HOLE);
    if position == 0 { Term::NIL } else { link }
}

fn position_of(calls: Term) -> u32 {
    if calls == Term::NIL { 0 } else { calls.index() as u32 + LINK }
}

/// Enters a call in the history, once a method's head has matched it.
#[inline(never)]
pub fn note_call<const N: usize>(m: &mut Machine<'_>, task: Term, arguments: &[Term; N]) {
    // With no call in its usual path, it has no registers to save.
    if m.heap.capacity() - m.heap.len() < LINK as usize + 1 + N {
        return note_any_call(m, task, arguments);
    }
    note_call_inline(m, task, arguments);
}

/// [`note_call`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn note_call_inline(m: &mut Machine<'_>, task: Term, arguments: &[Term]) {
    match *arguments {
        [] => link_call(m, 0, |call, earlier| [call, earlier, task]),
        [a] => link_call(m, 1, |call, earlier| [call, earlier, task, a]),
        [a, b] => link_call(m, 2, |call, earlier| [call, earlier, task, a, b]),
        _ => note_any_call(m, task, arguments),
    }
}

/// [`note_call`], for any number of arguments.
#[inline(never)]
pub fn note_any_call(m: &mut Machine<'_>, task: Term, arguments: &[Term]) {
    link_call(m, arguments.len(), |call, earlier| [call, earlier, task]);
    m.heap.extend_from_slice(arguments);
}

/// Appends the cells of a link and of the call that follows it, given the link's two.
#[inline(always)]
fn link_call<const N: usize>(m: &mut Machine<'_>, arity: usize, cells: impl FnOnce(Term, Term) -> [Term; N]) {
    let position = m.heap.len() + LINK as usize;
    let call = Term::compound(Tag::Tuple, position, 1 + arity).holding(Term::HOLE);
    let earlier = calls_up_to(std::mem::replace(&mut m.history, position as u32));
    m.heap.extend(cells(call, earlier));
}

/// The tuple of the calls since a position of the history, newest first.
pub(crate) fn calls_since(m: &mut Machine<'_>, position: u32) -> Result<Term, Stop> {
    let (base, mut rest) = (m.stack.height(), calls_up_to(m.history));
    while position_of(rest) > position {
        let [call, earlier] = m.heap.fields(rest);
        m.stack.push(call);
        rest = earlier;
    }
    compound_from_stack(m, Tag::Tuple, base)
}

/// Enters again the calls that [`calls_since`] gave.
pub(crate) fn note_calls(m: &mut Machine<'_>, calls: Term) {
    for offset in (0..calls.size()).rev() {
        m.history = position_of(new_cons(m, m.heap.cell(calls, offset), calls_up_to(m.history)));
    }
}

/// Whether the history is long enough and read often enough to need its index, which is then brought up to date.
pub(crate) fn index_history(m: &mut Machine<'_>) -> Result<bool, Stop> {
    if !m.scratch.history.is_kept {
        m.scratch.history.readings += 1;
        if m.scratch.history.readings <= FEW_CALLS || m.heap.elements(calls_up_to(m.history)).nth(FEW_CALLS).is_none() {
            return Ok(false);
        }
        (m.scratch.history.is_kept, m.is_watched) = (true, true);
    }
    let lowest = m.scratch.watches.look_lasting();
    m.scratch.history.undo(lowest);
    let (base, mut rest) = (m.stack.height(), calls_up_to(m.history));
    while position_of(rest) > m.scratch.history.position() {
        m.stack.push(rest);
        rest = m.heap.cell(rest, 1);
    }
    while let Some(link) = m.stack.pop_above(base) {
        index_call(m, link)?;
    }
    Ok(true)
}

fn index_call(m: &mut Machine<'_>, link: Term) -> Flow {
    let call = m.heap.cell(link, 0);
    let whole = digest(m, &[call])?;
    let (hash, trail) = if whole.is_partial {
        (m.heap.hash(&[m.heap.cell(call, 0)]), 0)
    } else if m.heap.cells(call).iter().any(|part| part.is_open()) {
        (whole.hash, m.mark().trail)
    } else {
        (whole.hash, 0)
    };
    m.scratch.history.push(position_of(link), call, hash, trail);
    charge_work(m, 1)
}

/// Of about `most` indexed calls up to `position`, how many are `call`, and whether there can be no others.
///
/// There is no answer if `call` is not ground, or if the calls of its task that were not are many or may match it.
pub(crate) fn count_calls(
    m: &mut Machine<'_>,
    call: Term,
    position: u32,
    most: usize,
) -> Result<Option<(usize, bool)>, Stop> {
    let (whole, task) = (digest(m, &[call])?, m.heap.split(call).map_or(Term::NULL, |[task, _]| task));
    if whole.is_partial || count_with_hash(m, call, m.heap.hash(&[task]), position, FEW_CALLS)? != (0, true) {
        return Ok(None);
    }
    count_with_hash(m, call, whole.hash, position, most).map(Some)
}

fn count_with_hash(
    m: &mut Machine<'_>,
    call: Term,
    hash: u32,
    position: u32,
    most: usize,
) -> Result<(usize, bool), Stop> {
    let (base, mut read, mut count) = (m.stack.height(), 0, 0);
    let calls = m.scratch.history.calls(hash).inspect(|_| read += 1).filter(|&(own, _)| own <= position);
    m.stack.extend(calls.map(|(_, call)| call).take(most));
    let is_all = m.stack.height() - base < most;
    while let Some(earlier) = m.stack.pop_above(base) {
        count += usize::from(are_unifiable(m, earlier, call)?);
    }
    charge_work(m, read).map(|()| (count, is_all))
}

/// Makes the frame of a method whose head has matched.
pub fn enter_frame(m: &mut Machine<'_>, site: u32) {
    let frame = m.heap.build(Tag::Frame, &[Term::atom(Tag::Method, site), m.slot(FRAMES), m.slot(CALLER)]);
    set_slot(m, FRAMES, frame);
    set_slot(m, CALLER, frame);
}

/// Ends the running method, so that its caller is the caller of what comes next.
pub fn leave_frame(m: &mut Machine<'_>) {
    set_slot(m, CALLER, m.heap.cell(m.slot(CALLER), 2));
}
