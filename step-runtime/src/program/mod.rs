//! The data of a compiled program, which is fixed at build time. The functions of its tasks are in an `Executable`.

mod call_rules;
mod data;
mod packing;
pub mod register;
mod table;
mod task;

pub use call_rules::{Commit, Exhaustion};
pub use data::{Program, Site, Slot};
pub use packing::{List, Pack, TableImage};
pub use table::Table;
pub use task::{Task, Traits};
