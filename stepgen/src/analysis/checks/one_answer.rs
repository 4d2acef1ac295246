//! Reports a loop over a task that has several facts, and gives only the first.

use super::checker::Checker;
use super::findings::Cause;
use crate::analysis::flow::domain::{Effects, Node, Part};
use crate::analysis::flow::procedure::Procedure;
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::text::Span;
use crate::ir::{Goal, Method, TaskId};

impl Checker<'_, '_> {
    /// Whether a call asks for the values of a task that has several facts and stops at its first answer.
    pub fn has_one_of_many(&self, goal: &Goal, id: TaskId) -> bool {
        let (task, callees) = (self.program.task(id), self.reach.callees(goal));
        let only_gives = |callee: &&Procedure<'_>| {
            let is_open = |value: &[Part]| matches!(value[0].node, Node::Variable(_));
            callee.key.arguments.values().all(is_open) && callee.summary.effects == Effects::default()
        };
        let is_fact = |method: &Method| method.goals.len() == method.head_length;
        !task.is_retriable()
            && task.arity > 0
            && task.methods().is_some_and(|methods| methods.list.len() > 1 && methods.list.iter().all(is_fact))
            && !callees.is_empty()
            && callees.iter().all(only_gives)
    }

    pub fn gives_one_answer(&mut self, task: TaskId, span: Span) {
        if !self.findings.admit(Lint::TestCannotFail, &[span], &[Cause::Task(task)]) {
            return;
        }
        let name = self.words.task(task);
        let title = format!("`{name}` stops at its first answer, so this never gets to the others");
        let finding = self.show_methods(Diagnostic::lint(Lint::TestCannotFail, span, title), task);
        let hint = if self.first_method(task).is_some_and(|first| self.words.is_in_table(first)) {
            let parameters = " ?".repeat(self.program.task(task).arity.into());
            format!("to have all its rows tried, declare `predicate {name}{parameters}.` in a script")
        } else {
            format!("to have all its methods tried, mark `{name}` `[predicate]`")
        };
        self.findings.push(finding.hint(hint));
    }
}
