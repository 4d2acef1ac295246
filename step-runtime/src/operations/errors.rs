//! Raises the errors whose messages show a value.

use std::collections::HashMap;

use super::backtracking::undo;
use super::building::new_tuple;
use super::notation::notate_within;
use crate::error::{Error, ErrorKind};
use crate::machine::{Flow, Machine, Stop};
use crate::term::Term;

/// The most characters of a value that a message shows.
const SHOWN: usize = 200;

/// Takes the error that the call has raised.
pub(crate) fn take_error(m: &mut Machine<'_>) -> Error {
    let error = m.error.take().unwrap_or_else(|| Error::new(ErrorKind::Other, "the call stopped"));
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
    let call = show_call(m, task, arguments);
    Err(m.raise(ErrorKind::CallFailed, format!("no method of {call} succeeded, and the task is not fallible")))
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

pub(super) fn show_call(m: &mut Machine<'_>, callee: Term, arguments: &[Term]) -> String {
    let parts: Vec<Term> = std::iter::once(callee).chain(arguments.iter().copied().take(SHOWN)).collect();
    let call = new_tuple(m, &parts);
    show(m, call)
}

/// The start of a call's notation, for a tracer. It spends no budget and numbers no variable, so the text of the
/// running call stays the same.
pub fn show_call_for_tracer(m: &mut Machine<'_>, callee: Term, arguments: &[Term]) -> String {
    let (mark, budget) = (m.mark(), m.budget.clone());
    let printed_variables = m.scratch.replace_printed_variables(HashMap::new());
    let quoted = show_call(m, callee, arguments);
    undo(m, mark);
    m.budget = budget;
    m.scratch.replace_printed_variables(printed_variables);
    quoted[1..quoted.len() - 1].to_owned()
}

/// The start of a value's notation, for a message.
pub(crate) fn show(m: &mut Machine<'_>, term: Term) -> String {
    let mut text = String::new();
    let pending = m.error.take();
    let whole = notate_within(m, term, SHOWN, &mut text).is_ok();
    m.error.put_back(pending);
    let end = text.char_indices().nth(SHOWN).map_or(text.len(), |(end, _)| end);
    format!("`{}{}`", &text[..end], if whole && end == text.len() { "" } else { "..." })
}
