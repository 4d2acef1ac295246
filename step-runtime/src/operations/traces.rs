//! Tells the pending error which methods and continuations it passes out of.

use std::hash::{DefaultHasher, Hasher};

use super::errors::show_arguments;
use crate::error::TraceFrame;
use crate::machine::{Flow, Machine, Next, Stop};
use crate::term::Term;

/// Adds a method in direct style to the trace of the error that is passing out of it.
#[cold]
#[inline(never)]
pub fn trace(m: &mut Machine<'_>, site: u32, arguments: &[Term]) -> Flow {
    add_to_trace(m, site, arguments, None);
    Err(Stop::Error)
}

/// The same for a method that was given the continuation `k`, unless it had already called that.
#[cold]
#[inline(never)]
pub fn trace_before(m: &mut Machine<'_>, site: u32, arguments: &[Term], k: Next<'_>) -> Flow {
    add_to_trace(m, site, arguments, Some(k));
    Err(Stop::Error)
}

#[cold]
#[inline(never)]
pub(super) fn note_continuation_left(m: &mut Machine<'_>, k: Next<'_>) {
    m.error.leave_continuation(identity(k));
}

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
