//! The built-ins that take goals.

use step_runtime::internal::{Tag, Term, Traits};

use super::choices::Choice;
use super::context::{Argument, Goals, Interpreter, Next};
use super::goals::Step;
use crate::analysis::flow::domain::{
    Cell, Count, Effects, Form as Compound, Kinds, Outcome, Path, Ref, Source, Unknown,
};
use crate::ir::builtins::{Builtin, Form, Higher, HigherCode};
use crate::ir::{Kind, TaskId};

impl<'p> Interpreter<'p> {
    /// A built-in whose goals are values. Literal goals have become blocks, or [`Self::call_higher`].
    pub(super) fn call_with_goals(
        &mut self,
        builtin: &Builtin,
        arguments: &[Ref],
        path: Path,
        k: Next<'_, 'p>,
    ) -> Outcome {
        let all = Goals::Built(arguments);
        // It checks that all its goals are tuples before it runs any.
        self.note(Effects::ERRS);
        match (builtin.form, arguments) {
            (Form::Call, [goal, extra @ ..]) => self.call_goal(*goal, extra, path, k),
            (Form::And, _) => self.call_goals(arguments, path, k),
            (Form::Or, _) => self.choose(Choice::in_order(arguments.len()), &path, &mut |this, position, path, _| {
                this.call_goal(arguments[position], &[], path, k).into()
            }),
            (Form::Once, _) => self.commit(all, &path, (false, false), k),
            (Form::Sample, _) => self.sample(arguments, path, k),
            (Form::NotAny, _) => self.negate(all, path, k),
            (Form::Not, _) => match arguments
                .iter()
                .map(|&goal| self.require_negatable(goal, &path))
                .find(|step| matches!(step, Step::Ended(_)))
            {
                Some(Step::Ended(outcome)) => outcome,
                _ => self.negate(all, path, k),
            },
            (Form::Higher(higher), _) => self.call_higher_on_values(builtin, higher, arguments, path, k),
            (_, [goal, extra @ ..]) if builtin.name == "UniqueCall" => {
                self.note(Effects::DRAWS);
                // Skipping solutions may take all that there are.
                let outcome =
                    self.call_goal(*goal, extra, Path { wants_all: true, ..path.clone() }, &mut |this, solution| {
                        k(this, Path { wants_all: path.wants_all, ..solution.guessed() }).or_failing()
                    });
                outcome.or_failing()
            }
            (_, [goal, extra @ ..]) if builtin.name == "CallDirect" => match self.direct_call(*goal) {
                Some((task, own)) => self.call_task_value(task, &[&own[..], extra].concat(), path, k),
                None => self.call_anything(arguments, &path, k),
            },
            _ => self.call_through_builtin(builtin, arguments, path, k),
        }
    }

    fn sample(&mut self, goals: &[Ref], path: Path, k: Next<'_, 'p>) -> Outcome {
        let Some((first, rest)) = goals.split_at_checked(1) else { return k(self, path) };
        self.commit(Goals::Built(first), &path, (false, false), &mut |this, path| this.sample(rest, path, k))
    }

    /// The task that a goal calls when its metatask is bypassed, and its arguments.
    fn direct_call(&mut self, goal: Ref) -> Option<(TaskId, Vec<Ref>)> {
        let mut elements = self.heap.elements(goal).filter(|elements| !elements.is_empty())?;
        let Cell::Constant(task) = self.heap.get(elements.remove(0)) else { return None };
        let id = task.is(Tag::Task).then_some(task.index() as TaskId)?;
        let task = self.program.task(id);
        Some((task.inner.filter(|_| task.traits.has(Traits::META)).unwrap_or(id), elements))
    }

    /// The metatasks, `Map`, `TreeSearch` and `Method`.
    fn call_through_builtin(&mut self, builtin: &Builtin, arguments: &[Ref], path: Path, k: Next<'_, 'p>) -> Outcome {
        let direct = arguments.last().and_then(|&goal| self.direct_call(goal)).filter(|(_, pair)| pair.len() == 2);
        let mut callees: Vec<(Ref, usize)> = Vec::new();
        match (builtin.name, arguments, direct) {
            ("Symmetric", _, Some((task, pair))) => {
                return self.choose(Choice::in_order(2), &path, &mut |this, position, path, _| {
                    this.call_task_value(task, &[pair[position], pair[1 - position]], path, k).into()
                });
            }
            ("PartialOrder" | "FastPartialOrder" | "RightClosedOver", [order @ .., _], Some((task, _))) => {
                callees.push((self.add(Cell::Constant(Term::task(task))), 2));
                callees.extend(order.iter().map(|&order| (order, 2)));
            }
            ("Map", [task, columns @ ..], _) => match self.rows_of_map(*task, columns) {
                Some(goals) => return self.call_goals(&goals, path, k),
                None => callees.push((*task, columns.len())),
            },
            ("TreeSearch", &[.., next, goal, utility], _) => callees.extend([(next, 2), (goal, 1), (utility, 2)]),
            _ => return self.call_anything(arguments, &path, k),
        }
        callees.into_iter().for_each(|(callee, count)| self.call_with_unknowns(callee, count, &path));
        self.note(Effects::ALL);
        let path = Path { state: path.state.loosened(self.survey.dynamic.writes), ..path };
        self.do_anything(arguments, Count::Many, path, k)
    }

    /// The goals of a `Map` whose tuples are all known, and as long as each other.
    fn rows_of_map(&mut self, task: Ref, columns: &[Ref]) -> Option<Vec<Ref>> {
        let tuple = |this: &mut Self, column: Ref| {
            this.heap.elements(column).filter(|_| !this.heap.kinds(column).has(Kind::List))
        };
        let columns: Vec<Vec<Ref>> = columns.iter().map(|&column| tuple(self, column)).collect::<Option<_>>()?;
        let length = columns.first()?.len();
        let goal = |row: usize| {
            let elements: Vec<Ref> = std::iter::once(task).chain(columns.iter().map(|column| column[row])).collect();
            self.heap.compound(Compound::Tuple, &elements, self.here())
        };
        (length <= 16 && columns.iter().all(|column| column.len() == length)).then(|| (0..length).map(goal).collect())
    }

    fn call_higher_on_values(
        &mut self,
        builtin: &Builtin,
        higher: &Higher,
        arguments: &[Ref],
        path: Path,
        k: Next<'_, 'p>,
    ) -> Outcome {
        let positions = builtin.goal_positions(arguments.len());
        let mut goals = arguments[positions.clone()].to_vec();
        let mut others: Vec<Ref> = [&arguments[..positions.start], &arguments[positions.end..]].concat();
        if higher.appends {
            let Some(own) = self.heap.elements(goals[0]) else { return self.call_anything(arguments, &path, k) };
            goals[0] = self.heap.compound(Compound::Tuple, &[own, std::mem::take(&mut others)].concat(), self.here());
        }
        let (first, rest) = goals.split_at(if matches!(higher.code, HigherCode::Loop(_)) { 1 } else { goals.len() });
        let others: Vec<Argument> = others.into_iter().map(Argument::Value).collect();
        self.call_higher(higher, &others, &[Goals::Built(first), Goals::Built(rest)], path, k)
    }

    /// A loop has two bodies: its generator, and the rest.
    pub(super) fn call_higher(
        &mut self,
        higher: &Higher,
        arguments: &[Argument],
        bodies: &[Goals<'_, 'p>],
        path: Path,
        k: Next<'_, 'p>,
    ) -> Outcome {
        let goals = bodies[0];
        let computed = |kinds: Kinds| Unknown::ground(kinds, Source::Computed);
        match (higher.function, arguments) {
            ("goals::exactly_once" | "botl::check", _) => self.commit(goals, &path, (false, true), k),
            ("goals::ignore_output", _) => self.run(goals, path, k),
            ("goals::call_discarding_state_changes", _) => self.run(goals, path.clone(), &mut |this, solution| {
                k(this, Path { state: path.state.clone(), ..solution })
            }),
            ("goals::parse", _) => {
                self.note(Effects::ERRS);
                // A solution counts only if it has read all the text.
                let reading = Path { is_parsing: true, wants_all: true, ..path.clone() };
                self.run(goals, reading, &mut |this, solution| {
                    k(this, Path { is_parsing: path.is_parsing, wants_all: path.wants_all, ..solution.guessed() })
                        .or_failing()
                })
            }
            ("goals::save_text", &[text]) => {
                let own = self.try_out(goals, &path, false, &mut |_, _| Outcome::ENDED);
                self.give_after(own, true, (text, computed(Kinds::one(Kind::Text))), path, k)
            }
            ("goals::maximal", &[score]) => self.keep_best(goals, score, f32::max, &path, k),
            ("goals::minimal", &[score]) => self.keep_best(goals, score, f32::min, &path, k),
            ("goals::for_each" | "goals::accumulate_output_with_separators", _) => {
                self.each_round([goals, bodies[1]], false, path, k)
            }
            ("goals::every", _) => self.each_round([goals, bodies[1]], true, path, k),
            ("goals::do_all", _) => {
                let own = self.try_out(goals, &path, true, &mut |_, _| Outcome::ENDED);
                if own == Outcome::STOPPED { own } else { k(self, path) }
            }
            ("goals::find_all", &[template, result]) => self.find_all(goals, [template, result], Some(false), path, k),
            ("goals::find_unique", &[template, result]) => {
                self.find_all(goals, [template, result], Some(true), path, k)
            }
            ("goals::find_at_most_n_unique", &[_, template, result]) => {
                self.find_all(goals, [template, result], None, path, k)
            }
            ("goals::find_first_n_unique", &[_, template, result]) => {
                self.find_all(goals, [template, result], None, path.guessed(), k).or_failing()
            }
            ("goals::sum" | "goals::product" | "botl::sum", &[score, result]) => {
                let own = self.score_each(goals, score, &path);
                self.give_after(own, false, (result, computed(Kinds::NUMBER)), path, k)
            }
            ("botl::least" | "botl::greatest", &[score, result]) => {
                let own = self.score_each(goals, score, &path);
                self.give_after(own, true, (result, computed(Kinds::NUMBER)), path, k)
            }
            ("botl::least" | "botl::greatest", &[score, winner, result]) => {
                self.best_of(goals, [score, winner, result], path, k)
            }
            ("botl::count" | "botl::listof" | "botl::setof", &[.., result]) => {
                self.note(Effects::ERRS);
                let own = self.try_out(goals, &path, true, &mut |_, _| Outcome::ENDED);
                let kind = if higher.function == "botl::count" { Kind::Int } else { Kind::Other };
                self.give_after(own, false, (result, computed(Kinds::one(kind))), path, k)
            }
            _ => self.abandon(),
        }
    }

    /// Goes through the solutions of a goal, at each of which the score must be a number.
    pub(super) fn score_each(&mut self, goals: Goals<'_, 'p>, score: Argument, path: &Path) -> Outcome {
        self.note(Effects::ERRS);
        self.try_out(goals, path, true, &mut |this, path| {
            let score = this.argument(score);
            this.require_number(score, "a score", &path).map_or_else(|outcome| outcome, |()| Outcome::ENDED)
        })
    }

    /// Gives a result once some goals have been gone through, unless it `needs_solution` and they have none.
    fn give_after(
        &mut self,
        own: Outcome,
        needs_solution: bool,
        (result, value): (Argument, Unknown),
        path: Path,
        k: Next<'_, 'p>,
    ) -> Outcome {
        if !own.may_end() && (needs_solution || !own.may_fail) {
            return own;
        }
        let may_fail = needs_solution && own.may_fail;
        let (result, value) = (self.argument(result), self.unknown(value));
        let outcome = self.unify_all(&[result], &[value], if may_fail { path.guessed() } else { path }, k);
        Outcome {
            may_fail: may_fail || outcome.may_fail,
            failure: own.failure.filter(|_| may_fail).or(outcome.failure),
            ..outcome
        }
    }
}
