//! Reports the calls of a task that must succeed in which none of its methods does.

use rustc_hash::FxHashMap;
use step_runtime::internal::Traits;

use super::checker::Checker;
use super::findings::Cause;
use super::outline::globals_read_by;
use super::witness::{Call, Trail};
use super::wording::listed;
use crate::analysis::flow::domain::{Failure, Node, Part, Reason, Shape, values_of};
use crate::analysis::flow::procedure::{Procedure, ProcedureId};
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::text::Span;
use crate::ir::{Action, Body, GoalKind, Operand, TaskId};

/// How many calls a failure is followed down through.
const MOST_DEPTH: usize = 32;
/// How many of its callers' methods are looked through.
const MOST_METHODS: usize = 200;

/// A failure, followed down to where it starts.
pub(super) struct Collapse<'c> {
    /// From the one that fails first, back to the game's. The first `depth` of them fail in turn.
    calls: Vec<Call<'c>>,
    depth: usize,
    /// The task in which it starts, its arguments, and what happens there.
    task: TaskId,
    arguments: &'c Shape,
    start: &'c Failure,
}

impl Collapse<'_> {
    /// The goals that fail, from the one in the task's own method down.
    fn goals(&self) -> Vec<Span> {
        let test = (!matches!(self.start.reason, Reason::Heads)).then_some(self.start.span);
        self.calls[..self.depth].iter().rev().filter_map(|call| call.span).chain(test).collect()
    }

    /// The call of the task that must succeed, unless the game makes it.
    fn call(&self) -> Option<Span> {
        self.calls[self.depth..].iter().find_map(|call| call.span)
    }
}

/// The value that a failure is blamed on.
pub(super) struct Culprit {
    pub shown: String,
    pub trail: Trail,
    /// The position at which no head or fact has it, if there is one.
    position: Option<usize>,
}

impl<'c, 'p> Checker<'c, 'p> {
    pub fn report_failures(&mut self) {
        let mut only_rest = FxHashMap::default();
        for (id, procedure) in self.witnesses() {
            let task = procedure.key.task;
            if self.flow.is_fallible(task) || self.findings.is_told(Cause::Task(task)) {
                continue;
            }
            match self.collapse(id) {
                Some(collapse) if matches!(collapse.start.reason, Reason::Spent) => {
                    self.runs_out(task, collapse.call())
                }
                Some(collapse) => self.unhandled(procedure, &collapse),
                None if self.wears_out(procedure, &mut only_rest) => {
                    self.runs_out(task, self.calls_to(id).iter().find_map(|call| call.span))
                }
                None => {}
            }
        }
    }

    pub fn collapse(&self, mut id: ProcedureId) -> Option<Collapse<'c>> {
        self.procedure(id).summary.failure?;
        let mut calls = self.calls_to(id);
        for depth in 0..MOST_DEPTH {
            let Procedure { key, summary, .. } = self.procedure(id);
            let start = &self.flow.failures[summary.failure? as usize];
            match &start.reason {
                Reason::Call(callee, arguments) if calls[..depth].iter().all(|call| call.callee != *callee) => {
                    let is_written = !matches!(self.program.task(key.task).body, Body::Facts);
                    calls.insert(0, Call { callee: *callee, span: is_written.then_some(start.span), arguments });
                    id = *callee;
                }
                _ => return Some(Collapse { calls, depth, task: key.task, arguments: &key.arguments, start }),
            }
        }
        None
    }

    pub fn culprit(&mut self, collapse: &Collapse<'c>) -> Option<Culprit> {
        let is_known = |value: &&[Part]| !matches!(value[0].node, Node::Variable(_) | Node::Unknown(..));
        let (value, position) = if let Reason::Test(values) = &collapse.start.reason {
            (values.values().filter(is_known).find(|value| !collapse.start.span.contains(value[0].origin.span))?, None)
        } else {
            let values = || collapse.arguments.values().enumerate().filter(|(_, value)| is_known(value));
            let is_refused = |&(position, value): &(usize, &[Part])| {
                value[0]
                    .node
                    .constant()
                    .is_some_and(|atom| atom.is_key() && self.column(collapse.task, position).refuses(atom))
            };
            match values().find(is_refused) {
                Some((position, value)) => (value, Some(position)),
                None => (values().next()?.1, None),
            }
        };
        Some(Culprit { shown: self.words.value(value), trail: self.trace(value[0], &collapse.calls), position })
    }

    fn unhandled(&mut self, procedure: &Procedure<'p>, collapse: &Collapse<'c>) {
        let (task, goals, culprit) = (procedure.key.task, collapse.goals(), self.culprit(collapse));
        let first_method = self.first_method(task);
        let Some(span) = collapse.call().or(goals.first().copied()).or(first_method) else { return };
        let mut places = [&[span], &goals[..]].concat();
        let mut causes = vec![Cause::Goal(span)];
        if let Some(Culprit { trail, position, .. }) = &culprit {
            places.extend(trail.places());
            causes.extend(
                position
                    .map(|_| [Cause::of(trail.value), Cause::Gap(collapse.task, trail.value.node)])
                    .into_iter()
                    .flatten(),
            );
        }
        // A head that matches is no cause, so the same goal failing in the body is the same mistake.
        causes.extend(goals.first().map(|&goal| Cause::Goal(goal)));
        let is_misspelt = goals.iter().any(|&goal| self.findings.has_singleton_in(goal)) && self.has_variable(collapse);
        let is_ruled_out = culprit
            .as_ref()
            .is_some_and(|culprit| self.is_tested_for(culprit.trail.value, &collapse.calls[collapse.depth..]));
        if is_misspelt || is_ruled_out || !self.findings.admit(Lint::UnhandledValue, &places, &causes) {
            return;
        }
        let name = self.words.task(task);
        let title = match &culprit {
            Some(Culprit { shown, position: Some(_), .. }) if goals.is_empty() => {
                format!("no method of `{name}` handles {shown}")
            }
            _ if goals.is_empty() => format!("no method of `{name}` handles {}", self.known_values(collapse.arguments)),
            Some(Culprit { shown, .. }) => match self.global_tested_by(collapse) {
                Some(global) => format!("`{name}` must succeed, but fails when `{global}` is {shown}"),
                None => format!("`{name}` must succeed, but fails for {shown}"),
            },
            None => format!("`{name}` must succeed, but can fail"),
        };
        let mut finding = Diagnostic::lint(Lint::UnhandledValue, span, title);
        if collapse.call().is_some() {
            finding = finding.label(format!(
                "this can be the call {}",
                self.words.call(task, collapse.calls[collapse.depth].arguments.parts())
            ));
        }
        finding = self.show_collapse(finding, collapse, &goals);
        if let Some(culprit) = &culprit {
            finding = self.show_trail(finding, &culprit.trail, &culprit.shown);
            finding = self.suggest_mends(finding, collapse, culprit);
        }
        let is_guarded = collapse.depth == 0 && matches!(collapse.start.reason, Reason::Test(_));
        finding = finding.hints(is_guarded.then(|| self.words.needs_fallback(task)));
        self.findings.push(finding.hint(self.words.must_succeed(task)));
    }

    /// The name of the global that the failing test compares with a constant.
    fn global_tested_by(&self, collapse: &Collapse<'_>) -> Option<&'p str> {
        let (_, method) = self.outline.method_at(collapse.start.span)?;
        let (globals, mut tested) = (globals_read_by(method), None);
        method.walk(&mut |goal| {
            if let GoalKind::Act(Action::Compare(_) | Action::Unify, sides) = &goal.kind
                && let [Operand::Local(local), Operand::Constant(_)] | [Operand::Constant(_), Operand::Local(local)] =
                    sides[..]
                && goal.span == collapse.start.span
            {
                tested = globals.get(&local);
            }
        });
        tested.map(|&slot| self.program.slot_name(slot))
    }

    /// Whether a caller asks a fluent about this very value. The analysis does not keep what such a test rules out.
    fn is_tested_for(&self, value: Part, calls: &[Call<'_>]) -> bool {
        let Some(operand) = value.node.constant().map(Operand::Constant) else { return false };
        let callers = calls.iter().filter_map(|call| self.outline.method_at(call.span?));
        let methods =
            callers.filter_map(|(task, _)| self.program.task(task).methods()).flat_map(|methods| &methods.list);
        let mut is_tested = false;
        for method in methods.take(MOST_METHODS) {
            method.walk(&mut |goal| {
                is_tested |= matches!(&goal.kind, GoalKind::Call(task, operands) if self.program.task(*task).facts.is_some() && operands.contains(&operand));
            });
        }
        is_tested
    }

    fn has_variable(&self, collapse: &Collapse<'_>) -> bool {
        matches!(&collapse.start.reason, Reason::Test(values) if !values.is_ground())
    }

    fn known_values(&self, arguments: &Shape) -> String {
        let known = values_of(arguments.parts()).filter(|value| !matches!(value[0].node, Node::Variable(_)));
        let shown: Vec<String> = known.map(|value| self.words.value(value)).collect();
        match shown.len() {
            0 => "this call".to_owned(),
            1 => listed(shown),
            _ => format!("{} together", listed(shown)),
        }
    }

    fn show_collapse(&self, mut finding: Diagnostic, collapse: &Collapse<'_>, goals: &[Span]) -> Diagnostic {
        let Some((&last, earlier)) = goals.split_last() else {
            return self.show_methods(finding, collapse.task);
        };
        let why = match &collapse.start.reason {
            Reason::Heads => {
                format!("nothing matches {}", self.words.call(collapse.task, collapse.calls[0].arguments.parts()))
            }
            _ => format!("{} fails", self.words.source(last)),
        };
        let first = earlier.first().map(|&first| (first, format!("{} fails", self.words.source(first))));
        for (span, text) in first.into_iter().chain([(last, why)]) {
            finding = if finding.span == Some(span) { finding.label(text) } else { finding.also(span, text) };
        }
        finding
    }

    fn suggest_mends(&mut self, finding: Diagnostic, collapse: &Collapse<'_>, culprit: &Culprit) -> Diagnostic {
        let (task, value) = (collapse.task, culprit.trail.value);
        let finding = finding.hints(self.hint_of_more_answers(value).filter(|_| collapse.depth > 0));
        let (Some(position), Some(atom)) = (culprit.position, value.node.constant()) else { return finding };
        if let Some(near) = self.near_in_column(atom, task, position) {
            return self.suggest_spelling(finding, value, near);
        }
        let name = self.words.task(task);
        if let Some(other) = (0..self.program.task(task).arity.into()).find(|&other| self.column(task, other).has(atom))
        {
            return finding.hint(format!(
                "`{name}` takes {} as argument {}; are the arguments in the right order?",
                culprit.shown,
                other + 1
            ));
        }
        let others: Vec<_> = collapse.arguments.values().filter_map(|value| value[0].node.constant()).collect();
        if let Some(&other) = others.iter().find(|&&other| self.column(task, position).has(other)) {
            return finding.hint(format!(
                "`{name}` takes {} there; are the arguments in the right order?",
                self.words.atom(other)
            ));
        }
        let words = self.words;
        let known = words.atoms(self.column(task, position).atoms.iter().map(|&(atom, _)| atom));
        let others = if known.is_empty() { String::new() } else { format!("; it has {known}") };
        finding.hint(format!("give `{name}` a method or a row for {}{others}", culprit.shown))
    }

    /// A task that is not marked stops at its first answer, where a later one might have suited.
    fn hint_of_more_answers(&self, value: Part) -> Option<String> {
        let (source, method) = self.outline.method_at(value.origin.span)?;
        let task = self.program.task(source);
        let has_more =
            task.methods().is_some_and(|methods| methods.list.len() > 1) && method.goals.len() == method.head_length;
        (has_more && task.arity == 1 && !task.is_retriable() && !task.traits.has(Traits::HIDDEN)).then(|| {
            format!(
                "`{}` gives one answer only; to have the others tried, mark it `[predicate]`",
                self.words.task(source)
            )
        })
    }

    pub fn show_methods(&self, finding: Diagnostic, task: TaskId) -> Diagnostic {
        let first = self.first_method(task).filter(|&first| finding.span != Some(first));
        first.into_iter().fold(finding, |finding, first| {
            finding.also(first, format!("its {}s start here", self.words.method(first)))
        })
    }

    pub fn first_method(&self, task: TaskId) -> Option<Span> {
        self.program.layers(task).find_map(|task| task.methods()?.list.iter().map(|method| method.span).min())
    }
}
