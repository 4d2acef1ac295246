//! The calls that can read their task's data in place of calling it.

use rustc_hash::{FxHashMap, FxHashSet};
use step_runtime::internal::{Commit, Exhaustion, Table, Tag, Term, Traits};

use super::optimizations::Optimizations;
use crate::ir::{Known, Program, Task, TaskId};

#[derive(Clone, Copy)]
pub(super) enum Shortcut {
    /// The table of a predicate that is nothing but ground facts.
    Scan(u32),
    /// The table of a random task that is nothing but phrases.
    Draw(u32),
    /// The fact table of a fluent that has no methods and stores no text.
    Facts(u32),
    /// The same, where the arguments before the last settle that one.
    Function,
}

pub(super) struct Shortcuts<'p> {
    pub tables: &'p [Table],
    by_task: Vec<Option<Shortcut>>,
    /// For a table and some columns, whether no two rows have the same keys there.
    uniqueness: FxHashMap<(u32, Vec<usize>), bool>,
    columns: FxHashMap<(u32, usize), Known>,
}

/// The shortcut of each task, if it has one.
pub(super) fn find(program: &Program, optimizations: Optimizations) -> Vec<Option<Shortcut>> {
    let is_on = |shortcut: &Shortcut| match shortcut {
        Shortcut::Scan(_) => optimizations.scans,
        Shortcut::Draw(_) => optimizations.single_draws,
        Shortcut::Facts(_) | Shortcut::Function => optimizations.single_answers,
    };
    program.tasks.iter().map(|task| shortcut(program, task).filter(is_on)).collect()
}

fn shortcut(program: &Program, task: &Task) -> Option<Shortcut> {
    if let Some(table) = task.plain_facts() {
        let has_value = task.traits.has(Traits::FUNCTION) && task.arity > 0;
        return Some(if has_value { Shortcut::Function } else { Shortcut::Facts(table) });
    }
    let number = task.methods()?.table().filter(|_| !program.keeps_frames)?.number;
    let table = &program.tables[number as usize];
    let is_fact = |row: &[Term]| row[table.arity] == Term::NULL && !row.contains(&Term::BLANK);
    let is_text = |&action: &Term| action == Term::NULL || action.is(Tag::Phrase);
    if task.commit == Commit::Never && task.exhaustion == Exhaustion::Fail {
        return table.cells.chunks(table.arity + 1).all(is_fact).then_some(Shortcut::Scan(number));
    }
    let is_one_draw = task.commit == Commit::OnSuccess && table.random && table.arity == 0 && table.history.is_none();
    (is_one_draw && table.cells.iter().all(is_text)).then_some(Shortcut::Draw(number))
}

impl<'p> Shortcuts<'p> {
    pub fn new(tables: &'p [Table], by_task: Vec<Option<Shortcut>>) -> Self {
        Self { tables, by_task, uniqueness: FxHashMap::default(), columns: FxHashMap::default() }
    }

    pub fn of(&self, task: TaskId) -> Option<Shortcut> {
        self.by_task[task as usize]
    }

    /// Whether a scan with these columns bound would find at most one row, and would draw nothing after it.
    pub fn has_one_row(&mut self, number: u32, mut bound: Vec<usize>) -> bool {
        let table = &self.tables[number as usize];
        *self.uniqueness.entry((number, bound.clone())).or_insert_with(|| {
            let (rows, mut seen) = (|| table.cells.chunks(table.arity + 1), FxHashSet::default());
            bound.retain(|&column| rows().all(|row| row[column].is_key()));
            rows().all(|row| seen.insert(Vec::from_iter(bound.iter().map(|&column| row[column]))))
        })
    }

    /// What holds of every cell of a column.
    pub fn column(&mut self, number: u32, column: usize) -> Known {
        let table = &self.tables[number as usize];
        let cells = table.cells.iter().skip(column).step_by(table.arity + 1);
        *self
            .columns
            .entry((number, column))
            .or_insert_with(|| cells.map(|&cell| Known::of_constant(cell)).min().unwrap_or_default())
    }
}
