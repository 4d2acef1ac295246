//! What can be told of a program without following it: what each task may touch, and what refers to it.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use step_runtime::internal::{Tag, Term, Traits};

use super::domain::{Place, Places};
use crate::common::text::Span;
use crate::ir::builtins::Builtin;
use crate::ir::{Action, BlockKind, Body, BranchOrder, Goal, GoalKind, Operand, Program, TaskId, Value};

/// What a task and everything that it calls may touch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Footprint {
    pub reads: Places,
    pub writes: Places,
}

impl Footprint {
    pub fn with(self, other: Self) -> Self {
        Self { reads: self.reads.with(other.reads), writes: self.writes.with(other.writes) }
    }

    pub fn touches(self) -> Places {
        self.reads.with(self.writes)
    }
}

pub(crate) struct Survey {
    footprints: Vec<Footprint>,
    /// That of a call of a value, which may be any task that is used as one.
    pub dynamic: Footprint,
    /// The tasks that a call of a value may reach.
    pub values: Vec<TaskId>,
    /// By task, whether another calls it by name.
    pub is_called: Vec<bool>,
    /// The slots that code outside `initially` assigns to.
    pub assigned_in_play: FxHashSet<u32>,
    /// The slots that any code assigns to.
    pub assigned: FxHashSet<u32>,
    /// The tables of the fluents that are functions.
    pub functions: Places,
    pub keeps_history: bool,
    /// The tasks that some code names as a value, in order.
    named_values: Vec<TaskId>,
    /// For each of BotL's tables, where each initial row starts among the program's, and where it is written.
    initial_rows: FxHashMap<u32, Rc<[(usize, Span)]>>,
    /// The tables that are changed by name.
    updated: FxHashSet<u32>,
    has_computed_update: bool,
}

/// The built-ins that reach tasks which no code names.
const REFLECTIVE: [&str; 8] =
    ["CompoundTask", "TaskCalls", "TaskSubtask", "Method", "TaskMethod", "TaskProperty", "MetaTask", "PreviousCall"];

impl Survey {
    /// If `is_open`, the game may pass any task as a value.
    pub fn of(program: &Program, is_open: bool) -> Self {
        let mut surveyor = Surveyor { is_reflective: is_open, ..Surveyor::new(program) };
        (0..program.tasks.len() as TaskId).for_each(|task| surveyor.task(task));
        surveyor.finish()
    }

    pub fn footprint(&self, task: TaskId) -> Footprint {
        self.footprints[task as usize]
    }

    /// What these goals may write, by themselves or through their calls.
    pub fn writes_of(&self, program: &Program, goals: &[Goal]) -> Places {
        let mut writes = Places::default();
        for goal in goals {
            goal.walk(&mut |goal| {
                let callee = match goal.kind {
                    GoalKind::Call(callee, _) => self.footprint(callee),
                    _ if is_dynamic(goal) => self.dynamic,
                    _ => Footprint::default(),
                };
                writes = writes.with(own_footprint(program, goal).writes).with(callee.writes);
            });
        }
        writes
    }

    pub fn may_be_updated(&self, table: u32) -> bool {
        self.has_computed_update || self.updated.contains(&table)
    }

    pub fn is_named_as_value(&self, task: TaskId) -> bool {
        self.named_values.binary_search(&task).is_ok()
    }

    pub fn initial_rows(&self, table: u32) -> Rc<[(usize, Span)]> {
        self.initial_rows.get(&table).cloned().unwrap_or_default()
    }
}

pub(super) fn is_dynamic(goal: &Goal) -> bool {
    match goal.kind {
        GoalKind::CallValue(_) | GoalKind::Act(Action::Hole, _) => true,
        GoalKind::Builtin(builtin, _) => builtin.calls_values(),
        _ => false,
    }
}

/// What a goal touches by itself. BotL's tables and globals are left out, since no path keeps track of them.
pub(crate) fn own_footprint(program: &Program, goal: &Goal) -> Footprint {
    let (slot, none) = (|slot: u32| Places::of(Place::Slot(slot)), Places::default());
    let (reads, writes) = match goal.kind {
        GoalKind::Let(_, Value::Global(number) | Value::HeadGlobal(number)) => (slot(number), none),
        GoalKind::Act(Action::Assign(number), _) => (none, slot(number)),
        GoalKind::Act(Action::Add(number) | Action::RemoveNext(number) | Action::Cool(_, number, None), _)
        | GoalKind::Block(
            BlockKind::Sequence(number)
            | BlockKind::Reordered(BranchOrder::Cycle(number) | BranchOrder::Shuffle(number)),
            _,
        ) => (slot(number), slot(number)),
        GoalKind::Act(Action::Update(task, _), _) => {
            (none, program.task(task).facts.map_or(none, |table| Places::of(Place::Table(table))))
        }
        GoalKind::Act(Action::UpdateGoal, _) => (none, Places::of_tables(program.fluents.len())),
        _ => (none, none),
    };
    Footprint { reads, writes }
}

fn initial_rows(program: &Program) -> FxHashMap<u32, Rc<[(usize, Span)]>> {
    let mut by_table = FxHashMap::<u32, Vec<_>>::default();
    program.each_initial_row(&mut |table, cells, span| by_table.entry(table).or_default().push((cells.start, span)));
    by_table.into_iter().map(|(table, rows)| (table, rows.into())).collect()
}

struct Surveyor<'p> {
    program: &'p Program,
    survey: Survey,
    /// By task. The entry after the last stands for a call of a value.
    callers: Vec<Vec<TaskId>>,
    constants: Vec<Term>,
    is_reflective: bool,
}

impl<'p> Surveyor<'p> {
    fn new(program: &'p Program) -> Self {
        let count = program.tasks.len();
        let survey = Survey {
            footprints: vec![Footprint::default(); count + 1],
            dynamic: Footprint::default(),
            values: Vec::new(),
            is_called: vec![false; count],
            assigned_in_play: FxHashSet::default(),
            assigned: FxHashSet::default(),
            functions: Places::default(),
            keeps_history: program.method_lists().any(|(_, _, methods)| methods.history.is_some()),
            named_values: Vec::new(),
            initial_rows: initial_rows(program),
            updated: FxHashSet::default(),
            has_computed_update: false,
        };
        let constants = program.slots.iter().map(|slot| slot.initial).collect();
        Self { program, survey, callers: vec![Vec::new(); count + 1], constants, is_reflective: false }
    }

    fn task(&mut self, id: TaskId) {
        let (program, task) = (self.program, self.program.task(id));
        let mut own = Footprint::default();
        match &task.body {
            Body::Facts => {
                own.reads = task.facts.map(|table| Places::of(Place::Table(table))).unwrap_or_default();
                if task.traits.has(Traits::FUNCTION) {
                    self.survey.functions = self.survey.functions.with(own.reads);
                }
            }
            Body::Builtin(builtin) => {
                self.note_builtin(builtin);
                self.callers[program.tasks.len()].extend(builtin.calls_values().then_some(id));
            }
            Body::Extern(_) => {}
            Body::Methods(methods) => {
                for method in &methods.list {
                    method.walk(&mut |goal| {
                        own = own.with(own_footprint(program, goal));
                        self.goal(id, goal);
                    });
                }
            }
        }
        task.inner.into_iter().for_each(|inner| self.note_call(id, inner));
        self.survey.footprints[id as usize] = own;
    }

    fn goal(&mut self, caller: TaskId, goal: &Goal) {
        let program = self.program;
        goal.each_operand(&mut |operand| {
            if let Operand::Constant(constant) = operand {
                self.constants.extend((constant.is(Tag::Task) || constant.is(Tag::Tuple)).then_some(constant));
            }
        });
        match &goal.kind {
            GoalKind::Call(callee, _) => self.note_call(caller, *callee),
            GoalKind::Builtin(builtin, _) => self.note_builtin(builtin),
            GoalKind::Act(Action::Update(task, _), _) => self.survey.updated.extend(program.task(*task).facts),
            GoalKind::Act(Action::UpdateGoal, _) => self.survey.has_computed_update = true,
            GoalKind::Act(Action::Assign(slot) | Action::Add(slot) | Action::RemoveNext(slot), _) => {
                self.survey.assigned.insert(*slot);
                self.survey.assigned_in_play.extend((!program.initially.contains(&caller)).then_some(*slot));
            }
            _ => {}
        }
        self.callers[program.tasks.len()].extend(is_dynamic(goal).then_some(caller));
    }

    fn note_builtin(&mut self, builtin: &Builtin) {
        self.is_reflective |= REFLECTIVE.contains(&builtin.name) || builtin.calls_by_name();
    }

    fn note_call(&mut self, caller: TaskId, callee: TaskId) {
        // A body that is given as a call stands for the game.
        let is_entry = self.program.entries.binary_search_by_key(&caller, |&(entry, _)| entry).is_ok();
        self.survey.is_called[callee as usize] |= caller != callee && !is_entry;
        let callers = &mut self.callers[callee as usize];
        callers.extend((callers.last() != Some(&caller)).then_some(caller));
    }

    fn find_values(&mut self) -> Vec<TaskId> {
        let program = self.program;
        // Calling a string or a number mentions it.
        let (mut values, mut seen) = (Vec::from_iter(program.mention), FxHashSet::default());
        while let Some(constant) = self.constants.pop() {
            if constant.is(Tag::Task) {
                values.push(constant.index() as TaskId);
            } else if constant.is(Tag::Tuple) && seen.insert(constant) {
                self.constants.extend(&program.pool.constants[constant.index()..][..constant.size()]);
            }
        }
        values.sort_unstable();
        values.dedup();
        values
    }

    /// Spreads each footprint to the task's callers.
    fn finish(mut self) -> Survey {
        let dynamic = self.program.tasks.len() as TaskId;
        self.survey.named_values = self.find_values();
        let is_reachable = |&task: &TaskId| !self.program.task(task).traits.has(Traits::HIDDEN);
        self.survey.values = if self.is_reflective {
            (0..dynamic).filter(is_reachable).collect()
        } else {
            self.survey.named_values.clone()
        };
        // `CallDirect` gets past a metatask to the methods behind it.
        let metas =
            self.survey.values.iter().map(|&task| self.program.task(task)).filter(|task| task.traits.has(Traits::META));
        let behind_metas: Vec<TaskId> = metas.filter_map(|task| task.inner).collect();
        self.survey.values.extend(behind_metas);
        self.survey.values.iter().for_each(|&value| self.callers[value as usize].push(dynamic));
        let footprints = &mut self.survey.footprints;
        let mut pending: Vec<TaskId> = (0..=dynamic).collect();
        while let Some(callee) = pending.pop() {
            for &caller in &self.callers[callee as usize] {
                let grown = footprints[caller as usize].with(footprints[callee as usize]);
                pending.extend((std::mem::replace(&mut footprints[caller as usize], grown) != grown).then_some(caller));
            }
        }
        self.survey.dynamic = self.survey.footprints[dynamic as usize];
        self.survey
    }
}
