//! The program as it is being made, with the slots, sites and tasks that methods ask for.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};

use step_runtime::internal::{Site, Slot, Tag, Term};

use crate::common::diagnostic::Diagnostics;
use crate::common::text::{FileId, Sources, Span};
use crate::front::step::scope::{Meaning, Scope};
use crate::ir::builtins::Builtin;
use crate::ir::{self, Body, TaskId};

pub(super) struct Lowering<'a> {
    pub scope: &'a Scope<'a>,
    pub sources: &'a Sources,
    pub diagnostics: &'a mut Diagnostics,
    pub program: ir::Program,
    pub global_slots: HashMap<String, u32>,
    pub builtin_tasks: HashMap<&'static str, TaskId>,
    pub file_symbols: HashMap<FileId, u32>,
    /// How many counters have each key so far.
    pub counter_keys: HashMap<String, usize>,
    /// The name that each renamed thing had at first.
    pub first_names: HashMap<&'a str, &'a str>,
    pub keeps_history: bool,
    /// Whether a method can be a value, and so be printed.
    pub shows_methods: bool,
    /// The tasks that a literal `now` updates.
    pub updated: BTreeSet<TaskId>,
    /// The tasks that are used as values, any of which a computed `now` may update.
    pub values: BTreeSet<TaskId>,
    pub has_computed_update: bool,
    /// By task, whether it may print. Only the spacing of edition 2027 asks.
    pub printing_tasks: OnceCell<Vec<bool>>,
}

impl Lowering<'_> {
    pub fn add_site(&mut self, task: TaskId, span: Span) -> u32 {
        let pool = &mut self.program.pool;
        let file = *self
            .file_symbols
            .entry(span.file)
            .or_insert_with(|| pool.symbol(self.sources.name(span.file)).index() as u32);
        self.program.sites.push(Site { task, file, line: self.sources.line(span) });
        self.program.sites.len() as u32 - 1
    }

    pub fn global_slot(&mut self, name: &str) -> u32 {
        if let Some(&slot) = self.global_slots.get(name) {
            return slot;
        }
        let (symbol, initial) = (self.program.pool.symbol(name), self.value_of(self.scope.meaning(name)));
        let slot = self.program.add_slot(Slot::global(symbol, initial));
        self.global_slots.insert(name.to_owned(), slot);
        slot
    }

    /// A slot for a counter, which saves know by these parts and by how many earlier counters have the same ones.
    pub fn counter_slot(&mut self, parts: [&str; 4]) -> u32 {
        let key = parts.join("\n");
        let count = self.counter_keys.entry(key.clone()).or_default();
        *count += 1;
        let symbol = self.program.pool.symbol(&format!("{key}\n{count}"));
        self.program.add_slot(Slot::counter(symbol))
    }

    /// A meaning as a term, or a blank if it is nothing.
    pub fn value_of(&mut self, meaning: Meaning) -> Term {
        match meaning {
            Meaning::Task(task) => {
                self.values.insert(task as TaskId);
                Term::task(task as TaskId)
            }
            Meaning::Builtin(builtin) => Term::task(self.builtin_task(builtin)),
            Meaning::EmptyList => Term::EMPTY_LIST,
            Meaning::EmptyQueue(discipline) => {
                self.program.pool.compound(Tag::Queue, discipline.empty_cells().to_vec())
            }
            Meaning::Nothing => Term::BLANK,
        }
    }

    /// Only a built-in that is used as a value joins the task list, so a game links no others.
    fn builtin_task(&mut self, builtin: &'static Builtin) -> TaskId {
        let program = &mut self.program;
        let add = || program.add_task(builtin.name, builtin.arity(), builtin.traits(), Body::Builtin(builtin));
        *self.builtin_tasks.entry(builtin.name).or_insert_with(add)
    }
}
