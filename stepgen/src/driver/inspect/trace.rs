//! Reports each method as it is tried, matched, finished and given up.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use step_runtime::ErrorKind;
use step_runtime::internal::{self as rt, FAIL, Flow, Machine, Next, Term};

use crate::back::evaluator::{MethodRun, Observer, load_observed, runtime_data};
use crate::driver::checked::Checked;
use crate::ir;

/// What has just happened to a method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Its head does not fit the call. Nothing else is reported of this attempt.
    Mismatched,
    /// It was chosen for the call.
    Tried,
    /// Its head fits. Guards and body come next.
    Matched,
    /// Its body has finished.
    Succeeded,
    /// It ends by calling its own task, and that call takes its place.
    Looped,
    /// Something after it failed, and it looks for another solution.
    Retried,
    /// It has no solution, or no more.
    GivenUp,
}

/// One line of a trace.
#[derive(Clone, Copy, Debug)]
pub struct TraceEvent<'e> {
    /// What happened.
    pub stage: Stage,
    /// How many methods are running around this one.
    pub depth: usize,
    /// The start of the call's notation, with its arguments as they are now bound.
    pub call: &'e str,
    /// The file that the method is written in.
    pub file: &'e str,
    /// The line that it starts on, from 1.
    pub line: u32,
}

struct Tracer<L> {
    program: Arc<ir::Program>,
    listener: L,
    /// The depth of the next method to be tried.
    depth: AtomicUsize,
}

impl Checked {
    /// Like [`Self::to_program`], telling `listener` about each method. If it breaks, the call is cancelled.
    ///
    /// Compile with [`Optimizations::traceable`](crate::analysis::plan::Optimizations::traceable), or methods go unseen.
    pub fn to_traced_program(
        &self,
        listener: impl Fn(TraceEvent<'_>) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Arc<rt::Executable> {
        let tracer = Tracer { program: Arc::clone(&self.program), listener, depth: AtomicUsize::new(0) };
        Arc::new(load_observed(&self.program, runtime_data(&self.program), Arc::new(tracer)))
    }
}

impl<L: Fn(TraceEvent<'_>) -> ControlFlow<()> + Send + Sync> Observer for Tracer<L> {
    fn method(&self, m: &mut Machine<'_>, attempt: &MethodRun<'_>, k: Next<'_>) -> Flow {
        let site = self.program.sites[attempt.method.site as usize];
        // A body from the command line is no method of the writer's.
        if !self.program.task(site.task).is_written() {
            return attempt.match_head(m).and_then(|()| attempt.run_body(m, k));
        }
        let (depth, file) = (self.depth.load(Relaxed), self.program.pool.spelling(Term::symbol(site.file)));
        let tell = |m: &mut Machine<'_>, stage, call: &str| match (self.listener)(TraceEvent {
            stage,
            depth,
            call,
            file,
            line: site.line,
        }) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(m.raise(ErrorKind::Cancelled, "the trace was stopped")),
        };
        let tell_afresh = |m: &mut Machine<'_>, stage| {
            let call = rt::show_call_for_tracer(m, Term::task(site.task), attempt.arguments);
            tell(m, stage, &call)
        };

        // A failure leaves its bindings for the next choice point to undo, so the call is written down beforehand.
        let call = rt::show_call_for_tracer(m, Term::task(site.task), attempt.arguments);
        let head = attempt.match_head(m);
        tell(m, if head == FAIL { Stage::Mismatched } else { Stage::Tried }, &call)?;
        head?;
        tell_afresh(m, Stage::Matched)?;

        self.depth.store(depth + 1, Relaxed);
        let flow = attempt.run_body(m, &mut |m| {
            tell_afresh(m, if attempt.loops() { Stage::Looped } else { Stage::Succeeded })?;
            self.depth.store(depth, Relaxed);
            let rest = rt::succeed(m, k);
            self.depth.store(depth + 1, Relaxed);
            if rest == FAIL && attempt.method.goals.iter().any(|goal| self.program.searches(goal)) {
                tell(m, Stage::Retried, &call)?;
            }
            rest
        });
        self.depth.store(depth, Relaxed);
        if flow == FAIL {
            tell(m, Stage::GivenUp, &call)?;
        }
        flow
    }
}
