//! Raising errors, and gathering their traces as the stack unwinds, so that calls pay nothing for them.
//!
//! In continuation-passing style the Rust stack also holds methods that have finished. A method has finished exactly
//! when its continuation has been called, so each continuation that an error passes out of is noted.

use std::hash::{DefaultHasher, Hasher};

use super::{Flow, Machine, Next, Stop};
use crate::term::Term;
use crate::{Error, ErrorKind, TraceFrame};

/// The most characters of a value that a message shows.
const SHOWN: usize = 200;

#[derive(Default)]
pub(super) struct Fault {
    error: Option<Error>,
    /// The continuations that the error has passed out of since the last running method.
    called: Vec<u64>,
}

/// Covers the closure's type as well as its address, which empty closures may share.
#[cold]
fn identity(k: &dyn FnMut(&mut Machine<'_>) -> Flow) -> u64 {
    let mut hasher = DefaultHasher::new();
    std::ptr::hash(k, &mut hasher);
    hasher.finish()
}

/// Adds a method to the trace of an error that passes out of it.
pub trait Traced: Sized {
    /// For a method in direct style.
    #[must_use]
    fn at(self, m: &mut Machine<'_>, site: u32) -> Self;

    /// For a method that was given the continuation `k`.
    #[must_use]
    fn at_before(self, m: &mut Machine<'_>, site: u32, k: Next<'_>) -> Self;
}

impl<T> Traced for Result<T, Stop> {
    #[inline]
    fn at(self, m: &mut Machine<'_>, site: u32) -> Self {
        if matches!(self, Err(Stop::Error)) {
            m.trace(site, None);
        }
        self
    }

    #[inline]
    fn at_before(self, m: &mut Machine<'_>, site: u32, k: Next<'_>) -> Self {
        if matches!(self, Err(Stop::Error)) {
            m.trace(site, Some(k));
        }
        self
    }
}

impl Machine<'_> {
    /// Ends the top-level call with an error.
    #[cold]
    pub fn raise(&mut self, kind: ErrorKind, message: impl Into<String>) -> Stop {
        self.raise_error(Error::new(kind, message))
    }

    /// Ends the top-level call with an error that is ready-made.
    #[cold]
    pub fn raise_error(&mut self, error: Error) -> Stop {
        self.shop.fault.called.clear();
        self.shop.fault.error = Some(error);
        Stop::Error
    }

    pub(crate) fn take_error(&mut self) -> Error {
        let error = self.shop.fault.error.take().unwrap_or_else(|| Error::new(ErrorKind::Other, "the call stopped"));
        self.budget.ran_away |= matches!(error.kind(), ErrorKind::Limit | ErrorKind::Cancelled);
        if error.kind() == ErrorKind::Limit {
            // Garbage in the state counts towards the limit, and calls that are undone never make a collection due.
            self.state.collect_above = 0;
        }
        error
    }

    #[cold]
    #[inline(never)]
    pub(super) fn note_called(&mut self, k: Next<'_>) {
        self.shop.fault.called.push(identity(k));
    }

    #[cold]
    #[inline(never)]
    fn trace(&mut self, site: u32, k: Option<Next<'_>>) {
        let k = k.map(|k| identity(k));
        let Fault { error, called } = &mut self.shop.fault;
        if let Some(place) = called.iter().rposition(|&other| Some(other) == k) {
            called.truncate(place + 1);
            return;
        }
        called.clear();
        let (program, site) = (self.program, self.program.sites[site as usize]);
        if let Some(error) = error {
            error.add_frame(|| TraceFrame {
                task: program.task_name(site.task).to_owned(),
                file: program.spelling(Term::symbol(site.file)).to_owned(),
                line: site.line,
            });
        }
    }

    /// The error for a task that must succeed and has run out of methods.
    #[cold]
    #[inline(never)]
    pub fn call_failed(&mut self, task: Term, arguments: &[Term]) -> Flow {
        let call = self.show_call(task, arguments);
        Err(self.raise(ErrorKind::CallFailed, format!("no method of {call} succeeded, and the task is not fallible")))
    }

    /// The error for an argument of the wrong kind.
    #[cold]
    #[inline(never)]
    pub fn wrong_type(&mut self, user: &str, wanted: &str, found: Term) -> Stop {
        let found = self.show(found);
        self.raise(ErrorKind::Type, format!("{user} needs {wanted}, but got {found}"))
    }

    /// The error for an argument that should have had a value.
    #[cold]
    #[inline(never)]
    pub fn unbound(&mut self, user: &str, found: Term) -> Stop {
        let found = self.show(found);
        self.raise(ErrorKind::Unbound, format!("{user} needs a value with no unbound variable, but got {found}"))
    }

    /// The error for an argument that should have been left for a built-in to bind.
    #[cold]
    pub(crate) fn already_bound(&mut self, user: &str, found: Term) -> Stop {
        let found = self.show(found);
        self.raise(ErrorKind::Unbound, format!("{user} needs an unbound variable, but got {found}"))
    }

    #[cold]
    pub(crate) fn wrong_count(&mut self, callee: Term, wanted: &str, arguments: &[Term]) -> Stop {
        let (call, count) = (self.show_call(callee, arguments), arguments.len());
        self.raise(ErrorKind::Arity, format!("{call} has {count} argument(s), but should have {wanted}"))
    }

    pub(crate) fn show_call(&mut self, callee: Term, arguments: &[Term]) -> String {
        let parts: Vec<Term> = std::iter::once(callee).chain(arguments.iter().copied().take(SHOWN)).collect();
        let call = self.tuple(&parts);
        self.show(call)
    }

    /// The start of a call's notation, for a tracer. It spends no budget and numbers no variable, so the text of the
    /// running call stays the same.
    pub fn glimpse_call(&mut self, callee: Term, arguments: &[Term]) -> String {
        let (mark, budget) = (self.mark(), self.budget.clone());
        let printed_variables = std::mem::take(&mut self.shop.printed_variables);
        let quoted = self.show_call(callee, arguments);
        self.undo(mark);
        (self.budget, self.shop.printed_variables) = (budget, printed_variables);
        quoted[1..quoted.len() - 1].to_owned()
    }

    /// The start of a value's notation, for a message.
    pub fn show(&mut self, term: Term) -> String {
        let mut text = String::new();
        let pending = self.shop.fault.error.take();
        let whole = self.notate_within(term, SHOWN, &mut text).is_ok();
        self.shop.fault.error = pending;
        let end = text.char_indices().nth(SHOWN).map_or(text.len(), |(end, _)| end);
        format!("`{}{}`", &text[..end], if whole && end == text.len() { "" } else { "..." })
    }
}
