//! Lowers the statements of a body.

use step_runtime::internal::{Marker, Tag, Term};

use super::body::MethodLowering;
use super::terms::Evaluated;
use crate::common::limits;
use crate::front::step::ast::{self, Statement, StatementKind};
use crate::front::step::scope::Meaning;
use crate::ir::builtins::{Builtin, HigherCode, SOFT_SPACE};
use crate::ir::{Action, BlockKind, BranchOrder, Goal, GoalKind, TaskId};

/// The method that statements belong to, and its task's call count.
pub(super) struct Owner<'o> {
    pub method: &'o ast::Method,
    pub call_count: &'o mut Option<u32>,
}

impl MethodLowering<'_, '_> {
    pub fn statements(&mut self, statements: &[Statement], owner: &mut Owner<'_>) {
        for (index, (statement, spacing)) in statements.iter().zip(self.spacing(statements)).enumerate() {
            self.span = statement.span;
            spacing.before.iter().for_each(|&marker| self.marker(marker));
            match &statement.kind {
                StatementKind::Text(tokens) => self.text(tokens, statements, index, spacing.is_free),
                StatementKind::Call(call) if spacing.has_rounds => self.spaced_loop(call),
                StatementKind::Call(call) => self.call(call, None),
                StatementKind::Substitution(value, stages) => self.substitution(value, stages),
                StatementKind::Block(kind, branches) => {
                    let kind = match kind {
                        ast::BlockKind::FirstOf => BlockKind::FirstOf,
                        ast::BlockKind::Randomly => BlockKind::Reordered(BranchOrder::Random),
                        ast::BlockKind::Weighted(weights) => BlockKind::Reordered(BranchOrder::Weighted(
                            self.constant(Tag::Tuple, weights.iter().copied().map(Term::float).collect()),
                        )),
                        ast::BlockKind::Cycle => {
                            BlockKind::Reordered(BranchOrder::Cycle(self.counter("cycle", owner.method)))
                        }
                        ast::BlockKind::Shuffle => {
                            BlockKind::Reordered(BranchOrder::Shuffle(self.counter("shuffle", owner.method)))
                        }
                        ast::BlockKind::Sequence => BlockKind::Sequence(self.counter("sequence", owner.method)),
                    };
                    self.block(kind, branches, |this, branch| this.statements(branch, owner));
                }
                StatementKind::Case(subject, branches) => {
                    self.block(BlockKind::FirstOf, branches, |this, (test, branch)| {
                        test.iter().for_each(|test| this.call(test, Some(subject)));
                        this.statements(branch, owner);
                    })
                }
                StatementKind::Cool(rest) => self.cool(Some(*rest), owner),
                StatementKind::Once => self.cool(None, owner),
                StatementKind::Set(target, value) => self.set(target, value),
                StatementKind::Add(value, name) => self.collection(Action::Add, value, name),
                StatementKind::RemoveNext(pattern, name) => self.collection(Action::RemoveNext, pattern, name),
                StatementKind::Hole(hole) => {
                    let variables = hole.terms.iter().filter(|term| term.is_variable());
                    let operands = variables.map(|variable| self.operand(variable)).collect();
                    self.act(Action::Hole, operands);
                }
                StatementKind::Now(updates) => {
                    // Every update is evaluated in the state before any of them.
                    let updates = Vec::from_iter(updates.iter().map(|update| self.evaluate_update(update)));
                    updates.into_iter().for_each(|update| self.update(update));
                }
            }
            spacing.after.iter().for_each(|&marker| self.marker(marker));
        }
    }

    /// A loop whose rounds have a soft space between them. It is a group, so that the last round has none.
    fn spaced_loop(&mut self, call: &ast::Call) {
        self.marker(Marker::OpenGroup);
        self.call(call, None);
        if let Some(Goal { kind: GoalKind::Higher(higher, _, bodies), span }) = self.goals.last_mut()
            && let Some(round) = bodies.last_mut()
        {
            // The rounds of `DoAll` are printed apart, so none can look at the one before.
            let space = match higher.code {
                HigherCode::Loop(_) => GoalKind::Builtin(&SOFT_SPACE, Vec::new()),
                _ => GoalKind::Act(Action::Say(Term::marker(Marker::SoftSpace)), Vec::new()),
            };
            round.push(space.at(*span));
        }
        self.marker(Marker::CloseGroup);
    }

    fn block<B>(&mut self, kind: BlockKind, branches: &[B], mut lower: impl FnMut(&mut Self, &B)) {
        self.fits("block", "branches", branches.len(), limits::WIDTH);
        let branches = branches.iter().map(|branch| self.body(|this| lower(this, branch))).collect();
        self.add(GoalKind::Block(kind, branches));
    }

    fn cool(&mut self, rest: Option<i32>, owner: &mut Owner<'_>) {
        let calls = *owner
            .call_count
            .get_or_insert_with(|| self.lowering.counter_slot([&owner.method.name.text, "calls", "", ""]));
        let ready = self.counter(if rest.is_some() { "cool" } else { "once" }, owner.method);
        self.act(Action::Cool(calls, ready, rest), Vec::new());
    }

    fn set(&mut self, target: &ast::Term, value: &ast::Term) {
        let is_computed = matches!(value.kind, ast::TermKind::Formula(..) | ast::TermKind::Global(_));
        let value = self.operand(value);
        if let Some(name) = target.global() {
            let slot = self.lowering.global_slot(name);
            return self.act(Action::Assign(slot), vec![value]);
        }
        if value.local().is_some() && !is_computed {
            self.act(Action::RequireGround, vec![value]);
        }
        let target = self.operand(target);
        self.act(Action::Unify, vec![value, target]);
    }

    fn collection(&mut self, action: fn(u32) -> Action, term: &ast::Term, name: &ast::Name) {
        let (operand, slot) = (self.operand(term), self.lowering.global_slot(&name.text));
        self.act(action(slot), vec![operand]);
    }

    /// After `now`, `Not` is a word of the language, whatever the program has assigned to it.
    fn evaluate_update(&mut self, update: &ast::Term) -> Evaluated {
        match self.lowering.scope.denied_fact(update) {
            Some(fact) => {
                Evaluated::Tuple(vec![Evaluated::Fixed(self.lowering.scope.meaning("Not")), self.evaluate(fact)])
            }
            None => self.evaluate(update),
        }
    }

    fn update(&mut self, update: Evaluated) {
        let task_of = |elements: &[Evaluated]| match elements.first() {
            Some(&Evaluated::Fixed(Meaning::Task(task)))
                if self.lowering.program.task(task as TaskId).methods().is_some() =>
            {
                Some(task as TaskId)
            }
            _ => None,
        };
        let literal = match &update {
            Evaluated::Tuple(elements) => match elements.as_slice() {
                [Evaluated::Fixed(Meaning::Builtin(Builtin { name: "Not", .. })), Evaluated::Tuple(fact)] => {
                    task_of(fact).map(|task| (task, false))
                }
                _ => task_of(elements).map(|task| (task, true)),
            },
            _ => None,
        };
        match (literal, update) {
            (Some((task, holds)), Evaluated::Tuple(mut elements)) => {
                if let (false, Some(Evaluated::Tuple(fact))) = (holds, elements.get_mut(1)) {
                    elements = std::mem::take(fact);
                }
                self.fits("update", "arguments", elements.len(), limits::WIDTH);
                let arguments = self.build_all(elements.split_off(1));
                self.lowering.updated.insert(task);
                self.act(Action::Update(task, holds), arguments);
            }
            (_, update) => {
                let update = self.build(update);
                self.lowering.has_computed_update = true;
                self.act(Action::UpdateGoal, vec![update]);
            }
        }
    }
}
