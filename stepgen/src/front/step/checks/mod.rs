//! Finds mistakes that are visible in the source.
//!
//! `walk` goes through each method once, in running order, and hands what it meets to `calls`, `arguments`, `values`
//! and `state`. What depends on the whole program is noted on the way, and judged afterwards by `names`, `matching`,
//! `unreachable` and `unused`. A check that cannot be sure says nothing.

mod arguments;
mod calls;
mod findings;
mod heads;
mod kinds;
mod matching;
mod names;
mod state;
#[cfg(test)]
mod tests;
mod unreachable;
mod unused;
mod values;
mod variables;
mod walk;

use std::collections::HashSet;

use step_runtime::internal::Traits;

use self::calls::Site;
use self::findings::Findings;
use self::names::Globals;
use self::variables::Locals;
use super::scope::Scope;
use crate::common::diagnostic::Diagnostics;
use crate::common::text::{FileId, Sources};

struct Checker<'a> {
    scope: &'a Scope<'a>,
    sources: &'a Sources,
    findings: Findings<'a>,
    globals: Globals<'a>,
    /// Those of the method being walked.
    locals: Locals<'a>,
    /// By task number.
    usage: Vec<Usage>,
    /// Whether some `now` takes its task from a variable.
    has_computed_update: bool,
    /// Whether methods stand in for some extern.
    has_stand_ins: bool,
    /// The calls to compare with their tasks' heads, by task number.
    calls: Vec<(usize, Site<'a>)>,
}

/// What the program does with one task.
#[derive(Clone, Copy, Default)]
struct Usage {
    is_called: bool,
    /// It stands in data, from where anything may call or update it.
    is_value: bool,
    is_updated: bool,
}

/// Reports every lint. Those that are errors by default describe code that is sure to go wrong if it is reached.
pub(crate) fn check(
    scope: &Scope<'_>,
    library_files: &HashSet<FileId>,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) {
    let mut checker = Checker {
        scope,
        sources,
        findings: Findings::new(scope.entries),
        globals: Globals::new(scope),
        locals: Locals::default(),
        usage: vec![Usage::default(); scope.tasks.len()],
        has_computed_update: false,
        has_stand_ins: scope.tasks.iter().any(|task| task.external.is_some() && !task.methods.is_empty()),
        calls: Vec::new(),
    };
    checker.walk_program();
    checker.report_missing_names();
    checker.report_unmatched_calls();
    checker.report_unreachable_methods();
    checker.report_unused_tasks(library_files);
    checker.findings.hand_over(diagnostics);
}

impl Checker<'_> {
    /// Whether `now` may give a task answers that its methods do not. Known once the walk is over.
    fn may_have_facts(&self, task: usize) -> bool {
        const GIVE_TASKS: [&str; 5] = ["CompoundTask", "TaskCalls", "TaskSubtask", "Method", "PreviousCall"];
        let Usage { is_updated, is_value, .. } = self.usage[task];
        is_updated
            || self.scope.tasks[task].traits.has(Traits::FLUENT)
            || self.has_computed_update && (is_value || self.scope.uses(&GIVE_TASKS))
    }
}
