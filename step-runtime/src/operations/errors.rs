//! Raises the errors whose messages show a value.

use std::collections::HashMap;

use super::backtracking::undo;
use super::building::{new_tuple, new_variable};
use super::notation::{notate_exactly, notate_nested_exactly};
use crate::error::{Error, ErrorKind};
use crate::machine::{Budget, Flow, Machine, Stop};
use crate::term::{Tag, Term};

/// The most characters of a value that a message shows.
const SHOWN: usize = 200;
/// The most that a trace shows of one argument.
const SHOWN_OF_ARGUMENT: usize = 40;

/// Takes the error that the call has raised.
pub(crate) fn take_error(m: &mut Machine<'_>) -> Error {
    let error = m.error.take().unwrap_or_else(|| Error::new(ErrorKind::Other, "the call stopped"));
    m.has_erred = false;
    if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Cancelled) {
        m.budget.note_exceeded();
    }
    if error.kind() == ErrorKind::Limit {
        // Garbage in the state counts towards the limit, and calls that are undone never make a collection due.
        m.state.collect_above = 0;
    }
    error
}

/// The error for a task that must succeed and has run out of methods.
#[cold]
#[inline(never)]
pub fn call_failed(m: &mut Machine<'_>, task: Term, arguments: &[Term]) -> Flow {
    let (call, hint) = (show_call(m, task, arguments), must_succeed(m.program.task_name(task.index() as u32)));
    Err(m.raise(ErrorKind::CallFailed, format!("no method of {call} succeeded. {hint}")))
}

/// The hint for a task that fails although it may not, which the compiler's checks give too.
pub fn must_succeed(task: &str) -> String {
    format!("`{task}` must succeed; if it may fail, mark it `[predicate]`")
}

/// The error for an argument of the wrong kind.
#[cold]
#[inline(never)]
pub(crate) fn type_error(m: &mut Machine<'_>, user: &str, wanted: &str, found: Term) -> Stop {
    let found = show(m, found);
    m.raise(ErrorKind::Type, format!("{user} needs {wanted}, but got {found}"))
}

/// The error for an argument that should have had a value.
#[cold]
#[inline(never)]
pub(crate) fn unbound_error(m: &mut Machine<'_>, user: &str, found: Term) -> Stop {
    let found = show(m, found);
    m.raise(ErrorKind::Unbound, format!("{user} needs a value with no unbound variable, but got {found}"))
}

/// The error for an argument that should have been left for a built-in to bind.
#[cold]
pub(super) fn already_bound_error(m: &mut Machine<'_>, user: &str, found: Term) -> Stop {
    let found = show(m, found);
    m.raise(ErrorKind::Unbound, format!("{user} needs an unbound variable, but got {found}"))
}

#[cold]
pub(super) fn arity_error(m: &mut Machine<'_>, callee: Term, wanted: &str, arguments: &[Term]) -> Stop {
    let (call, count) = (show_call(m, callee, arguments), arguments.len());
    m.raise(ErrorKind::Arity, format!("{call} has {count} argument(s), but should have {wanted}"))
}

pub(crate) fn show_call(m: &mut Machine<'_>, callee: Term, arguments: &[Term]) -> String {
    let parts: Vec<Term> = std::iter::once(callee).chain(arguments.iter().copied().take(SHOWN)).collect();
    let call = new_tuple(m, &parts);
    show(m, call)
}

/// The start of a call's notation, for a tracer. It numbers no variable, so the text of the running call stays the same.
pub fn show_call_for_tracer(m: &mut Machine<'_>, callee: Term, arguments: &[Term]) -> String {
    let printed_variables = m.scratch.replace_printed_variables(HashMap::new());
    let quoted = aside(m, |m| show_call(m, callee, arguments));
    m.scratch.replace_printed_variables(printed_variables);
    quoted[1..quoted.len() - 1].to_owned()
}

/// The start of each argument's notation, for a trace.
pub(super) fn show_arguments(m: &mut Machine<'_>, arguments: &[Term]) -> Vec<String> {
    let show_one = |&argument: &Term| {
        aside(m, |m| {
            // An output that is returned has a hole in its place.
            let argument = if argument.is(Tag::Hole) { new_variable(m, argument) } else { argument };
            start_of(m, argument, SHOWN_OF_ARGUMENT, notate_nested_exactly)
        })
    };
    arguments.iter().map(show_one).collect()
}

/// Runs `work` on a budget of its own, since the call's may be spent, and takes back what it builds.
fn aside(m: &mut Machine<'_>, work: impl FnOnce(&mut Machine<'_>) -> String) -> String {
    let (mark, budget) = (m.mark(), std::mem::replace(&mut m.budget, Budget::new(&m.settings.limits)));
    let text = work(m);
    undo(m, mark);
    m.budget = budget;
    text
}

/// The start of a value's notation, for a message.
pub(crate) fn show(m: &mut Machine<'_>, term: Term) -> String {
    format!("`{}`", start_of(m, term, SHOWN, notate_exactly))
}

const MOST_BYTES_OF_CHARACTER: usize = 4;

type Notation = fn(&mut Machine<'_>, Term, usize, &mut String) -> Flow;

/// At most so many characters. An error on the way only ends the text early.
fn start_of(m: &mut Machine<'_>, term: Term, most: usize, notate: Notation) -> String {
    let mut text = String::new();
    let pending = (std::mem::take(m.error), std::mem::take(&mut m.has_erred));
    let is_whole = notate(m, term, most * MOST_BYTES_OF_CHARACTER, &mut text).is_ok();
    (*m.error, m.has_erred) = pending;
    let end = text.char_indices().nth(most).map_or(text.len(), |(end, _)| end);
    format!("{}{}", &text[..end], if is_whole && end == text.len() { "" } else { "..." })
}
