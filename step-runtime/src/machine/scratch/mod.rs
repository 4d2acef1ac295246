//! Buffers that a call borrows and gives back, so that a warmed-up call allocates nothing.

mod distinct;
mod frontier;
mod history_index;
mod pools;
mod snapshot;
mod stash;

pub(crate) use distinct::{Distinct, PartialOrder};
pub(crate) use frontier::{Eldest, Frontier, Queued};
pub(crate) use pools::{Pooled, Scratch};
pub(crate) use snapshot::{Parts, Snapshot};
pub(crate) use stash::Stash;
