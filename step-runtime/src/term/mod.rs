//! Step values as single machine words, and the read-only operations on them.

mod heap;
pub(crate) mod queue;
mod string;
mod word;

pub(crate) use heap::Heap;
pub use queue::Discipline;
pub(crate) use string::{CELL_BYTES, string_cells};
pub use word::{Tag, Term};
