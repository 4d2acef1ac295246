//! Step values as single machine words, and the read-only operations on them.

mod hashing;
mod heap;
pub(crate) mod queue;
mod string;
pub(crate) mod trie;
mod word;

pub(crate) use hashing::{Digest, hash_of_words, mix};
pub(crate) use heap::Heap;
pub use queue::Discipline;
pub(crate) use string::{CELL_BYTES, string_cells};
pub use word::{Tag, Term};
