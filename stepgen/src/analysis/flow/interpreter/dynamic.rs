//! Calls of values, and goals that are built at run time. They are followed exactly for as long as they are known.

use step_runtime::internal::{Tag, Term, Traits};

use super::collections::Membership;
use super::context::{Interpreter, Next};
use crate::analysis::flow::domain::{Cell, Count, Effects, Form, Kinds, Match, Outcome, Path, Ref, Source, Unknown};
use crate::analysis::flow::procedure::Problem;
use crate::ir::{Kind, TaskId};

impl<'p> Interpreter<'p> {
    pub(super) fn call_goals(&mut self, goals: &[Ref], path: Path, k: Next<'_, 'p>) -> Outcome {
        let Some((&first, rest)) = goals.split_first() else { return k(self, path) };
        self.call_goal(first, &[], path, &mut |this, path| this.call_goals(rest, path, k))
    }

    /// Runs a goal with more arguments after its own.
    pub(super) fn call_goal(&mut self, goal: Ref, extra: &[Ref], path: Path, k: Next<'_, 'p>) -> Outcome {
        match self.heap.elements(goal).filter(|_| self.heap.kinds(goal) == Kinds::one(Kind::Tuple)).as_deref() {
            Some([callee, own @ ..]) => self.call_value(*callee, &[own, extra].concat(), path, k),
            None if self.heap.get(goal) == Cell::Variable => self.stop_at_variable(goal, "a call", &path),
            None if self.heap.kinds(goal).has(Kind::Tuple) => {
                self.deeper(|this| this.call_anything(&[&[goal], extra].concat(), &path, k))
            }
            _ => self.stop_at_wrong_callee(goal, "a call in brackets", &path),
        }
    }

    fn stop_at_wrong_callee(&mut self, value: Ref, wanted: &str, path: &Path) -> Outcome {
        self.report(value, path, || Problem::WrongKind { user: "a call".to_owned(), wanted: wanted.to_owned() });
        self.stop()
    }

    pub(super) fn call_value(&mut self, callee: Ref, arguments: &[Ref], path: Path, k: Next<'_, 'p>) -> Outcome {
        self.heap.work += 4;
        self.deeper(|this| match this.heap.get(callee) {
            Cell::Constant(task) if task.is(Tag::Task) => {
                this.call_task_value(task.index() as TaskId, arguments, path, k)
            }
            Cell::Compound(Form::Lambda, ..) => this.call_lambda(callee, arguments, path, k),
            Cell::Compound(Form::Dictionary, first, count) if arguments.len() == 2 => {
                this.look_up((first, count), arguments, path, k)
            }
            Cell::Variable => this.stop_at_variable(callee, "a call", &path),
            // It would be an error, which has been reported. A harmless stand-in lets the rest be checked.
            Cell::Unknown(Unknown { source: Source::Missing, .. }) => {
                this.note(Effects::ALL);
                arguments.iter().for_each(|&argument| this.heap.swallow(argument, Unknown::any(Source::Game)));
                k(this, path.guessed()).or_failing()
            }
            Cell::Unknown(unknown) if unknown.kinds.has(Kind::Task) || arguments.is_empty() => {
                this.call_anything(arguments, &path, k)
            }
            Cell::Unknown(_) => this.call_other_data(callee, arguments, path, k),
            _ => this.call_data(callee, arguments, path, k),
        })
    }

    pub(super) fn call_task_value(&mut self, id: TaskId, arguments: &[Ref], path: Path, k: Next<'_, 'p>) -> Outcome {
        let task = self.program.task(id);
        if task.traits.has(Traits::SUFFIX) {
            self.note(Effects::ERRS.with(Effects::PRINTS));
            let word = self.unknown(Unknown::ground(Kinds::BOUND, Source::Computed));
            return self.call_task(id, &[word], path, k);
        }
        let arity = usize::from(task.arity);
        if arguments.len() < arity || arguments.len() > arity && !task.traits.has(Traits::VARIADIC) {
            return self.stop();
        }
        self.call_task(id, arguments, path, k)
    }

    fn call_lambda(&mut self, lambda: Ref, arguments: &[Ref], path: Path, k: Next<'_, 'p>) -> Outcome {
        let copy = self.copy(lambda);
        let parts = match self.heap.get(copy) {
            Cell::Compound(_, first, _) => self.heap.elements(first).zip(self.heap.elements(first + 1)),
            _ => None,
        };
        match parts {
            None => self.call_anything(arguments, &path, k),
            Some((patterns, _)) if patterns.len() != arguments.len() => self.fail(arguments),
            Some((patterns, goals)) => {
                self.unify_all(&patterns, arguments, path, &mut |this, path| this.call_goals(&goals, path, k))
            }
        }
    }

    /// A value with new variables in the place of its own.
    pub(super) fn copy(&mut self, value: Ref) -> Ref {
        let shape = self.undoing(|this| this.heap.freeze(&[value]));
        self.heap.thaw(&shape)[0]
    }

    fn call_data(&mut self, callee: Ref, arguments: &[Ref], mut path: Path, k: Next<'_, 'p>) -> Outcome {
        let (kinds, constant) = (
            self.heap.kinds(callee),
            if let Cell::Constant(constant) = self.heap.get(callee) { Some(constant) } else { None },
        );
        let is_query = constant.is_some_and(|it| it.is(Tag::Symbol) && self.program.pool.spelling(it) == "/");
        let step = match (arguments, self.program.mention) {
            _ if kinds == Kinds::one(Kind::Text) => self.print(&mut path),
            ([], _) if kinds == Kinds::one(Kind::Bool) => {
                self.test(Match::when(constant == Some(Term::TRUE)), &[callee], &mut path)
            }
            (&[value], _) if kinds.meets(Kinds::SEQUENCE) => {
                return self.member(Membership::Equal, [value, callee], path, k);
            }
            _ if kinds.meets(Kinds::SEQUENCE) => return self.stop(),
            ([_, ..], _) if is_query || kinds.meets(Kinds::of(&[Kind::Structure, Kind::Other])) => {
                return self.call_other_data(callee, arguments, path, k);
            }
            ([_, ..], _) => return self.stop_at_wrong_callee(callee, "a task", &path),
            ([], _) if kinds == Kinds::one(Kind::Null) => return self.stop_at_wrong_callee(callee, "a task", &path),
            ([], Some(mention)) => return self.call_task_value(mention, &[callee], path, k),
            ([], None) => self.print(&mut path),
        };
        self.after(step, path, k)
    }

    /// A call of a collection or a dictionary that is not known.
    fn call_other_data(&mut self, callee: Ref, arguments: &[Ref], path: Path, k: Next<'_, 'p>) -> Outcome {
        self.note(Effects::ERRS.with(Effects::PRINTS).with(Effects::DRAWS));
        self.do_anything(&[&[callee], arguments].concat(), Count::Many, path, k)
    }

    /// Follows a call that a built-in makes with values that are not known, for what it stores and calls.
    pub(super) fn call_with_unknowns(&mut self, callee: Ref, count: usize, path: &Path) {
        let path = Path { state: path.state.loosened(self.survey.dynamic.writes), ..path.doubted() };
        let outer = self.frame.tally;
        self.within_scope(&path, true, |this, path| {
            let arguments: Vec<Ref> = (0..count).map(|_| this.unknown(Unknown::any(Source::Blurred))).collect();
            this.call_value(callee, &arguments, path, &mut |_, _| Outcome::ENDED)
        });
        self.frame.tally = outer;
    }

    /// Whether `V/T` takes a value as a relation.
    pub(super) fn is_binary(&mut self, value: Ref) -> Match {
        match self.heap.get(value) {
            Cell::Constant(task) if task.is(Tag::Task) => {
                Match::when(self.program.task(task.index() as TaskId).traits.has(Traits::BINARY))
            }
            Cell::Compound(Form::Lambda, first, _) => {
                self.heap.sequence(first).map_or(Match::Maybe, |(_, count)| Match::when(count == 2))
            }
            Cell::Unknown(unknown) if unknown.kinds.has(Kind::Task) => Match::Maybe,
            _ => Match::No,
        }
    }
}
