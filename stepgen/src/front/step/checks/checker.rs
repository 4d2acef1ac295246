//! What the checks share, and the order in which they run.

use std::collections::HashSet;

use step_runtime::internal::Traits;

use super::findings::Findings;
use super::globals::Globals;
use super::infix::Infix;
use super::locals::Locals;
use super::site::Site;
use super::wrapped::report_wrapped_bodies;
use crate::common::diagnostic::Diagnostics;
use crate::common::text::{FileId, Sources};
use crate::front::Links;
use crate::front::step::scope::Scope;

pub(super) struct Checker<'a> {
    pub scope: &'a Scope<'a>,
    pub links: &'a Links,
    pub sources: &'a Sources,
    pub findings: Findings<'a>,
    pub globals: Globals<'a>,
    /// Those of the method being walked.
    pub locals: Locals<'a>,
    /// By task number.
    pub usage: Vec<Usage>,
    /// Whether some `now` takes its task from a variable.
    pub has_computed_update: bool,
    /// Whether methods stand in for some extern.
    pub has_stand_ins: bool,
    /// The calls to compare with their tasks' heads, by task number.
    pub calls: Vec<(usize, Site<'a>)>,
    /// The calls that look like `[Gold > 5]`.
    pub infix_calls: Vec<Infix<'a>>,
}

/// What the program does with one task.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub is_called: bool,
    /// It stands in data, from where anything may call or update it.
    pub is_value: bool,
    pub is_updated: bool,
}

/// Reports every lint. Those that are errors by default describe code that is sure to go wrong if it is reached.
pub(crate) fn check(
    scope: &Scope<'_>,
    library_files: &HashSet<FileId>,
    links: &Links,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) {
    let mut checker = Checker {
        scope,
        links,
        sources,
        findings: Findings::new(scope.entries, diagnostics),
        globals: Globals::new(scope),
        locals: Locals::default(),
        usage: vec![Usage::default(); scope.tasks.len()],
        has_computed_update: false,
        has_stand_ins: scope.tasks.iter().any(|task| task.external.is_some() && !task.methods.is_empty()),
        calls: Vec::new(),
        infix_calls: Vec::new(),
    };
    checker.walk_program();
    checker.report_missing_names();
    checker.report_unmatched_calls();
    checker.report_unreachable_methods();
    checker.report_unused_tasks(library_files);
    checker.report_infix_comparisons();
    checker.report_commas();
    let found = checker.findings.finish();
    diagnostics.extend(found);
    report_wrapped_bodies(scope, sources, diagnostics);
}

impl Checker<'_> {
    /// Whether `now`, or source that could not be read, may give a task answers that its methods do not. Known once the walk is over.
    pub fn may_have_facts(&self, task: usize) -> bool {
        const GIVE_TASKS: [&str; 5] = ["CompoundTask", "TaskCalls", "TaskSubtask", "Method", "PreviousCall"];
        let Usage { is_updated, is_value, .. } = self.usage[task];
        is_updated
            || self.links.is_doubtful(&self.scope.tasks[task].name.text)
            || self.scope.tasks[task].traits.has(Traits::FLUENT)
            || self.has_computed_update && (is_value || self.scope.uses(&GIVE_TASKS))
    }
}
