//! Alternatives, cuts, and the goals that keep one solution or none.

use super::context::{Goals, Interpreter, Next};
use crate::analysis::flow::domain::{Certainty, Count, Effects, Outcome, Path};
use crate::ir::{Action, Goal, GoalKind};

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub count: usize,
    /// How many of the first alternatives are tried in random order.
    pub drawn: usize,
    /// Whether no more are tried once one has reached the end.
    pub commits: bool,
}

impl Choice {
    pub fn in_order(count: usize) -> Self {
        Self { count, drawn: 0, commits: false }
    }
}

/// What comes of one alternative.
pub(super) struct Tried {
    outcome: Outcome,
    /// If it has a cut: what comes of the goals before that. `outcome` is then of those after it.
    guard: Option<Outcome>,
}

impl From<Outcome> for Tried {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, guard: None }
    }
}

/// Tries the alternative at a position. The flag says that an earlier one might have been taken in its place.
type Alternative<'a, 'p> = &'a mut dyn FnMut(&mut Interpreter<'p>, usize, Path, bool) -> Tried;

impl<'p> Interpreter<'p> {
    pub(super) fn choose(&mut self, choice: Choice, path: &Path, alternative: Alternative<'_, 'p>) -> Outcome {
        let takes_one = choice.commits || !path.wants_all;
        // What comes of the alternatives so far if no cut is reached, and if one is.
        let (mut total, mut after_cuts) = (Outcome::EXHAUSTED, None::<Outcome>);
        for position in 0..choice.count {
            let is_drawn = position < choice.drawn && choice.drawn > 1;
            if !is_drawn && !total.may_fail && (takes_one || !total.may_end()) {
                self.frame.tally.has_untried |= !choice.commits && total.may_end();
                break;
            }
            let is_passed_over = !is_drawn && takes_one && total.may_end() || after_cuts.is_some();
            let mut path = if is_drawn && takes_one { path.at_most(Certainty::Possible) } else { path.clone() };
            self.frame.tally.is_unordered |= is_drawn;
            if is_passed_over {
                let is_really_reached = total.failure.is_some() && after_cuts.is_none();
                path = Path {
                    has_assumed: true,
                    ..path.at_most(if is_really_reached { Certainty::Possible } else { Certainty::Guessed })
                };
            }
            let Tried { outcome, guard } = self.undoing(|this| alternative(this, position, path, is_passed_over));
            let Some(guard) = guard else {
                let ends = if choice.commits { total.ends.max(outcome.ends) } else { total.ends.plus(outcome.ends) };
                total = Outcome { ends, ..total.then(outcome) };
                continue;
            };
            if guard.may_end() {
                let cut = total.then(outcome);
                after_cuts = Some(after_cuts.map_or(cut, |earlier| earlier.or(cut)));
            }
            if !guard.may_fail {
                return after_cuts
                    .map_or(total.then(Outcome::STOPPED), |cut| Outcome { ends: cut.ends.max(total.ends), ..cut });
            }
            total.failure = if guard.may_end() { total.failure } else { total.then(guard).failure };
        }
        after_cuts.map_or(total, |cut| cut.or(total))
    }

    /// The goals of a method or a branch, and how many of them match its head.
    pub(super) fn try_branch(
        &mut self,
        (goals, head_length): (&'p [Goal], usize),
        path: Path,
        is_passed_over: bool,
        k: Next<'_, 'p>,
    ) -> Tried {
        let Some(cut) = goals.iter().position(|goal| matches!(goal.kind, GoalKind::Act(Action::Cut, _))) else {
            return self.solve_with_head(goals.split_at(head_length), path, is_passed_over, k).into();
        };
        let before = goals[..cut].split_at(head_length.min(cut));
        let (guard, outcome) = self.keeping_one(
            &path,
            false,
            &mut |this, path, end| this.solve_with_head(before, path, is_passed_over, end),
            &mut |this, path| this.solve(&goals[cut + 1..], path, k),
        );
        Tried { outcome, guard: Some(guard) }
    }

    fn solve_with_head(
        &mut self,
        (head, body): (&'p [Goal], &'p [Goal]),
        path: Path,
        is_passed_over: bool,
        k: Next<'_, 'p>,
    ) -> Outcome {
        let was_in_head = std::mem::replace(&mut self.frame.is_in_head, true);
        let outcome = self.solve(head, path, &mut |this, path| {
            // A head shows what its writer expects. A later look-up would also find what earlier alternatives took.
            if is_passed_over && !body.is_empty() {
                this.blur_game_values();
            }
            this.frame.is_in_head = false;
            let outcome = this.solve(body, path, k);
            this.frame.is_in_head = true;
            outcome
        });
        self.frame.is_in_head = was_in_head;
        outcome
    }

    fn blur_game_values(&mut self) {
        for local in 0..self.frame.locals.len() {
            self.heap.blur_game_values(self.frame.locals[local]);
        }
        self.heap.work += self.frame.locals.len();
    }

    pub(super) fn run(&mut self, goals: Goals<'_, 'p>, path: Path, k: Next<'_, 'p>) -> Outcome {
        match goals {
            Goals::Written(goals) => self.solve(goals, path, k),
            Goals::Built(goals) => self.call_goals(goals, path, k),
        }
    }

    /// Runs goals up to an end of their own, and takes back what they have bound. Certainty starts afresh in there.
    pub(super) fn within_scope(
        &mut self,
        path: &Path,
        wants_all: bool,
        run: impl FnOnce(&mut Self, Path) -> Outcome,
    ) -> Outcome {
        self.scopes += 1;
        let inner = Path { wants_all, certainty: Certainty::Certain, scope: self.scopes, ..path.clone() };
        self.undoing(|this| run(this, inner))
    }

    /// Runs goals to find out what comes of them alone.
    pub(super) fn try_out(&mut self, goals: Goals<'_, 'p>, path: &Path, wants_all: bool, end: Next<'_, 'p>) -> Outcome {
        let outer = std::mem::take(&mut self.frame.tally);
        let outcome = self.within_scope(path, wants_all, |this, inner| this.run(goals, inner, end));
        self.frame.tally = outer;
        outcome
    }

    /// Goes on from one solution of some goals: the first, or if `is_any` whichever wins. Gives what comes of the goals
    /// alone, and what comes of going on.
    pub(super) fn keeping_one(
        &mut self,
        path: &Path,
        is_any: bool,
        goals: &mut dyn FnMut(&mut Self, Path, Next<'_, 'p>) -> Outcome,
        k: Next<'_, 'p>,
    ) -> (Outcome, Outcome) {
        let (mut each, mut real_failure) = (Outcome::NOTHING_YET, None);
        let mut outer_tally = std::mem::take(&mut self.frame.tally);
        let own = self.within_scope(path, is_any, |this, inner| {
            goals(this, inner, &mut |this, solution| {
                let certainty = if is_any { Certainty::Guessed } else { solution.certainty };
                let is_real = certainty <= Certainty::Possible && !solution.is_doubtful;
                let next = Path {
                    wants_all: path.wants_all,
                    scope: path.scope,
                    certainty: certainty.max(path.certainty),
                    ..solution
                };
                std::mem::swap(&mut this.frame.tally, &mut outer_tally);
                let outcome = this.undoing(|this| k(this, next));
                std::mem::swap(&mut this.frame.tally, &mut outer_tally);
                each = each.or(outcome);
                real_failure = real_failure.or(outcome.failure.filter(|_| is_real));
                Outcome::ENDED
            })
        });
        self.frame.tally = outer_tally;
        (own, Outcome { failure: real_failure.or(each.failure).filter(|_| each.may_fail), ..each })
    }

    /// `Once`, or with `is_any` the like of `Maximal`. If `must_succeed`, having no solution is an error.
    pub(super) fn commit(
        &mut self,
        goals: Goals<'_, 'p>,
        path: &Path,
        (is_any, must_succeed): (bool, bool),
        k: Next<'_, 'p>,
    ) -> Outcome {
        let (own, after) = self.keeping_one(path, is_any, &mut |this, path, end| this.run(goals, path, end), k);
        if must_succeed && own.may_fail {
            self.note(Effects::ERRS.with(Effects::STOPS));
        }
        if must_succeed {
            return after;
        }
        Outcome { may_fail: own.may_fail || after.may_fail, ends: after.ends, failure: own.failure.or(after.failure) }
    }

    pub(super) fn negate(&mut self, goals: Goals<'_, 'p>, path: Path, k: Next<'_, 'p>) -> Outcome {
        let own = self.try_out(goals, &path, false, &mut |_, _| Outcome::ENDED);
        match (own.may_fail, own.ends) {
            (false, Count::None) => Outcome::STOPPED,
            (false, _) => self.fail(&[]),
            (true, Count::None) => k(self, path),
            (true, _) => {
                self.blur_game_values();
                k(self, path.guessed()).or_failing()
            }
        }
    }
}
