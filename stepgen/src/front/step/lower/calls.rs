//! Lowers calls. Goals that are written out become code; only those built at run time stay terms.

use step_runtime::internal::{Term, Traits};

use super::body::MethodLowering;
use super::terms::Evaluated;
use crate::front::step::ast;
use crate::front::step::scope::Meaning;
use crate::ir::builtins::{Builtin, EVERY, Form, Higher, HigherCode, LIST_ITEM, LIST_SEPARATOR};
use crate::ir::{Action, BlockKind, Goal, GoalKind, LocalName, Operand, TaskId};

impl MethodLowering<'_, '_> {
    /// A call in a body. A `[case]` gives its subject as a first argument.
    pub fn call(&mut self, call: &ast::Call, subject: Option<&ast::Term>) {
        self.span = call.span;
        let callee = self.evaluate(&call.task);
        let arguments = subject.into_iter().chain(&call.arguments).map(|argument| self.evaluate(argument)).collect();
        self.apply(callee, arguments);
    }

    pub fn apply(&mut self, callee: Evaluated, arguments: Vec<Evaluated>) {
        match callee {
            Evaluated::Fixed(Meaning::Task(task)) if self.is_plain_call(task, arguments.len()) => {
                let arguments = self.build_all(arguments);
                self.add(GoalKind::Call(task as TaskId, arguments));
            }
            Evaluated::Fixed(Meaning::Builtin(builtin)) if builtin.accepts(arguments.len()) => {
                self.builtin(builtin, arguments)
            }
            _ => {
                self.fits("call", "arguments", arguments.len(), crate::common::limits::WIDTH);
                let operands = self.build_all(std::iter::once(callee).chain(arguments).collect());
                self.add(GoalKind::CallValue(operands));
            }
        }
    }

    fn is_plain_call(&self, task: usize, count: usize) -> bool {
        let task = &self.lowering.scope.tasks[task];
        task.arity == count && !task.traits.has(Traits::SUFFIX)
    }

    fn builtin(&mut self, builtin: &'static Builtin, mut arguments: Vec<Evaluated>) {
        self.fits("call", "arguments", arguments.len(), crate::common::limits::WIDTH);
        let is_literal = arguments[builtin.goal_positions(arguments.len())].iter().all(Evaluated::is_goal);
        let action = match builtin.form {
            Form::Marker(marker) => Some(Action::Say(Term::marker(marker))),
            Form::Different => Some(Action::Different),
            Form::Compare(comparison) => Some(Action::Compare(comparison)),
            Form::Unify => return self.unify(arguments),
            Form::Plain if builtin.name == "WriteList" && arguments.len() <= 2 => return self.write_list(arguments),
            Form::Plain | Form::Prints | Form::GoalFirst => None,
            _ if !is_literal => None,
            Form::Call => {
                let extra = arguments.split_off(1);
                return self.goal_with(arguments, extra);
            }
            Form::And => return self.goals_in_sequence(arguments),
            Form::Or => {
                let branches = arguments.into_iter().map(|goal| self.body_of(vec![goal])).collect();
                return self.add(GoalKind::Block(BlockKind::FirstOf, branches));
            }
            Form::Once => return self.commit(BlockKind::Once, arguments),
            Form::Sample => return arguments.into_iter().for_each(|goal| self.commit(BlockKind::Once, vec![goal])),
            Form::NotAny => return self.commit(BlockKind::Not, arguments),
            Form::Not => {
                arguments.iter_mut().for_each(|goal| self.require_negatable(goal));
                return self.commit(BlockKind::Not, arguments);
            }
            Form::Higher(higher) => return self.higher(builtin, higher, arguments),
        };
        let operands = self.build_all(arguments);
        self.add(match action {
            Some(action) => GoalKind::Act(action, operands),
            None => GoalKind::Builtin(builtin, operands),
        });
    }

    /// A loop, so that the checks and the plan see each item reach `Mention`.
    fn write_list(&mut self, arguments: Vec<Evaluated>) {
        let operands = self.build_all(arguments);
        let (item, place, word) =
            (self.fresh(), self.fresh(), operands.get(1).copied().unwrap_or(Operand::Constant(Term::NULL)));
        let generator = self.body(|this| this.add(GoalKind::Builtin(&LIST_ITEM, vec![operands[0], item, place])));
        let round = self.body(|this| {
            this.add(GoalKind::Builtin(&LIST_SEPARATOR, vec![place, word]));
            this.mention(item);
        });
        self.add(GoalKind::Higher(&EVERY, Vec::new(), vec![generator, round]));
    }

    fn unify(&mut self, arguments: Vec<Evaluated>) {
        let mut sides: Vec<Evaluated> = arguments.into_iter().map(|side| self.fold(side)).collect();
        // Matching builds nothing when the other side already has a value. Features keep their order either way,
        // since each structure gains the other's.
        sides.sort_by_key(|side| matches!(side, Evaluated::Operand(_)));
        if let (Some(subject), Some(pattern)) = (sides.pop(), sides.pop()) {
            let subject = self.build(subject);
            self.matching(subject, pattern);
        }
    }

    /// Runs the one goal in `goal` with `extra` arguments appended.
    fn goal_with(&mut self, goal: Vec<Evaluated>, extra: Vec<Evaluated>) {
        if let Some(Evaluated::Tuple(mut elements)) = goal.into_iter().next() {
            let callee = elements.remove(0);
            elements.extend(extra);
            self.apply(callee, elements);
        }
    }

    fn goals_in_sequence(&mut self, goals: Vec<Evaluated>) {
        goals.into_iter().for_each(|goal| self.goal_with(vec![goal], Vec::new()));
    }

    fn body_of(&mut self, goals: Vec<Evaluated>) -> Vec<Goal> {
        self.body(|this| this.goals_in_sequence(goals))
    }

    fn commit(&mut self, kind: BlockKind, goals: Vec<Evaluated>) {
        let body = self.body_of(goals);
        self.add(GoalKind::Block(kind, vec![body]));
    }

    /// Checks each variable in a goal of `Not`. A bar list is checked whole, since it counts only once it is finished.
    fn require_negatable(&mut self, term: &mut Evaluated) {
        match term {
            Evaluated::Tuple(elements) => elements.iter_mut().for_each(|element| self.require_negatable(element)),
            Evaluated::Operand(Operand::Local(local)) if self.locals[*local as usize] != LocalName::Temporary => {
                self.act(Action::RequireNegatable, vec![Operand::Local(*local)]);
            }
            Evaluated::Chain(..) => {
                let built = self.build(std::mem::replace(term, Evaluated::constant(Term::NIL)));
                self.act(Action::RequireNegatable, vec![built]);
                *term = Evaluated::Operand(built);
            }
            _ => {}
        }
    }

    fn higher(&mut self, builtin: &Builtin, higher: &'static Higher, mut arguments: Vec<Evaluated>) {
        let mut goals: Vec<Evaluated> = arguments.drain(builtin.goal_positions(arguments.len())).collect();
        let bodies = match higher.code {
            _ if higher.appends => vec![self.body(|this| this.goal_with(goals, std::mem::take(&mut arguments)))],
            HigherCode::Loop(_) => {
                let body = goals.split_off(1);
                vec![self.body_of(goals), self.body_of(body)]
            }
            _ => vec![self.body_of(goals)],
        };
        let operands = self.build_all(arguments);
        self.add(GoalKind::Higher(higher, operands, bodies));
    }

    /// `V`, `V/T`, `V/R/T` or `V/T+U`.
    pub fn substitution(&mut self, value: &ast::Term, stages: &[Vec<ast::Term>]) {
        let mut value = self.operand(value);
        if stages.is_empty() {
            self.mention(value);
        }
        for (index, stage) in stages.iter().enumerate() {
            match stage.as_slice() {
                [relation] if index + 1 < stages.len() => {
                    let (relation, related) = (self.evaluate(relation), self.fresh());
                    self.apply(relation, vec![Evaluated::Operand(value), Evaluated::Operand(related)]);
                    value = related;
                }
                tasks => tasks.iter().for_each(|task| self.last_stage(value, task)),
            }
        }
    }

    fn mention(&mut self, value: Operand) {
        let mention = self.global("Mention");
        self.apply(mention, vec![Evaluated::Operand(value)]);
    }

    fn last_stage(&mut self, value: Operand, task: &ast::Term) {
        let unary = |this: &mut Self, task| this.apply(task, vec![Evaluated::Operand(value)]);
        let binary = |this: &mut Self, task| {
            let related = this.fresh();
            this.apply(task, vec![Evaluated::Operand(value), Evaluated::Operand(related)]);
            this.mention(related);
        };
        match self.evaluate(task) {
            Evaluated::Operand(task) => {
                let branches = vec![
                    self.body(|this| binary(this, Evaluated::Operand(task))),
                    self.body(|this| unary(this, Evaluated::Operand(task))),
                ];
                self.add(GoalKind::Block(BlockKind::IfBinary(task), branches));
            }
            Evaluated::Fixed(meaning) if self.lowering.scope.is_binary(meaning) => {
                binary(self, Evaluated::Fixed(meaning))
            }
            task => unary(self, task),
        }
    }
}
