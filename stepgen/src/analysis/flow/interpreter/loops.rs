//! The built-ins that go through every solution of a goal, and keep something of each.

use step_runtime::internal::{Tag, Term};

use super::arithmetic::as_float;
use super::context::{Argument, Goals, Interpreter, Next};
use crate::analysis::flow::domain::{
    Cell, Certainty, Effects, Form, Item, Kinds, Outcome, Path, Ref, Source, State, Unknown,
};
use crate::ir::Kind;

/// More solutions than this are known only as a bag.
const LONGEST_EXACT_RESULT: usize = 32;
/// How many of the states that a loop may leave are followed exactly.
const MOST_EXACT_STATES: usize = 4;

/// The value of a template at each solution of a goal.
struct Found {
    items: Vec<Item>,
    /// Whether the items are the solutions, one for one and in order.
    is_exact: bool,
    outcome: Outcome,
}

impl<'p> Interpreter<'p> {
    fn gather(&mut self, goals: Goals<'_, 'p>, template: Argument, path: &Path, visit: Next<'_, 'p>) -> Found {
        let (mut items, mut is_exact) = (Vec::new(), true);
        let outer = std::mem::take(&mut self.frame.tally);
        let outcome = self.within_scope(path, true, |this, inner| {
            this.run(goals, inner, &mut |this, solution| {
                is_exact &= solution.certainty == Certainty::Certain && solution.is_doubtful == path.is_doubtful;
                let (template, is_doubtful) = (this.argument(template), solution.is_doubtful);
                items.push(Item { values: this.heap.freeze(&[template]), is_doubtful });
                visit(this, solution)
            })
        });
        let tally = std::mem::replace(&mut self.frame.tally, outer);
        Found { items, is_exact: is_exact && !tally.has_merged && !tally.is_unordered, outcome }
    }

    /// `is_unique` says whether repeats are left out. There is none if the search also stops at some number.
    pub(super) fn find_all(
        &mut self,
        goals: Goals<'_, 'p>,
        [template, result]: [Argument; 2],
        is_unique: Option<bool>,
        path: Path,
        k: Next<'_, 'p>,
    ) -> Outcome {
        let Found { mut items, is_exact, outcome } = self.gather(goals, template, &path, &mut |_, _| Outcome::ENDED);
        if outcome == Outcome::STOPPED && is_unique.is_some() {
            return outcome;
        }
        self.note(if is_unique.is_none() { Effects::ERRS } else { Effects::default() });
        let are_atoms = || items.iter().all(|item| item.values.parts()[0].node.constant().is_some_and(Term::is_key));
        let is_exact = is_exact
            && items.len() <= LONGEST_EXACT_RESULT
            && is_unique.is_some_and(|is_unique| !is_unique || are_atoms());
        let found = if !items.iter().all(|item| item.values.is_ground()) {
            // A variable that a solution leaves unbound is the caller's own.
            self.expose_variables(goals, template);
            self.unknown(Unknown { kinds: Kinds::one(Kind::Tuple), is_ground: false, source: Source::Blurred })
        } else if items.is_empty() {
            self.add(Cell::Constant(Term::NIL))
        } else if is_exact {
            let is_first =
                |&position: &usize| is_unique == Some(false) || !items[..position].contains(&items[position]);
            let elements: Vec<Ref> =
                (0..items.len()).filter(is_first).map(|position| self.heap.thaw(&items[position].values)[0]).collect();
            self.heap.compound(Form::Tuple, &elements, self.here())
        } else {
            let bag = self.bags.fixed(std::mem::take(&mut items));
            self.add(Cell::Many(Kind::Tuple, bag))
        };
        let result = self.argument(result);
        self.unify_all(&[result], &[found], path, k)
    }

    fn expose_variables(&mut self, goals: Goals<'_, 'p>, template: Argument) {
        let mut values = vec![self.argument(template)];
        match goals {
            Goals::Built(goals) => values.extend(goals),
            Goals::Written(goals) => goals.iter().for_each(|goal| {
                goal.walk(&mut |goal| {
                    goal.each_operand(&mut |operand| {
                        values.extend(operand.local().map(|local| self.frame.locals[local as usize]))
                    })
                });
            }),
        }
        values.into_iter().for_each(|value| self.heap.swallow(value, Unknown::any(Source::Blurred)));
    }

    /// `Maximal` or `Minimal`. Where every score is known, only the best go on.
    pub(super) fn keep_best(
        &mut self,
        goals: Goals<'_, 'p>,
        score: Argument,
        better: fn(f32, f32) -> f32,
        path: &Path,
        k: Next<'_, 'p>,
    ) -> Outcome {
        self.note(Effects::ERRS);
        let Found { items, is_exact, .. } = self.gather(goals, score, path, &mut |_, _| Outcome::ENDED);
        let as_int =
            |item: &Item| item.values.parts()[0].node.constant().filter(|score| score.is(Tag::Int)).map(as_float);
        let scores: Option<Vec<f32>> = items.iter().map(as_int).collect();
        let best = scores.filter(|_| is_exact).and_then(|scores| scores.into_iter().reduce(better));
        self.commit(goals, path, (true, false), &mut |this, path| {
            let score = this.argument(score);
            if this.heap.number(score).zip(best).is_some_and(|(score, best)| as_float(score).total_cmp(&best).is_ne()) {
                return Outcome::NOTHING_YET;
            }
            this.require_number(score, "a score", &path).map_or_else(|outcome| outcome, |()| k(this, path))
        })
    }

    /// BotL's `arg_min` and `arg_max`.
    pub(super) fn best_of(
        &mut self,
        goals: Goals<'_, 'p>,
        [score, winner, result]: [Argument; 3],
        path: Path,
        k: Next<'_, 'p>,
    ) -> Outcome {
        self.note(Effects::ERRS);
        let Found { items, outcome, .. } = self.gather(goals, winner, &path, &mut |this, path| {
            let score = this.argument(score);
            this.require_number(score, "a score", &path).map_or_else(|outcome| outcome, |()| Outcome::ENDED)
        });
        if !outcome.may_end() {
            return outcome;
        }
        let items =
            items.into_iter().map(|item| Item { values: item.values.with_variables_unknown(), ..item }).collect();
        let (bag, result) = (self.bags.fixed(items), self.argument(result));
        self.one_of_bag(bag, &[result], &path, k)
    }

    /// `ForEach`, or if `needs_all` then `Every`.
    ///
    /// Each round is followed with all that the body writes loose, which covers any order and number of rounds. Where
    /// the rounds are known one for one, they are also followed in turn with the exact state, for the sake of witnesses.
    pub(super) fn each_round(
        &mut self,
        [generator, body]: [Goals<'_, 'p>; 2],
        needs_all: bool,
        path: Path,
        k: Next<'_, 'p>,
    ) -> Outcome {
        let writes = match body {
            Goals::Written(goals) => self.survey.writes_of(self.program, goals),
            Goals::Built(_) => self.survey.dynamic.writes,
        };
        self.note(Effects::ERRS);
        self.suspect(writes);
        let loose = path.state.loosened(writes);
        let has_forgotten = loose != path.state;
        let mut exact_states = if has_forgotten && !path.is_doubtful {
            vec![(path.state.clone(), Certainty::Possible)]
        } else {
            Vec::new()
        };
        let (mut may_fail, mut failure) = (false, None);
        let outer = std::mem::take(&mut self.frame.tally);
        let rounds = self.within_scope(&path, true, |this, inner| {
            this.run(generator, inner, &mut |this, solution| {
                let is_certain =
                    solution.certainty == Certainty::Certain && !solution.is_doubtful && !this.frame.tally.has_merged;
                exact_states = if is_certain { this.exact_round(body, &solution, &exact_states) } else { Vec::new() };
                let round =
                    Path { state: loose.clone(), has_assumed: solution.has_assumed || has_forgotten, ..solution };
                let outcome = this.try_out(body, &round, false, &mut |_, _| Outcome::ENDED);
                may_fail |= needs_all && outcome.may_fail;
                failure = failure.or(outcome.failure.filter(|_| needs_all && is_certain));
                Outcome::ENDED
            })
        });
        if std::mem::replace(&mut self.frame.tally, outer).has_merged {
            exact_states.clear();
        }
        if !rounds.may_end() {
            return if rounds.may_fail { k(self, path) } else { rounds };
        }
        let path = if may_fail { path.guessed() } else { path };
        for (state, certainty) in exact_states {
            let exact = self.undoing(|this| k(this, Path { state, ..path.at_most(certainty) }));
            failure = failure.or(exact.failure.filter(|_| certainty == Certainty::Possible));
        }
        let outcome = k(self, Path { state: loose, has_assumed: path.has_assumed || has_forgotten, ..path });
        let may_fail = may_fail || outcome.may_fail;
        Outcome { may_fail, failure: outcome.failure.or(failure).filter(|_| may_fail), ..outcome }
    }

    /// Some of the states that one round may leave, from those before it.
    fn exact_round(
        &mut self,
        body: Goals<'_, 'p>,
        solution: &Path,
        before: &[(State, Certainty)],
    ) -> Vec<(State, Certainty)> {
        let mut after = Vec::new();
        for (state, certainty) in before {
            let round = Path { state: state.clone(), ..solution.clone() };
            let outcome = self.try_out(body, &round, false, &mut |_, end| {
                let is_new = !end.is_doubtful && !after.iter().any(|(known, _)| *known == end.state);
                after.extend(is_new.then(|| (end.state, end.certainty.max(*certainty))));
                Outcome::ENDED
            });
            after.extend((outcome.may_fail && !outcome.may_end()).then(|| (state.clone(), *certainty)));
        }
        after.truncate(MOST_EXACT_STATES);
        after
    }
}
