//! Shares out the work of the analysis, so that it stays in proportion to the program and one hard task does not cost
//! the others their findings. A unit of work is about one cell made or looked at.

use super::domain::Precision;
use super::procedure::{Key, ProcedureId};
use crate::ir::Program;

/// How much a task may take before it is followed sparingly, and how much more for each of its goals.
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
    /// Two for each task: see [`account_of`].
    allowances: Vec<usize>,
    spent: Vec<usize>,
    /// By procedure: its account, and what had been spent from that when it was first called.
    starts: Vec<(usize, usize)>,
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
            allowances: sizes.iter().flat_map(|size| [WORK_PER_TASK + WORK_PER_GOAL * size; 2]).collect(),
            spent: vec![0; 2 * sizes.len()],
            starts: Vec::new(),
            budget: WORK_PER_PROGRAM + PROGRAM_WORK_PER_GOAL * size + WORK_PER_FIRST_GOAL * size.min(FIRST_GOALS),
        }
    }

    pub fn note_procedure(&mut self, key: &Key) {
        self.allowances[account_of(key)] += if key.mode.is_doubtful { 0 } else { WORK_PER_PROCEDURE };
        self.starts.push((account_of(key), self.spent[account_of(key)]));
    }

    pub fn charge(&mut self, key: &Key, work: usize) {
        self.spent[account_of(key)] += work;
    }

    /// How closely the ways of calling a task are told apart from now on.
    pub fn precision_of_calls(&self, key: &Key, total: usize) -> Precision {
        self.precision(account_of(key), self.spent[account_of(key)], total)
    }

    /// How closely a procedure is followed, after `pending` work on it this time round. Later procedures of its task
    /// do not count, so that following it again loses no witness.
    pub fn precision_within(&self, procedure: ProcedureId, pending: usize, total: usize) -> Precision {
        let (account, spent) = self.starts[procedure as usize];
        self.precision(account, spent + pending, total)
    }

    fn precision(&self, account: usize, spent: usize, total: usize) -> Precision {
        let allowance = self.allowances[account];
        if total > self.budget || spent / COARSE_MULTIPLE > allowance {
            Precision::Coarse
        } else if spent > allowance {
            Precision::Sparing
        } else {
            Precision::Full
        }
    }

    /// Whether one following of a task has gone on too long even without constants.
    pub fn is_too_much(&self, key: &Key, pending: usize) -> bool {
        pending / (2 * COARSE_MULTIPLE) > self.allowances[account_of(key)]
    }

    pub fn is_hopeless(&self, total: usize) -> bool {
        total / MOST_BUDGETS > self.budget
    }
}

fn account_of(key: &Key) -> usize {
    2 * key.task as usize + usize::from(key.is_exact())
}
