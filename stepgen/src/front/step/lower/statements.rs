//! Lowers the statements of a body.

use step_runtime::internal::{Marker, Style, Term};

use super::body::MethodLowering;
use super::terms::Evaluated;
use crate::common::limits;
use crate::front::step::ast::{self, Statement, StatementKind, Token};
use crate::front::step::scope::Meaning;
use crate::ir::builtins::Builtin;
use crate::ir::{Action, BlockKind, GoalKind, TaskId};

/// The method that statements belong to, and its task's call count.
pub(super) struct Owner<'o> {
    pub method: &'o ast::Method,
    pub call_count: &'o mut Option<u32>,
}

/// Whether a statement never prints, so that punctuation typed against it touches nothing.
fn is_silent(statement: &Statement) -> bool {
    use StatementKind::{Add, Cool, Now, Once, RemoveNext, Set};
    matches!(statement.kind, Cool(_) | Once | Set(..) | Add(..) | RemoveNext(..) | Now(_))
}

impl MethodLowering<'_, '_> {
    pub fn statements(&mut self, statements: &[Statement], owner: &mut Owner<'_>) {
        for (index, statement) in statements.iter().enumerate() {
            self.span = statement.span;
            match &statement.kind {
                StatementKind::Text(tokens) => {
                    let silent =
                        |neighbour: Option<usize>| neighbour.and_then(|at| statements.get(at)).is_some_and(is_silent);
                    self.text(tokens, [silent(index.checked_sub(1)), silent(Some(index + 1))]);
                }
                StatementKind::Call(call) => self.call(call, None),
                StatementKind::Substitution(value, stages) => self.substitution(value, stages),
                StatementKind::Block(kind, branches) => {
                    let kind = match kind {
                        ast::BlockKind::FirstOf => BlockKind::FirstOf,
                        ast::BlockKind::Randomly => BlockKind::Randomly,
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
        }
    }

    fn block<B>(&mut self, kind: BlockKind, branches: &[B], mut lower: impl FnMut(&mut Self, &B)) {
        self.fits("block", "branches", branches.len(), limits::WIDTH);
        let branches = branches.iter().map(|branch| self.body(|this| lower(this, branch))).collect();
        self.add(GoalKind::Block(kind, branches));
    }

    fn text(&mut self, tokens: &[Token], [silent_before, silent_after]: [bool; 2]) {
        let mut words = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            match token {
                Token::Word(word, style) => {
                    let unless = |silent: bool, flag: Style| if silent { !flag.0 } else { u8::MAX };
                    let kept = unless(silent_before && index == 0, Style::TOUCHES_LEFT)
                        & unless(silent_after && index + 1 == tokens.len(), Style::TOUCHES_RIGHT);
                    // A verb stands alone, so that only it takes the slow path through layout.
                    if matches!(tokens.get(index + 1), Some(Token::Marker(Marker::S | Marker::Es))) {
                        self.say(&mut words);
                    }
                    words.push((word.as_str(), Style(style.0 & kept)));
                }
                Token::Marker(marker) => {
                    self.say(&mut words);
                    self.marker(*marker);
                }
            }
        }
        self.say(&mut words);
    }

    fn say(&mut self, words: &mut Vec<(&str, Style)>) {
        if !words.is_empty() {
            let phrase = self.lowering.program.pool.phrase(words);
            self.act(Action::Say(phrase), Vec::new());
            words.clear();
        }
    }

    fn marker(&mut self, marker: Marker) {
        const SWITCH: &str = "ThirdPersonSingular";
        let action = match marker {
            Marker::S | Marker::Es if self.lowering.scope.assigned.contains(SWITCH) => {
                Action::Conjugate(Term::marker(marker), self.lowering.global_slot(SWITCH))
            }
            _ => Action::Say(Term::marker(marker)),
        };
        self.act(action, Vec::new());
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
