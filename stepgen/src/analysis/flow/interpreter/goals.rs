//! Follows a body, one goal at a time.

use std::rc::Rc;

use step_runtime::internal::Tag;

use super::choices::Choice;
use super::context::{Argument, Goals, Interpreter, Next};
use super::stack::{MOST_DEPTH_OF_BODY, with_room};
use crate::analysis::flow::domain::{
    Cell, Effects, Form, Match, Node, Origin, Outcome, Part as ShapePart, Path, Ref, Shape, Verdict,
};
use crate::analysis::flow::lifetimes::Lifetimes;
use crate::ir::{Action, BlockKind, BranchOrder, Goal, GoalKind, Operand, Part, Pattern, Value};

/// How many of the values that a comparison has refused are kept, to look for a near name among.
const MOST_MISMATCHES: usize = 64;

/// What comes of a goal that goes on in one way at most.
pub(super) enum Step {
    Passed,
    /// It may also have failed. The path has been marked as guessed.
    Maybe,
    Ended(Outcome),
}

impl<'p> Interpreter<'p> {
    pub(super) fn solve(&mut self, goals: &'p [Goal], mut path: Path, k: Next<'_, 'p>) -> Outcome {
        let mut may_fail = false;
        let outcome = 'body: {
            for (position, goal) in goals.iter().enumerate() {
                self.frame.goal = Some(goal);
                self.heap.work += 2;
                let step = self.step(goal, &mut path, goals.len() - position);
                may_fail |= matches!(step, Some(Step::Maybe));
                match step {
                    Some(Step::Ended(outcome)) => break 'body outcome,
                    Some(_) if self.heap.pending_elements.is_empty() => continue,
                    _ => {}
                }
                let rest: Next<'_, 'p> = &mut |this, path| this.solve(&goals[position + 1..], path, k);
                let join: Next<'_, 'p> = &mut |this, path| this.rejoin(goal, path, rest);
                break 'body self.deeper(|this| {
                    if step.is_some() { this.fill_elements(path, join) } else { this.fork(goal, path, join) }
                });
            }
            k(self, path)
        };
        Outcome { may_fail: may_fail || outcome.may_fail, ..outcome }
    }

    /// Runs something that nests on the compiler's stack, unless the procedure has gone too deep or on too long.
    pub(super) fn deeper(&mut self, work: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let is_too_much = self.effort.is_too_much(self.key(), self.own_work());
        if self.depth - self.frame.depth >= MOST_DEPTH_OF_BODY || is_too_much || self.frame.is_abandoned {
            self.heap.pending_elements.clear();
            return self.abandon();
        }
        self.depth += 1;
        let outcome = with_room(|| work(self));
        self.depth -= 1;
        outcome
    }

    /// Takes a goal that needs no continuation. `left` is how many goals there are from this one on.
    fn step(&mut self, goal: &'p Goal, path: &mut Path, left: usize) -> Option<Step> {
        Some(match &goal.kind {
            GoalKind::Let(local, value) => {
                match self.evaluate(value, path)? {
                    Ok(value) => self.heap.define(self.frame.locals[*local as usize], value),
                    Err(outcome) => return Some(Step::Ended(outcome)),
                }
                Step::Passed
            }
            GoalKind::Match(subject, pattern, parts) => {
                let (subject, pattern) = (self.value(*subject), self.pattern(*pattern, parts));
                self.unify_step(subject, pattern, path)
            }
            GoalKind::Act(Action::RemoveNext(_), _) => return None,
            GoalKind::Act(action, operands) => self.act(*action, operands, path),
            GoalKind::Call(task, operands) => return self.call_without_nesting(*task, operands, path, left),
            _ => return None,
        })
    }

    /// There is nothing yet for a global that may have several values.
    fn evaluate(&mut self, value: &Value, path: &Path) -> Option<Result<Ref, Outcome>> {
        let origin = self.here();
        let mut compound = |form: Form, operands: &[Operand]| {
            let elements = self.values(operands);
            self.heap.compound(form, &elements, origin)
        };
        Some(Ok(match value {
            Value::Tuple(elements) => compound(Form::Tuple, elements),
            Value::Cons(parts) => compound(Form::Cons, parts),
            Value::Lambda(parts) => compound(Form::Lambda, parts),
            Value::Copy(operand) | Value::Resolved(operand) => self.value(*operand),
            Value::Variable(_) | Value::Returned(_) => self.new_variable(origin),
            Value::Global(slot) | Value::HeadGlobal(slot) => self.known_global(*slot, path)?,
            Value::Structure(features) => self.structure(features),
            Value::Compute(operator, operands) => {
                let operands = operands.map(|operand| self.value(operand));
                return Some(self.compute(*operator, operands, path));
            }
        }))
    }

    fn pattern(&mut self, pattern: Pattern, parts: &[Part]) -> Ref {
        let origin = self.here();
        let element = |part: &Part| match *part {
            Part::Is(operand) => self.value(operand),
            Part::New(local) => self.frame.locals[local as usize],
            Part::Any => self.new_variable(origin),
        };
        let elements: Vec<Ref> = parts.iter().map(element).collect();
        self.heap.compound(if pattern == Pattern::Cons { Form::Cons } else { Form::Tuple }, &elements, origin)
    }

    fn act(&mut self, action: Action, operands: &[Operand], path: &mut Path) -> Step {
        if let (Action::Unify, &[a, b]) = (action, operands) {
            let (first, second) = (self.value(a), self.value(b));
            let step = self.unify_step(first, second, path);
            self.note_comparand([(a, second), (b, first)], &step);
            return step;
        }
        let values = self.values(operands);
        match action {
            Action::Different => self.different(values[0], values[1], path),
            Action::Compare(comparison) => self.compare(comparison, [values[0], values[1]], path),
            Action::Say(_) | Action::Conjugate(..) => self.print(path),
            Action::Assign(slot) => self.assign(slot, values[0], path),
            Action::Add(slot) => self.add_to(slot, values[0], path),
            Action::Update(task, holds) => self.update(task, &values, holds, path),
            Action::UpdateGoal => self.update_goal(values[0], path),
            Action::Cool(_, slot, rest) => self.cool(slot, rest, path),
            Action::RequireGround => self.require_ground(values[0], "`set`", path),
            Action::RequireNegatable => self.require_negatable(values[0], path),
            Action::RequireSet(_) => self.test(Match::Maybe, &[], path),
            // Only the plan makes all but the first of these.
            Action::Hole
            | Action::UnifyFeatures
            | Action::BindFresh
            | Action::HasFact(_)
            | Action::SayAny(_)
            | Action::Return
            | Action::NoteSuccess => Step::Ended(self.abandon()),
            // `try_branch` has dealt with the cut that matters, and `step` with the other two.
            Action::Cut | Action::Unify | Action::RemoveNext(_) => Step::Passed,
            Action::NoteCall(_) | Action::EnterFrame(_) | Action::LeaveFrame => Step::Passed,
        }
    }

    pub(super) fn print(&mut self, path: &mut Path) -> Step {
        self.note(Effects::PRINTS);
        self.test(if path.is_parsing { Match::Maybe } else { Match::Yes }, &[], path)
    }

    /// A test of these values, whose result is known so well.
    pub(super) fn test(&mut self, result: Match, values: &[Ref], path: &mut Path) -> Step {
        match result {
            Match::Yes => Step::Passed,
            Match::No => Step::Ended(self.fail(values)),
            Match::Maybe => {
                path.guess();
                Step::Maybe
            }
        }
    }

    /// Goes on after a step.
    pub(super) fn after(&mut self, step: Step, path: Path, k: Next<'_, 'p>) -> Outcome {
        match step {
            Step::Ended(outcome) => outcome,
            Step::Passed => self.fill_elements(path, k),
            Step::Maybe => self.fill_elements(path, k).or_failing(),
        }
    }

    pub(super) fn unify_step(&mut self, a: Ref, b: Ref, path: &mut Path) -> Step {
        let mark = self.heap.mark();
        self.heap.has_guessed_blindly = false;
        let result = self.heap.unify(a, b);
        path.is_doubtful |= self.heap.has_guessed_blindly;
        if result == Match::No {
            self.heap.undo(mark);
            self.heap.pending_elements.clear();
        }
        self.test(result, &[a, b], path)
    }

    pub(super) fn unify_all(&mut self, a: &[Ref], b: &[Ref], mut path: Path, k: Next<'_, 'p>) -> Outcome {
        let [a, b] = [a, b]
            .map(|side| if let [only] = side { *only } else { self.heap.compound(Form::Tuple, side, self.here()) });
        let step = self.unify_step(a, b, &mut path);
        self.after(step, path, k)
    }

    fn note_comparand(&mut self, sides: [(Operand, Ref); 2], step: &Step) {
        let is_symbol = |operand: Operand| matches!(operand, Operand::Constant(constant) if constant.is(Tag::Symbol));
        let other = sides.into_iter().find(|&(operand, _)| is_symbol(operand)).map(|(_, other)| other);
        let (Some(other), Some(goal), false) = (other, self.frame.goal, self.frame.is_in_head) else { return };
        let comparand = self.comparands.entry(goal).or_default();
        comparand.has_passed |= !matches!(step, Step::Ended(_));
        if let Cell::Constant(constant) = self.heap.get(other)
            && !comparand.has_passed
            && comparand.mismatches.len() < MOST_MISMATCHES
            && !comparand.mismatches.iter().any(|known| known.node == Node::Constant(constant))
        {
            comparand.mismatches.push(ShapePart { node: Node::Constant(constant), origin: self.heap.origin(other) });
        }
    }

    /// Takes a goal that may go on in several ways.
    fn fork(&mut self, goal: &'p Goal, path: Path, k: Next<'_, 'p>) -> Outcome {
        match &goal.kind {
            GoalKind::Let(local, Value::Global(slot) | Value::HeadGlobal(slot)) => {
                self.read_global(*slot, &path, &mut |this, value, path| {
                    this.heap.define(this.frame.locals[*local as usize], value);
                    k(this, path)
                })
            }
            GoalKind::Act(Action::RemoveNext(slot), operands) => {
                let pattern = self.value(operands[0]);
                self.remove_next(*slot, pattern, &path, k)
            }
            GoalKind::Call(task, operands) => {
                let arguments = self.values(operands);
                self.call_task(*task, &arguments, path, k)
            }
            GoalKind::Builtin(builtin, operands) => {
                let arguments = self.values(operands);
                self.call_builtin(builtin, &arguments, path, k)
            }
            GoalKind::CallValue(operands) => {
                let values = self.values(operands);
                self.call_value(values[0], &values[1..], path, k)
            }
            GoalKind::Block(kind, branches) => self.block(*kind, branches, path, k),
            GoalKind::Higher(higher, operands, bodies) => {
                let arguments: Vec<_> = operands.iter().map(|&operand| Argument::Operand(operand)).collect();
                let bodies: Vec<_> = bodies.iter().map(|body| Goals::Written(body)).collect();
                self.call_higher(higher, &arguments, &bodies, path, k)
            }
            // Only the plan makes the others.
            _ => self.abandon(),
        }
    }

    fn block(&mut self, kind: BlockKind, branches: &'p [Vec<Goal>], path: Path, k: Next<'_, 'p>) -> Outcome {
        let mut choice = Choice::in_order(branches.len());
        match kind {
            BlockKind::Once => return self.commit(Goals::Written(&branches[0]), &path, (false, false), k),
            BlockKind::Not => return self.negate(Goals::Written(&branches[0]), path, k),
            BlockKind::EachRow | BlockKind::IfNoFacts(_) => return self.abandon(),
            BlockKind::Sequence(slot) => return self.sequence(slot, branches, &path, k),
            BlockKind::IfBinary(task) => {
                let task = self.value(task);
                return match self.is_binary(task) {
                    Match::Yes => self.solve(&branches[0], path, k),
                    Match::No => self.solve(&branches[1], path, k),
                    Match::Maybe => self.one_of(branches, &path.guessed(), k),
                };
            }
            BlockKind::Reordered(order) => {
                self.note(Effects::DRAWS);
                if matches!(order, BranchOrder::Cycle(_) | BranchOrder::Shuffle(_)) {
                    self.note(Effects::CHANGES);
                }
                choice.drawn = choice.count;
            }
            BlockKind::FirstOf | BlockKind::Cases => {}
        }
        self.choose(choice, &path, &mut |this, position, path, is_passed_over| {
            this.try_branch((&branches[position], 0), path, is_passed_over, k)
        })
    }

    /// Takes one of the branches, not knowing which.
    pub(super) fn one_of(&mut self, branches: &'p [Vec<Goal>], path: &Path, k: Next<'_, 'p>) -> Outcome {
        let follow =
            |each: Outcome, branch: &'p Vec<Goal>| each.or(self.undoing(|this| this.solve(branch, path.clone(), k)));
        branches.iter().fold(Outcome::NOTHING_YET, follow)
    }

    /// Goes on after a goal, unless another path has done so with the same values. Too many paths are blurred.
    fn rejoin(&mut self, goal: &'p Goal, mut path: Path, k: Next<'_, 'p>) -> Outcome {
        let is_simple = match goal.kind {
            GoalKind::Builtin(builtin, _) => !builtin.calls_values(),
            GoalKind::Call(..) | GoalKind::Let(..) => true,
            _ => false,
        };
        if std::mem::take(&mut self.is_only_way) && is_simple {
            return k(self, path);
        }
        let live = self.live_after(goal);
        let values = self.heap.freeze(&Vec::from_iter(live.iter().map(|&local| self.frame.locals[local])));
        let blurred = self.admit(goal, &values, &mut path);
        let way = (std::ptr::from_ref(goal), blurred.clone().unwrap_or(values), path);
        if let Some(&outcome) = self.frame.outcomes.get(&way) {
            self.frame.tally.has_merged = true;
            return outcome;
        }
        let exact_locals = blurred.map(|blurred| {
            let exact = self.frame.locals.clone();
            live.iter().zip(self.heap.thaw(&blurred)).for_each(|(&local, value)| self.frame.locals[local] = value);
            exact
        });
        let outcome = k(self, way.2.clone());
        if let Some(exact) = exact_locals {
            self.frame.locals = exact;
        }
        self.frame.outcomes.insert(way, outcome);
        outcome
    }

    fn live_after(&mut self, goal: &Goal) -> Vec<usize> {
        let Some(method) = self.frame.method else { return Vec::new() };
        let arity = self.program.task(self.key().task).arity.into();
        self.heap.work += 10 + method.locals.len() / 8;
        self.lifetimes.entry(method).or_insert_with(|| Rc::new(Lifetimes::of(method, arity))).live_after(goal)
    }

    /// Makes the path one that this point admits. Gives the values to go on with, if they have been blurred.
    fn admit(&mut self, goal: &Goal, values: &Shape, path: &mut Path) -> Option<Shape> {
        let (footprint, precision) = (self.survey.footprint(self.key().task), self.own_precision());
        loop {
            let admission = self.frame.admissions.entry((goal, path.is_doubtful)).or_default();
            match admission.judge(values, &path.state, path.state.knows_any(footprint.reads), precision) {
                Verdict::Exact => return None,
                Verdict::Loosen => self.forget(footprint.touches(), path),
                Verdict::Blur(values) => {
                    path.is_doubtful = true;
                    return Some(values);
                }
            }
        }
    }

    pub(super) fn computed_origin(&self) -> Origin {
        Origin { is_computed: true, ..self.here() }
    }
}
