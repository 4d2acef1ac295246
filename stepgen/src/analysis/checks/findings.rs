//! Keeps one finding for each cause.

use rustc_hash::FxHashSet;
use step_runtime::internal::Term;

use crate::analysis::flow::domain::{Node, Part};
use crate::common::diagnostic::{Diagnostic, Diagnostics, Level, Lint, Quota};
use crate::common::options::Options;
use crate::common::text::Span;
use crate::ir::TaskId;

/// Findings that have one of these in common would be mended together.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Cause {
    /// This goal goes wrong, whatever the value.
    Goal(Span),
    /// The value that is written here goes wrong, wherever it goes.
    Value(Span, Node),
    Variable(Span, Option<Term>),
    /// This task has nothing for this value.
    Gap(TaskId, Node),
    /// The task is wrongly declared.
    Task(TaskId),
}

impl Cause {
    pub fn of(value: Part) -> Self {
        match value.node {
            Node::Variable(_) => Self::Variable(value.origin.span, value.origin.name),
            node => Self::Value(value.origin.span, node),
        }
    }
}

pub(super) struct Findings<'d> {
    diagnostics: &'d mut Diagnostics,
    options: &'d Options,
    /// The places of the earlier findings that stop code from working, in order.
    faults: Vec<Span>,
    /// Those of the variables that occur only once, in order.
    singletons: Vec<Span>,
    causes: FxHashSet<Cause>,
    quota: Quota,
}

impl<'d> Findings<'d> {
    pub fn new(diagnostics: &'d mut Diagnostics, options: &'d Options) -> Self {
        let places = |is_wanted: fn(Option<Lint>) -> bool| {
            diagnostics.iter().filter(|it| is_wanted(it.lint)).filter_map(|it| it.span).collect()
        };
        let faults = places(|lint| {
            !matches!(
                lint,
                Some(Lint::SingletonVariable | Lint::NeverCalled | Lint::UnreachableMethod | Lint::FileForm)
            )
        });
        let singletons = places(|lint| lint == Some(Lint::SingletonVariable));
        Self { diagnostics, options, faults, singletons, causes: FxHashSet::default(), quota: Quota::default() }
    }

    pub fn has_singleton_in(&self, span: Span) -> bool {
        starts_within(&self.singletons, span)
    }

    pub fn is_empty(&self) -> bool {
        self.causes.is_empty()
    }

    pub fn is_told(&self, cause: Cause) -> bool {
        self.causes.contains(&cause)
    }

    /// Whether a finding is to be shown. `places` are those that its witness passes, of which it points at the first.
    pub fn admit(&mut self, lint: Lint, places: &[Span], causes: &[Cause]) -> bool {
        // It must not claim its causes, or it would hide the findings that are not allowed.
        if self.options.level(lint) == Level::Allow || self.diagnostics.is_allowed_at(lint, places[0]) {
            return false;
        }
        let is_new = causes.iter().all(|cause| !self.causes.contains(cause));
        self.causes.extend(causes);
        let is_reported = places.iter().any(|&place| starts_within(&self.faults, place));
        is_new && !is_reported && self.quota.admits(lint, places[0])
    }

    /// Takes back the findings that blame a method for hiding those after it, once the true cause has been found.
    pub fn withdraw_unreachable(&mut self, method: Span) {
        self.diagnostics.take_where(|it| {
            it.lint == Some(Lint::UnreachableMethod) && it.related.iter().any(|(span, _)| method.contains(*span))
        });
    }

    pub fn push(&mut self, finding: Diagnostic) {
        self.diagnostics.push(finding);
    }

    pub fn hand_over(self) {
        self.diagnostics.extend(self.quota.summaries());
    }
}

fn starts_within(sorted: &[Span], span: Span) -> bool {
    let first = sorted.partition_point(|place| (place.file, place.start) < (span.file, span.start));
    sorted.get(first).is_some_and(|place| place.file == span.file && place.start < span.end)
}
