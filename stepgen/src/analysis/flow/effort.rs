//! Shares out the work of the analysis, so that it stays in proportion to the program and one hard task does not cost
//! the others their findings. A unit of work is about one cell made or looked at.

use super::domain::Precision;
use super::procedure::Key;
use crate::ir::{Program, TaskId};

/// How much a task may take before it is followed without state, and how much more for each of its goals.
const WORK_PER_TASK: usize = 20_000;
const WORK_PER_GOAL: usize = 150;
/// And for each way of calling it, of which there is one for each value that it is given.
const WORK_PER_PROCEDURE: usize = 700;
/// At this multiple of that, it is followed without constants.
const COARSE_MULTIPLE: usize = 8;
/// How much a program may take before every task is, and how much more for each goal or cell that it has.
const WORK_PER_PROGRAM: usize = 600_000;
const PROGRAM_WORK_PER_GOAL: usize = 300;
/// So many goals get this much more, since the paths through a small program are not fewer in proportion.
const FIRST_GOALS: usize = 2000;
const WORK_PER_FIRST_GOAL: usize = 2000;
/// At this multiple of that, the analysis is given up.
const MOST_BUDGETS: usize = 5;

pub(super) struct Effort {
    /// By task.
    allowances: Vec<usize>,
    spent: Vec<usize>,
    budget: usize,
}

impl Effort {
    pub fn new(program: &Program) -> Self {
        let mut sizes = vec![0; program.tasks.len()];
        for (task, _, methods) in program.method_lists() {
            methods.list.iter().for_each(|method| method.walk(&mut |_| sizes[task as usize] += 1));
        }
        program.each_initial_row(&mut |table, cells, _| sizes[program.fluents[table as usize] as usize] += cells.len());
        let size: usize = sizes.iter().sum();
        Self {
            allowances: sizes.iter().map(|size| WORK_PER_TASK + WORK_PER_GOAL * size).collect(),
            spent: vec![0; sizes.len()],
            budget: WORK_PER_PROGRAM + PROGRAM_WORK_PER_GOAL * size + WORK_PER_FIRST_GOAL * size.min(FIRST_GOALS),
        }
    }

    pub fn note_procedure(&mut self, key: &Key) {
        self.allowances[key.task as usize] += if key.mode.is_doubtful { 0 } else { WORK_PER_PROCEDURE };
    }

    pub fn charge(&mut self, task: TaskId, work: usize) {
        self.spent[task as usize] += work;
    }

    /// How closely a task is to be followed. `pending` is work on it that has yet to be charged.
    pub fn precision(&self, task: TaskId, pending: usize, total: usize) -> Precision {
        let (spent, allowance) = (self.spent[task as usize] + pending, self.allowances[task as usize]);
        if total > self.budget || spent / COARSE_MULTIPLE > allowance {
            Precision::Coarse
        } else if spent > allowance {
            Precision::Stateless
        } else {
            Precision::Full
        }
    }

    /// Whether one following of a task has gone on too long even without constants.
    pub fn is_too_much(&self, task: TaskId, pending: usize) -> bool {
        pending / (2 * COARSE_MULTIPLE) > self.allowances[task as usize]
    }

    pub fn is_hopeless(&self, total: usize) -> bool {
        total / MOST_BUDGETS > self.budget
    }
}
