//! Reports a task that must succeed where it stands as a test. Where it should say no, it raises an error.

use rustc_hash::FxHashSet;
use step_runtime::internal::Term;

use super::checker::Checker;
use super::findings::Cause;
use crate::analysis::flow::domain::{Effects, Node};
use crate::analysis::flow::procedure::Procedure;
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::text::Span;
use crate::ir::builtins::Form;
use crate::ir::{Action, BlockKind, Goal, GoalKind, Method, TaskId};

/// What failing would mean at some point of a body.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    /// Nothing else would be tried.
    Command,
    /// Another method or branch would be tried, or the caller told.
    Guard,
    /// The same, and nothing else here can fail, so that the other is there for this.
    OnlyGuard,
    /// It is all that a `Not` asks.
    Question,
    /// It is all that a loop or the like of `FindAll` goes through.
    Generator,
}

impl<'p> Checker<'_, 'p> {
    pub fn report_tests_that_cannot_fail(&mut self) {
        for (id, task, methods) in self.program.method_lists() {
            for (position, method) in methods.list.iter().enumerate() {
                let next = methods.list.get(position + 1);
                let is_fallback =
                    next.is_some_and(|next| covers(method, next)) && !methods.random && !task.is_retriable();
                let has_rival = next.is_some() || methods.random && position > 0;
                let setting = if is_fallback && self.cannot_fail(&method.goals, method.head_length) {
                    Setting::OnlyGuard
                } else if has_rival || task.is_fallible() && !self.program.initially.contains(&id) {
                    Setting::Guard
                } else {
                    Setting::Command
                };
                self.look_for_tests(&method.goals, setting);
            }
        }
        self.report_readers();
    }

    /// Whether nothing can fail, but for matching the constants of a head.
    fn cannot_fail(&self, goals: &[Goal], head_length: usize) -> bool {
        let mut seen = FxHashSet::default();
        goals.iter().enumerate().all(|(position, goal)| match &goal.kind {
            GoalKind::Call(task, _) => !self.flow.is_fallible(*task),
            GoalKind::Builtin(builtin, _) => matches!(builtin.form, Form::Prints | Form::Marker(_)),
            GoalKind::Act(Action::Unify, operands) => {
                position < head_length && operands.iter().filter_map(|it| it.local()).all(|local| seen.insert(local))
            }
            GoalKind::Act(action, _) => {
                matches!(
                    action,
                    Action::Say(_) | Action::Conjugate(..) | Action::Assign(_) | Action::Add(_) | Action::Update(..)
                )
            }
            kind => matches!(kind, GoalKind::Let(..)),
        })
    }

    fn look_for_tests(&mut self, goals: &'p [Goal], mut setting: Setting) {
        for goal in goals {
            let bodies = goal.bodies();
            for (position, body) in bodies.iter().enumerate() {
                let inner = match goal.kind {
                    GoalKind::Block(BlockKind::Not, _) if is_one_call(body) => Setting::Question,
                    GoalKind::Higher(higher, ..) if position == 0 && is_one_call(body) && !higher.appends => {
                        Setting::Generator
                    }
                    GoalKind::Block(BlockKind::Not | BlockKind::Reordered(_), _) => Setting::Guard,
                    GoalKind::Block(BlockKind::FirstOf, _) if position + 1 < bodies.len() => {
                        // A branch that prints nothing may be there to give a variable one of several values.
                        if self.cannot_fail(body, 0) && body.iter().any(says) {
                            Setting::OnlyGuard
                        } else {
                            Setting::Guard
                        }
                    }
                    GoalKind::Higher(..) if position == 0 => Setting::Guard,
                    _ => setting,
                };
                self.look_for_tests(body, inner);
            }
            match goal.kind {
                GoalKind::Call(task, _) if setting == Setting::Generator && self.has_one_of_many(goal, task) => {
                    self.gives_one_answer(task, goal.span);
                }
                GoalKind::Call(task, _) if setting != Setting::Command && self.is_test(goal, task, setting) => {
                    self.cannot_say_no(task, goal.span, "is used as a test");
                    setting = Setting::Guard;
                }
                // Guards come before what they guard.
                _ if says(goal) => setting = Setting::Command,
                _ => {}
            }
        }
    }

    fn is_test(&self, goal: &Goal, task: TaskId, setting: Setting) -> bool {
        let callees = self.reach.callees(goal);
        let may_bind = setting == Setting::OnlyGuard
            || matches!(setting, Setting::Question | Setting::Generator) && !self.program.task(task).is_retriable();
        let only_asks = |callee: &&Procedure<'_>| {
            (!binds(callee) || may_bind) && !callee.summary.effects.has_any(Effects::PRINTS.with(Effects::CHANGES))
        };
        let may_say_no = || callees.iter().any(|callee| callee.summary.may_run_out && !callee.is_opaque);
        !self.flow.is_fallible(task)
            && Some(task) != self.program.mention
            && !callees.is_empty()
            && callees.iter().all(only_asks)
            && (may_say_no() || setting == Setting::Question)
            && !self.has_text(task)
    }

    fn has_text(&self, task: TaskId) -> bool {
        let mut methods = self.program.task(task).methods().into_iter().flat_map(|methods| &methods.list);
        methods.any(|method| method.goals.iter().any(says))
    }

    /// Under `Parse`, printing is a test of what the player has typed.
    fn report_readers(&mut self) {
        for (id, Procedure { key, summary, .. }) in self.witnesses() {
            let is_reader = key.mode.is_parsing && summary.may_run_out && summary.effects.has_any(Effects::PRINTS);
            if is_reader
                && !self.flow.is_fallible(key.task)
                && Some(key.task) != self.program.mention
                && let Some(span) = self.calls_to(id).iter().find_map(|call| call.span)
            {
                self.cannot_say_no(key.task, span, "reads text for `Parse`");
            }
        }
    }

    fn cannot_say_no(&mut self, task: TaskId, span: Span, usage: &str) {
        if !self.findings.admit(Lint::TestCannotFail, &[span], &[Cause::Task(task)]) {
            return;
        }
        self.outline
            .method_at(span)
            .into_iter()
            .for_each(|(_, method)| self.findings.withdraw_unreachable(method.span));
        let title = format!("`{}` {usage}, but must succeed", self.words.task(task));
        let mut finding = Diagnostic::lint(Lint::TestCannotFail, span, title)
            .label("where the answer is no, this stops with an error");
        let mut calls = self.reach.witnesses_of(task).iter();
        if let Some(culprit) = calls.find_map(|&id| self.collapse(id)).and_then(|collapse| self.culprit(&collapse)) {
            finding = finding.label(format!("for {}, this stops with an error", culprit.shown));
            finding = self.show_trail(finding, &culprit.trail, &culprit.shown);
        }
        self.findings.push(self.show_methods(finding, task).hint(self.words.must_succeed(task)));
    }
}

/// Whether a method's head takes every call that another's does.
fn covers(method: &Method, other: &Method) -> bool {
    method.head_cells.iter().zip(&other.head_cells).all(|(&own, &other)| own == Term::BLANK || own == other)
}

fn says(goal: &Goal) -> bool {
    matches!(goal.kind, GoalKind::Act(Action::Say(_), _))
}

fn is_one_call(body: &[Goal]) -> bool {
    let is_call = |goal: &&Goal| !matches!(goal.kind, GoalKind::Let(..) | GoalKind::Act(Action::RequireNegatable, _));
    body.iter().filter(is_call).count() == 1
}

fn binds(callee: &Procedure<'_>) -> bool {
    callee.key.arguments.parts().iter().any(|part| matches!(part.node, Node::Variable(_)))
}
