//! Buffers that a call borrows and gives back, so that a warmed-up call allocates nothing.

mod distinct;
mod frontier;
mod pools;
mod snapshot;
mod stash;

pub(crate) use distinct::{Distinct, PartialOrder};
pub(crate) use frontier::{Frontier, Queued};
pub(crate) use pools::{Pooled, Scratch};
pub(crate) use snapshot::Snapshot;
pub(crate) use stash::Stash;
