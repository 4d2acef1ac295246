//! The order in which procedures are followed, and followed again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::procedure::ProcedureId;

/// Work goes in waves. Within one, callees go before their callers, so that a caller hears of many changes at once.
#[derive(Default)]
pub(super) struct Agenda {
    this_wave: BinaryHeap<Reverse<(u32, ProcedureId)>>,
    next_wave: Vec<ProcedureId>,
    /// By procedure.
    progress: Vec<Progress>,
    finished: u32,
}

#[derive(Default)]
struct Progress {
    /// How many procedures had been followed to the end when it first was. Zero until then.
    rank: u32,
    is_due: bool,
    changes: u32,
    /// Those that have gone by its summary as it now stands.
    dependents: Vec<ProcedureId>,
}

impl Agenda {
    pub fn add_procedure(&mut self) {
        self.progress.push(Progress::default());
    }

    pub fn queue(&mut self, procedure: ProcedureId) {
        let progress = &mut self.progress[procedure as usize];
        if !std::mem::replace(&mut progress.is_due, true) {
            self.this_wave.push(Reverse((progress.rank, procedure)));
        }
    }

    /// For a procedure whose bag has grown, and may well grow further.
    pub fn queue_for_later(&mut self, procedure: ProcedureId) {
        self.next_wave.push(procedure);
    }

    pub fn next(&mut self) -> Option<ProcedureId> {
        loop {
            match self.this_wave.pop() {
                Some(Reverse((_, procedure))) if self.take(procedure) => return Some(procedure),
                Some(_) => {}
                None if self.next_wave.is_empty() => return None,
                None => std::mem::take(&mut self.next_wave).into_iter().for_each(|procedure| self.queue(procedure)),
            }
        }
    }

    /// Whether a procedure is due in this wave. If so, it is for the caller to follow.
    pub fn take(&mut self, procedure: ProcedureId) -> bool {
        std::mem::take(&mut self.progress[procedure as usize].is_due)
    }

    pub fn note_dependent(&mut self, callee: ProcedureId, caller: ProcedureId) {
        let dependents = &mut self.progress[callee as usize].dependents;
        dependents.extend((dependents.last() != Some(&caller)).then_some(caller));
    }

    pub fn note_followed(&mut self, procedure: ProcedureId, has_changed: bool) {
        let progress = &mut self.progress[procedure as usize];
        if progress.rank == 0 {
            self.finished += 1;
            progress.rank = self.finished;
        }
        if has_changed {
            progress.changes += 1;
            std::mem::take(&mut progress.dependents).into_iter().for_each(|dependent| self.queue(dependent));
        }
    }

    /// How often a procedure's summary has changed.
    pub fn changes(&self, procedure: ProcedureId) -> u32 {
        self.progress[procedure as usize].changes
    }
}
