//! What the interpreter keeps, for the whole program and for the procedure that it is in.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::flow::agenda::Agenda;
use crate::analysis::flow::domain::{
    Admission, Bags, Cell, Effects, Failure, Heap, Origin, Outcome, Part, Path, Places, Reason, Ref, Rest, Shape,
    Source, State, Unknown,
};
use crate::analysis::flow::effort::Effort;
use crate::analysis::flow::heads::Heads;
use crate::analysis::flow::lifetimes::Lifetimes;
use crate::analysis::flow::procedure::{Answer, Edge, Incident, Key, Mode, Procedure, ProcedureId};
use crate::analysis::flow::survey::Survey;
use crate::analysis::flow::ties::Ties;
use crate::analysis::flow::world::World;
use crate::common::text::{FileId, Span};
use crate::ir::{Goal, Method, Operand, Program, TaskId};

/// What comes after a goal. It is called once for each way in which the goal may succeed.
pub(super) type Next<'k, 'p> = &'k mut dyn FnMut(&mut Interpreter<'p>, Path) -> Outcome;

/// The goals of a higher-order built-in.
#[derive(Clone, Copy)]
pub(super) enum Goals<'g, 'p> {
    Written(&'p [Goal]),
    /// Tuples that were built at run time.
    Built(&'g [Ref]),
}

/// Another argument of one. Blurring replaces the locals, so an operand is read again each time that it is needed.
#[derive(Clone, Copy)]
pub(super) enum Argument {
    Operand(Operand),
    Value(Ref),
}

/// What a written `=` with a constant on one side has met on the other.
#[derive(Default)]
pub(crate) struct Comparand {
    pub has_passed: bool,
    pub mismatches: Vec<Part>,
}

pub(crate) struct Interpreter<'p> {
    pub program: &'p Program,
    pub(super) world: &'p World,
    pub survey: Survey,
    pub ties: Ties,
    pub(super) heap: Heap<'p>,
    pub bags: Bags,
    pub procedures: Vec<Procedure<'p>>,
    pub failures: Vec<Failure>,
    /// By the goal's address.
    pub comparands: FxHashMap<*const Goal, Comparand>,
    pub(super) numbers: FxHashMap<Key, ProcedureId>,
    pub(super) admissions: FxHashMap<(TaskId, Mode, bool), Admission>,
    /// The sets of suspects that each task has been called with.
    pub(super) suspect_sets: FxHashMap<TaskId, Vec<Places>>,
    /// For each global with many values, the goals that go through them, by address.
    pub(super) thorough_readers: FxHashMap<u32, Vec<Option<*const Goal>>>,
    /// Whether anything has been stored in every table, and in every global.
    pub(super) has_filled_tables: bool,
    pub(super) has_filled_slots: bool,
    pub(super) heads: FxHashMap<TaskId, Heads<'p>>,
    pub(super) lifetimes: FxHashMap<*const Method, Rc<Lifetimes>>,
    pub(super) agenda: Agenda,
    pub(super) frame: Frame<'p>,
    /// The modes in which every task that is a value has been followed with unknown arguments.
    pub(super) escapes: FxHashSet<Mode>,
    /// How many bodies and procedures are open on the compiler's own stack.
    pub(super) depth: usize,
    pub(super) effort: Effort,
    pub(super) scopes: u32,
    /// Whether the continuation that is about to be called will not be called again for this goal.
    pub(super) is_only_way: bool,
}

/// How well the answers so far stand for the solutions. The fields are those of a summary.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub has_untried: bool,
    pub is_unordered: bool,
    pub has_merged: bool,
}

/// One following of one procedure.
#[derive(Default)]
pub(super) struct Frame<'p> {
    pub procedure: ProcedureId,
    pub method: Option<&'p Method>,
    pub locals: Vec<Ref>,
    pub goal: Option<&'p Goal>,
    pub is_in_head: bool,
    /// What has come of going on after a goal, by its address, with these live values on this path.
    pub outcomes: FxHashMap<(*const Goal, Shape, Path), Outcome>,
    pub admissions: FxHashMap<(*const Goal, bool), Admission>,
    pub answers: Vec<Answer>,
    pub answer_positions: FxHashMap<(Shape, State), usize>,
    pub answer_admissions: [Admission; 2],
    /// What each answer has used up, if anything.
    pub rests: Vec<Option<Rest>>,
    pub edges: Vec<Edge<'p>>,
    pub known_edges: FxHashSet<(ProcedureId, Option<*const Goal>)>,
    pub incidents: Vec<Incident>,
    pub effects: Effects,
    pub tally: Tally,
    /// The places that some path so far has tested or lost track of, with those that are tied to them.
    pub suspects: Places,
    /// How much of all the work so far has been on other procedures.
    pub other_work: usize,
    /// The depth at which it began.
    pub depth: usize,
    pub is_abandoned: bool,
}

impl<'p> Frame<'p> {
    /// Takes over the calls and the incidents of the last following, which may have seen what this one has blurred.
    pub fn keep_witnesses_of(&mut self, earlier: &mut Procedure<'p>) {
        let is_lost = |edge: &Edge<'_>| !self.known_edges.contains(&(edge.callee, edge.goal.map(std::ptr::from_ref)));
        self.edges.extend(earlier.edges.drain(..).filter(is_lost));
        earlier.incidents.retain(|old| !self.incidents.iter().any(|new| new.span == old.span));
        self.incidents.append(&mut earlier.incidents);
    }
}

impl<'p> Interpreter<'p> {
    pub fn new(program: &'p Program, world: &'p World) -> Self {
        let nowhere = Span::new(FileId(0), 0, 0);
        let survey = Survey::of(program, world.is_open());
        Self {
            program,
            world,
            ties: Ties::of(program, |task| survey.footprint(task).reads),
            survey,
            heap: Heap::new(&program.pool.constants),
            bags: Bags::default(),
            procedures: Vec::new(),
            failures: vec![Failure { span: nowhere, reason: Reason::Heads }],
            comparands: FxHashMap::default(),
            numbers: FxHashMap::default(),
            admissions: FxHashMap::default(),
            suspect_sets: FxHashMap::default(),
            thorough_readers: FxHashMap::default(),
            has_filled_tables: false,
            has_filled_slots: false,
            heads: FxHashMap::default(),
            lifetimes: FxHashMap::default(),
            agenda: Agenda::default(),
            frame: Frame::default(),
            escapes: FxHashSet::default(),
            depth: 0,
            effort: Effort::new(program),
            scopes: 0,
            is_only_way: false,
        }
    }

    pub(super) fn key(&self) -> &Key {
        &self.procedures[self.frame.procedure as usize].key
    }

    /// The goal that is being followed, or else the method.
    pub(super) fn here(&self) -> Origin {
        let method = || self.frame.method.map_or(self.failures[0].span, |method| method.span);
        Origin::at(self.frame.goal.map_or_else(method, |goal| goal.span))
    }

    pub(super) fn note(&mut self, effects: Effects) {
        self.frame.effects = self.frame.effects.with(effects);
    }

    pub(super) fn suspect(&mut self, places: Places) {
        self.frame.suspects = self.frame.suspects.with(self.ties.around(places));
    }

    /// Makes a path forget what it knows of these places.
    pub(super) fn forget(&mut self, places: Places, path: &mut Path) {
        self.suspect(path.state.known(places));
        (path.state, path.has_assumed) = (path.state.loosened(places), true);
    }

    pub(super) fn add(&mut self, cell: Cell) -> Ref {
        self.heap.add(cell, self.here())
    }

    pub(super) fn unknown(&mut self, unknown: Unknown) -> Ref {
        self.add(Cell::Unknown(unknown))
    }

    /// `PreviousCall` can bind any variable that has been passed to a task, so with it none is proved to be unbound.
    pub(super) fn new_variable(&mut self, origin: Origin) -> Ref {
        let is_exposed = self.world.is_open() && self.survey.keeps_history;
        self.heap.add(if is_exposed { Cell::Unknown(Unknown::any(Source::Game)) } else { Cell::Variable }, origin)
    }

    pub(super) fn value(&mut self, operand: Operand) -> Ref {
        match operand {
            Operand::Constant(constant) => self.add(Cell::Constant(constant)),
            Operand::Local(local) => self.frame.locals[local as usize],
        }
    }

    pub(super) fn values(&mut self, operands: &[Operand]) -> Vec<Ref> {
        operands.iter().map(|&operand| self.value(operand)).collect()
    }

    pub(super) fn argument(&mut self, argument: Argument) -> Ref {
        match argument {
            Argument::Operand(operand) => self.value(operand),
            Argument::Value(value) => value,
        }
    }

    /// Runs `work`, and then takes back what it has bound.
    pub(super) fn undoing<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (mark, goal) = (self.heap.mark(), self.frame.goal);
        let result = work(self);
        self.heap.undo(mark);
        self.frame.goal = goal;
        result
    }

    /// Goes on in the one way that there is.
    pub(super) fn only(&mut self, path: Path, k: Next<'_, 'p>) -> Outcome {
        self.is_only_way = true;
        k(self, path)
    }

    /// Ends a path with an error.
    pub(super) fn stop(&mut self) -> Outcome {
        self.note(Effects::ERRS.with(Effects::STOPS));
        Outcome::STOPPED
    }

    pub(super) fn fail_for(&mut self, reason: Reason) -> Outcome {
        self.failures.push(Failure { span: self.here().span, reason });
        Outcome::failed(self.failures.len() as u32 - 1)
    }

    /// The failure of a test of these values.
    pub(super) fn fail(&mut self, values: &[Ref]) -> Outcome {
        if self.frame.is_in_head {
            return Outcome::EXHAUSTED;
        }
        let values = self.undoing(|this| this.heap.freeze(values));
        self.fail_for(Reason::Test(values))
    }
}
