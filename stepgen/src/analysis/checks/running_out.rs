//! Reports a task that must succeed, and whose methods can all be used up.

use rustc_hash::FxHashMap;

use super::checker::Checker;
use super::findings::Cause;
use crate::analysis::flow::procedure::Procedure;
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::text::Span;
use crate::ir::{Action, BlockKind, GoalKind, TaskId};

const COOL: &str = "`[cool]`";

impl Checker<'_, '_> {
    /// Whether the game can use up a procedure's methods by repeating its calls. `only_rest` remembers, by task,
    /// whether all its methods come round again.
    pub fn wears_out(
        &self,
        Procedure { key, summary, .. }: &Procedure<'_>,
        only_rest: &mut FxHashMap<TaskId, bool>,
    ) -> bool {
        // A test on the way here may well count the calls, unless the methods are meant to come round again.
        let all_cool = || {
            let limits = self.limits(key.task);
            !limits.is_empty() && limits.iter().all(|&(_, limit)| limit == COOL)
        };
        let is_untested = !key.mode.has_assumed && key.state.loose() == self.flow.survey.footprint(key.task).reads;
        summary.wears_out && (is_untested || *only_rest.entry(key.task).or_insert_with(all_cool))
    }

    pub fn runs_out(&mut self, task: TaskId, call: Option<Span>) {
        let limit = self.limits(task).first().copied();
        let Some(span) = limit.map(|(span, _)| span).or(self.first_method(task)) else { return };
        if !self.findings.admit(Lint::RunsOut, &[span], &[Cause::Task(task)]) {
            return;
        }
        let name = self.words.task(task);
        let title = format!("`{name}` must succeed, but runs out if it is called often enough");
        let label =
            limit.map_or("what this calls gets used up".to_owned(), |(_, limit)| format!("this {limit} gets used up"));
        let finding = Diagnostic::lint(Lint::RunsOut, span, title).label(label);
        let finding = call.into_iter().fold(finding, |finding, call| finding.also(call, "it is called here"));
        let finding = finding.hint(self.words.needs_fallback(task));
        self.findings.push(finding.hint(self.words.must_succeed(task)));
    }

    /// Each `[once]`, `[cool]` and `[sequence]` in a task's methods.
    fn limits(&self, task: TaskId) -> Vec<(Span, &'static str)> {
        let mut limits = Vec::new();
        for method in self.program.task(task).methods().iter().flat_map(|methods| &methods.list) {
            method.walk(&mut |goal| match goal.kind {
                GoalKind::Act(Action::Cool(_, _, None), _) => limits.push((goal.span, "`[once]`")),
                GoalKind::Act(Action::Cool(..), _) => limits.push((goal.span, COOL)),
                GoalKind::Block(BlockKind::Sequence(_), _) => limits.push((goal.span, "`[sequence]`")),
                _ => {}
            });
        }
        limits
    }
}
