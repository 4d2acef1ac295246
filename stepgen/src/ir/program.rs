//! A whole program: its tasks, its globals and its constants.

use std::ops::Range;

use step_runtime::internal::{self as rt, Commit, Exhaustion, Manifest, Site, Slot, Table, Term, Traits, register};

use super::{Body, Goal, Method, Methods, Pool, Task, TaskId};
use crate::common::text::Span;

/// All that the front ends of one build make.
#[derive(Debug, Default)]
pub(crate) struct Translation {
    /// Step and BotL, together.
    pub program: Option<Program>,
    #[cfg(feature = "steps")]
    pub building: Option<super::building::ast::Program>,
}

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub pool: Pool,
    pub tasks: Vec<Task>,
    pub slots: Vec<Slot>,
    /// The task that owns each fact table.
    pub fluents: Vec<TaskId>,
    /// The rows that BotL's tables start with, each after the number of its table.
    pub initial_rows: Vec<Term>,
    /// Where each of those is written.
    pub initial_row_spans: Vec<Span>,
    /// The slots of the globals that the game is declared to set.
    pub host_globals: Vec<u32>,
    /// Whether any of it is BotL.
    pub has_botl: bool,
    pub sites: Vec<Site>,
    /// For the first so many sites, the symbol that shows the method's head.
    pub method_heads: Vec<u32>,
    pub manifest: Manifest,
    pub initially: Vec<TaskId>,
    /// The task of each body given as a call, and the variables that are its arguments.
    pub entries: Vec<(TaskId, Vec<String>)>,
    pub mention: Option<TaskId>,
    pub reflection: Vec<Term>,
    /// The names of the game's opaque types.
    pub handle_types: Vec<String>,
    /// Whether printing may be reading, and so may fail.
    pub parses: bool,
    /// Whether methods make frames.
    pub keeps_frames: bool,
    /// Whether floats print as edition 2027 has them.
    pub rounds_floats: bool,
    /// Whether only the tasks that are for the game get a function in Rust.
    pub exports_few: bool,
    /// Filled in by analysis.
    pub tables: Vec<Table>,
}

impl Program {
    pub fn task(&self, task: TaskId) -> &Task {
        &self.tasks[task as usize]
    }

    /// A task, and then each that stands behind it, as methods do behind a fact table or a metatask.
    pub fn layers(&self, task: TaskId) -> impl Iterator<Item = &Task> {
        std::iter::successors(Some(self.task(task)), |task| task.inner.map(|inner| self.task(inner)))
    }

    pub fn task_name(&self, task: TaskId) -> &str {
        self.pool.spelling(self.task(task).name)
    }

    pub fn add_task(&mut self, name: &str, arity: usize, traits: Traits, body: Body) -> TaskId {
        let (name, arity) = (self.pool.symbol(name), arity as u8);
        let (facts, inner, slot, signature) = (None, None, None, None);
        self.tasks.push(Task {
            name,
            arity,
            traits,
            facts,
            inner,
            slot,
            body,
            signature,
            commit: Commit::Never,
            exhaustion: Exhaustion::Fail,
            searches: true,
            can_fail: true,
            may_parse: true,
            is_busy: false,
            is_hot: false,
            variant: None,
            first: None,
        });
        self.tasks.len() as TaskId - 1
    }

    pub fn add_slot(&mut self, slot: Slot) -> u32 {
        self.slots.push(slot);
        self.slots.len() as u32 - 1 + register::COUNT
    }

    pub fn slot_numbers(&self) -> Range<u32> {
        register::COUNT..register::COUNT + self.slots.len() as u32
    }

    pub fn slot(&self, slot: u32) -> &Slot {
        &self.slots[(slot - register::COUNT) as usize]
    }

    pub fn slot_name(&self, slot: u32) -> &str {
        self.pool.spelling(self.slot(slot).name)
    }

    /// Visits each row that a table starts with: the table, its cells in `initial_rows`, and its place.
    pub fn each_initial_row(&self, visit: &mut dyn FnMut(u32, Range<usize>, Span)) {
        let mut start = 0;
        for &span in &self.initial_row_spans {
            let table = self.initial_rows[start].index();
            let end = start + 1 + usize::from(self.task(self.fluents[table]).arity);
            visit(table as u32, start + 1..end, span);
            start = end;
        }
    }

    /// Each task that has methods, with them.
    pub fn method_lists(&self) -> impl Iterator<Item = (TaskId, &Task, &Methods)> {
        (0..).zip(&self.tasks).filter_map(|(id, task)| task.methods().map(|methods| (id, task, methods)))
    }

    /// The methods of every task.
    pub fn methods(&self) -> impl Iterator<Item = &Method> {
        self.method_lists().flat_map(|(_, _, methods)| &methods.list)
    }

    /// The tasks as the runtime sees them.
    pub fn runtime_tasks(&self) -> impl ExactSizeIterator<Item = rt::Task> {
        self.tasks.iter().map(|task| {
            let &Task { name, arity, traits, commit, exhaustion, facts, inner, slot, first, .. } = task;
            let table = task.methods().and_then(Methods::table).map(|table| table.number);
            rt::Task { name, arity, traits, commit, exhaustion, facts, inner, slot, table, first }
        })
    }

    /// Whether a goal may leave a choice point. Valid once analysis has set [`Task::searches`].
    pub fn searches(&self, goal: &Goal) -> bool {
        goal.searches(&mut |task| self.task(task).searches)
    }
}
