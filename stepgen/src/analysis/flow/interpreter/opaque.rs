//! The fall-back for code that is not followed: it may do anything that its text allows.

use step_runtime::internal::Tag;

use super::context::{Interpreter, Next};
use crate::analysis::flow::domain::{
    Certainty, Count, Effects, Item, Kinds, Origin, Outcome, Path, Ref, Shape, Source, State, Store, Unknown,
};
use crate::analysis::flow::procedure::{Answer, Key, Mode, Summary};
use crate::analysis::flow::survey::is_dynamic;
use crate::ir::{Action, Goal, GoalKind, Operand, TaskId};

impl<'p> Interpreter<'p> {
    /// Gives up on the present procedure.
    pub(super) fn abandon(&mut self) -> Outcome {
        self.frame.is_abandoned = true;
        Outcome::UNKNOWN
    }

    pub(super) fn opaque_summary(&self, key: &Key) -> Summary {
        let unknowns = key.arguments.values().map(|_| Unknown::any(Source::Blurred));
        let answer = Answer {
            values: Shape::of_unknowns(unknowns, self.nowhere()),
            state: State::with_loose(self.survey.footprint(key.task).writes),
            certainty: Certainty::Guessed,
            is_doubtful: true,
        };
        let (answers, solutions, effects) = (vec![answer], Count::Many, Effects::ALL);
        Summary {
            answers,
            solutions,
            may_run_out: true,
            effects,
            is_unordered: true,
            has_merged: true,
            ..Summary::default()
        }
    }

    /// The key for a call of which nothing is known.
    pub fn blind_key(&self, task: TaskId, mode: Mode) -> Key {
        let unknowns = (0..self.program.task(task).arity).map(|_| Unknown::any(Source::Blurred));
        Key {
            task,
            arguments: Shape::of_unknowns(unknowns, self.nowhere()),
            state: State::with_loose(self.survey.footprint(task).reads),
            mode: Mode { is_doubtful: true, has_assumed: true, wants_all: true, ..mode },
            suspects: self.survey.footprint(task).reads,
        }
    }

    pub fn nowhere(&self) -> Origin {
        Origin::at(self.failures[0].span)
    }

    /// Accounts for the calls and the stores of a task whose methods were not followed to the end.
    pub(super) fn assume_worst_of_body(&mut self, task: TaskId) {
        self.frame.incidents.clear();
        let task = self.program.task(task);
        for is_parsing in [false, self.program.parses] {
            let mode = Mode { is_parsing, is_starting: self.key().mode.is_starting, ..Mode::default() };
            task.inner.into_iter().for_each(|inner| self.follow_blindly(inner, mode));
            for method in task.methods().iter().flat_map(|methods| &methods.list) {
                method.walk(&mut |goal| self.assume_worst_of_goal(goal, mode));
            }
        }
    }

    fn follow_blindly(&mut self, task: TaskId, mode: Mode) {
        self.root(self.blind_key(task, mode));
    }

    fn assume_worst_of_goal(&mut self, goal: &Goal, mode: Mode) {
        match &goal.kind {
            GoalKind::Call(callee, _) => self.follow_blindly(*callee, mode),
            GoalKind::Act(Action::Assign(slot) | Action::Add(slot) | Action::RemoveNext(slot), _) => {
                self.store_anything(if mode.is_starting { Store::Initial(*slot) } else { Store::Assigned(*slot) }, 1);
                self.store_anything(Store::Elements(*slot), 1);
            }
            GoalKind::Act(Action::Update(task, _), _) => self.update_anyhow(*task),
            GoalKind::Act(Action::UpdateGoal, _) => self.update_every_table(),
            GoalKind::Act(Action::Unify, _) => self.comparands.entry(goal).or_default().has_passed = true,
            GoalKind::Builtin(builtin, operands) if builtin.botl_function().is_some() => {
                match (builtin.botl_function(), &operands[..]) {
                    (Some("set_slot"), [Operand::Constant(slot), _]) => {
                        self.store_anything(Store::Assigned(slot.index() as u32), 1)
                    }
                    (Some("set_global"), _) => self.assign_every_slot(),
                    (Some("rows"), _) => {}
                    (_, [Operand::Constant(task), ..]) if task.is(Tag::Task) => {
                        self.update_anyhow(task.index() as TaskId)
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        if is_dynamic(goal) {
            self.follow_every_value(mode);
        }
    }

    pub(super) fn store_anything(&mut self, store: Store, count: usize) {
        let unknowns = (0..count).map(|_| Unknown::ground(Kinds::BOUND, Source::Blurred));
        self.store_item(store, Item { values: Shape::of_unknowns(unknowns, self.nowhere()), is_doubtful: true });
    }

    fn update_anyhow(&mut self, task: TaskId) {
        let task = self.program.task(task);
        for table in task.facts.into_iter() {
            [Store::Facts(table), Store::Denials(table)]
                .into_iter()
                .for_each(|store| self.store_anything(store, task.arity.into()));
        }
    }

    pub(super) fn update_every_table(&mut self) {
        if !std::mem::replace(&mut self.has_filled_tables, true) {
            self.program.fluents.iter().for_each(|&task| self.update_anyhow(task));
        }
    }

    pub(super) fn assign_every_slot(&mut self) {
        if !std::mem::replace(&mut self.has_filled_slots, true) {
            self.program.slot_numbers().for_each(|slot| self.store_anything(Store::Assigned(slot), 1));
        }
    }

    fn follow_every_value(&mut self, mode: Mode) {
        if self.escapes.insert(mode) {
            for position in 0..self.survey.values.len() {
                self.follow_blindly(self.survey.values[position], mode);
            }
        }
    }

    /// A call of something unknown, which may be any task that is used as a value.
    pub(super) fn call_anything(&mut self, arguments: &[Ref], path: &Path, k: Next<'_, 'p>) -> Outcome {
        for is_parsing in [path.is_parsing, self.program.parses] {
            self.follow_every_value(Mode { is_parsing, is_starting: self.key().mode.is_starting, ..Mode::default() });
        }
        self.note(Effects::ALL);
        self.suspect(self.survey.dynamic.touches());
        let state = path.state.loosened(self.survey.dynamic.writes);
        self.do_anything(arguments, Count::Many, Path { state, ..path.clone() }, k)
    }

    /// A goal that may fail, and may bind its arguments to anything.
    pub(super) fn do_anything(&mut self, arguments: &[Ref], solutions: Count, path: Path, k: Next<'_, 'p>) -> Outcome {
        for &argument in arguments {
            self.heap.swallow(argument, Unknown::any(Source::Blurred));
            self.heap.blur_game_values(argument);
        }
        let outcome = self.only(path.guessed(), k).or_failing();
        self.repeated(outcome, solutions)
    }

    /// What comes of going on after each of so many solutions.
    pub(super) fn repeated(&mut self, each: Outcome, solutions: Count) -> Outcome {
        if solutions != Count::Many {
            return each;
        }
        self.frame.tally.has_merged = true;
        Outcome { ends: each.ends.plus(each.ends), ..each }
    }
}
