//! The data of a compiled program, which is fixed at build time. The functions of its tasks are in an `Executable`.

mod call_rules;
mod data;
mod index;
mod manifest;
mod packing;
pub mod register;
mod table;
mod task;

pub use call_rules::{Commit, Exhaustion};
pub use data::{Program, Site, Slot};
pub(crate) use index::Candidates;
pub use manifest::{Expectation, Manifest, Rename, Renamed, Wanted};
pub use packing::{List, Pack};
pub use table::Table;
pub use task::{Task, Traits};
