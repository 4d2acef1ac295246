//! Tells the pending error which methods and continuations it passes out of.

use std::hash::{DefaultHasher, Hasher};

use super::errors::show_arguments;
use crate::error::TraceFrame;
use crate::machine::{Flow, Machine, Next, Stop};
use crate::term::Term;

/// Adds a method to the trace of an error that passes out of it.
///
/// Generated code gives the arguments by value, so that they are put in memory only when there is an error.
pub trait Traced: Sized {
    /// For a method in direct style.
    #[must_use]
    fn at(self, m: &mut Machine<'_>, site: u32, arguments: impl AsRef<[Term]>) -> Self;

    /// For a method that was given the continuation `k`.
    #[must_use]
    fn at_before(self, m: &mut Machine<'_>, site: u32, arguments: impl AsRef<[Term]>, k: Next<'_>) -> Self;
}

impl<T> Traced for Result<T, Stop> {
    #[inline]
    fn at(self, m: &mut Machine<'_>, site: u32, arguments: impl AsRef<[Term]>) -> Self {
        if matches!(self, Err(Stop::Error)) {
            add_to_trace(m, site, { arguments }.as_ref(), None);
        }
        self
    }

    #[inline]
    fn at_before(self, m: &mut Machine<'_>, site: u32, arguments: impl AsRef<[Term]>, k: Next<'_>) -> Self {
        if matches!(self, Err(Stop::Error)) {
            add_to_trace(m, site, { arguments }.as_ref(), Some(k));
        }
        self
    }
}

#[cold]
#[inline(never)]
pub(super) fn note_continuation_left(m: &mut Machine<'_>, k: Next<'_>) {
    m.error.leave_continuation(identity(k));
}

#[cold]
#[inline(never)]
fn add_to_trace(m: &mut Machine<'_>, site: u32, arguments: &[Term], k: Option<Next<'_>>) {
    if !m.error.leave_method(k.map(|k| identity(k))) {
        return;
    }
    let (program, site) = (m.program, m.program.sites[site as usize]);
    let frame = TraceFrame {
        task: program.task_name(site.task).to_owned(),
        arguments: show_arguments(m, arguments),
        file: program.spelling(Term::symbol(site.file)).to_owned(),
        line: site.line,
    };
    m.error.add_frame(frame);
}

/// Covers the closure's type as well as its address, which empty closures may share.
#[cold]
fn identity(k: &dyn FnMut(&mut Machine<'_>) -> Flow) -> u64 {
    let mut hasher = DefaultHasher::new();
    std::ptr::hash(k, &mut hasher);
    hasher.finish()
}
