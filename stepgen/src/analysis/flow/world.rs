//! What the analysis may assume of the game.

use rustc_hash::FxHashSet;

use crate::ir::TaskId;

pub(crate) enum World {
    /// The game may call any task with anything, set any global and load any save. What follows from this is proved.
    Open,
    /// The game calls the tasks that are meant for it, and leaves alone the globals that the script changes. What
    /// follows from this is only likely.
    Closed(Gaps),
}

/// The parts of a program that could not be read, or that have errors, and so may do anything.
#[derive(Default)]
pub(crate) struct Gaps {
    pub tasks: FxHashSet<TaskId>,
    pub slots: FxHashSet<u32>,
}

impl World {
    pub(super) fn is_open(&self) -> bool {
        matches!(self, Self::Open)
    }

    pub(super) fn lacks_task(&self, task: TaskId) -> bool {
        matches!(self, Self::Closed(gaps) if gaps.tasks.contains(&task))
    }

    pub(super) fn lacks_slot(&self, slot: u32) -> bool {
        matches!(self, Self::Closed(gaps) if gaps.slots.contains(&slot))
    }
}
