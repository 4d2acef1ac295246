//! Reports tests that are reached, and that nothing can make pass.

use std::rc::Rc;

use step_runtime::internal::{Tag, Term};

use super::checker::Checker;
use super::findings::Cause;
use super::outline::{Column, globals_read_by};
use crate::analysis::flow::domain::{Node, Origin, Part};
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::ir::{Action, Goal, GoalKind, Method, Operand, TaskId};

/// Every pair of them is tried.
const MOST_SWAPPED_ARGUMENTS: usize = 8;

impl<'p> Checker<'_, 'p> {
    pub fn report_tests_that_never_pass(&mut self) {
        for method in self.program.methods() {
            let globals = globals_read_by(method);
            for goal in &method.goals[method.head_length..] {
                goal.walk(&mut |goal| match &goal.kind {
                    GoalKind::Call(task, operands) if self.never_answers(goal) && self.flow.is_fallible(*task) => {
                        self.never_stored(goal, *task, operands);
                        self.swapped(goal, *task, method);
                    }
                    GoalKind::Act(Action::Unify, operands) => {
                        let global = operands.iter().find_map(|operand| globals.get(&operand.local()?));
                        self.never_equal(goal, operands, global.copied());
                    }
                    _ => {}
                });
            }
        }
    }

    fn never_answers(&self, goal: &Goal) -> bool {
        let callees = self.reach.callees(goal);
        !callees.is_empty() && callees.iter().all(|callee| callee.summary.answers.is_empty())
    }

    /// A question about a fact that no `now` stores. The front end has judged those about fixed facts.
    fn never_stored(&mut self, goal: &Goal, task: TaskId, operands: &[Operand]) {
        if self.program.task(task).facts.is_none() {
            return;
        }
        let mut symbols =
            operands.iter().enumerate().filter_map(|(position, &operand)| Some((position, as_symbol(operand)?)));
        let is_missing = |&(position, symbol): &(usize, Term)| {
            let column = self.column(task, position);
            column.refuses(symbol) && !column.atoms.is_empty()
        };
        let Some((position, symbol)) = symbols.find(is_missing) else { return };
        let value = Part { node: Node::Constant(symbol), origin: Origin::at(goal.span) };
        let near = self.near_in_column(symbol, task, position);
        let mut causes = vec![Cause::Goal(goal.span), Cause::of(value), Cause::Gap(task, value.node)];
        causes.extend(near.map(|(near, span)| Cause::Value(span, Node::Constant(near))));
        // A mistake that has been reported may be all that keeps the word from being stored.
        let may_follow = near.is_none()
            && !self.findings.is_empty()
            && !self.outline.is_lone(symbol)
            && self.outline.may_store(task, position, symbol);
        if may_follow || !self.findings.admit(Lint::NeverPasses, &[goal.span], &causes) {
            return;
        }
        let (words, name, shown) = (self.words, self.words.task(task), self.words.atom(symbol));
        let title = format!("this test can never pass, since {shown} is never stored in `{name}`");
        let finding = Diagnostic::lint(Lint::NeverPasses, goal.span, title);
        let finding = if let Some((near, span)) = near {
            let stored = Part { node: Node::Constant(near), origin: Origin::at(span) };
            self.suggest_spelling(
                finding.also(self.origin_of(stored), format!("{} comes from here", words.atom(near))),
                value,
                (near, span),
            )
        } else {
            let known = words.atoms(self.column(task, position).atoms.iter().map(|&(atom, _)| atom));
            finding
                .hint(format!("`{name}` only ever has {known} there"))
                .hint(format!("store {shown} somewhere, or remove the test"))
        };
        self.findings.push(finding);
    }

    /// A call that only ever gives one column the values of another.
    fn swapped(&mut self, goal: &Goal, task: TaskId, method: &Method) {
        let mut calls_of_task = 0;
        let count = &mut |goal: &Goal| {
            calls_of_task += usize::from(matches!(goal.kind, GoalKind::Call(other, _) if other == task))
        };
        method.walk(count);
        let arity = usize::from(self.program.task(task).arity);
        // A method that asks both ways round means to.
        if calls_of_task != 1 || arity > MOST_SWAPPED_ARGUMENTS {
            return;
        }
        for (given, fitting) in (0..arity).flat_map(|given| (0..arity).map(move |fitting| (given, fitting))) {
            let callees = self.reach.callees(goal).iter().filter(|callee| !callee.key.mode.is_doubtful);
            let values: Option<Vec<Term>> =
                callees.map(|callee| callee.key.arguments.values().nth(given)?[0].node.constant()).collect();
            let Some(values) =
                values.filter(|values| values.iter().all(|&value| self.column(task, given).refuses(value)))
            else {
                continue;
            };
            let Some(&value) =
                values.iter().find(|&&value| value.is(Tag::Symbol) && self.column(task, fitting).has(value))
            else {
                continue;
            };
            if !self.are_columns_apart(task, given, fitting) {
                continue;
            }
            if self.findings.admit(Lint::NeverPasses, &[goal.span], &[Cause::Goal(goal.span)]) {
                let (name, shown) = (self.words.task(task), self.words.atom(value));
                let title = format!(
                    "{} can never pass, since `{name}` has nothing like {shown} as argument {}",
                    self.words.source(goal.span),
                    given + 1
                );
                let hint = format!(
                    "`{name}` takes {shown} as argument {}; are the arguments in the right order?",
                    fitting + 1
                );
                self.findings.push(Diagnostic::lint(Lint::NeverPasses, goal.span, title).hint(hint));
            }
            return;
        }
    }

    /// Whether two columns hold different sorts of thing, as far as their values show.
    fn are_columns_apart(&mut self, task: TaskId, first: usize, second: usize) -> bool {
        let atoms: Vec<Term> = self.column(task, first).atoms.iter().map(|&(atom, _)| atom).collect();
        let other = self.column(task, second);
        atoms.len() + other.atoms.len() > 2 && !other.overlaps(&atoms)
    }

    fn never_equal(&mut self, goal: &Goal, operands: &[Operand], global: Option<u32>) {
        let Some(comparand) = self.flow.comparands.get(&std::ptr::from_ref(goal)) else { return };
        let Some(symbol) = operands.iter().find_map(|&operand| as_symbol(operand)) else { return };
        let met = match global {
            Some(slot) => self.values_of_global(slot),
            None => (!comparand.has_passed).then(|| Rc::new(comparand.mismatches.iter().collect::<Column>())),
        };
        let Some(met) = met.filter(|met| !met.atoms.is_empty() && !met.has(symbol)) else { return };
        let met = &met.atoms;
        let near = self.words.nearest(&mut self.speller, symbol, met);
        // A global that the script never changes is a setting, and may be meant to be changed by hand.
        let is_changed = global.is_some_and(|slot| self.flow.survey.assigned_in_play.contains(&slot));
        let causes =
            near.iter().map(|&(near, span)| Cause::Value(span, Node::Constant(near))).chain([Cause::Goal(goal.span)]);
        if !(is_changed || near.is_some_and(|(near, _)| self.is_slip(symbol, near)))
            || !self.findings.admit(Lint::NeverPasses, &[goal.span], &Vec::from_iter(causes))
        {
            return;
        }
        let subject = global.map_or("the value".to_owned(), |slot| format!("`{}`", self.program.slot_name(slot)));
        let shown = self.words.atom(symbol);
        let title = format!("this test can never pass, since {subject} is never {shown}");
        let label = format!("it is only ever given {}", self.words.atoms(met.iter().map(|&(atom, _)| atom)));
        let finding = Diagnostic::lint(Lint::NeverPasses, goal.span, title).label(label);
        self.findings.push(match near {
            Some(near) => self.suggest_spelling(
                finding,
                Part { node: Node::Constant(symbol), origin: Origin::at(goal.span) },
                near,
            ),
            None => {
                finding.hint(format!("set it to {shown} somewhere; if the game does, declare it an `extern global`"))
            }
        });
    }
}

fn as_symbol(operand: Operand) -> Option<Term> {
    if let Operand::Constant(constant) = operand { constant.is(Tag::Symbol).then_some(constant) } else { None }
}
