//! The runtime for Steps, the teaching language of buildings and floors. It is unrelated to Step.
//!
//! A building compiles to a module with one function:
//!
//! ```ignore
//! pub fn run(input: impl BufRead, output: impl Write) -> Result<(), step_runtime::steps_language::Error>
//! ```

mod collections;
mod equality;
mod error;
mod library;
mod limits;
mod notation;
mod operators;
mod run;
#[cfg(test)]
mod tests;
mod value;
mod variables;

pub use error::Error;

/// What generated code and the `stepgen` command use. It changes with every release.
#[doc(hidden)]
pub mod internal {
    pub use super::collections::{add_item, index, items_of, list, remove_item, set_index, table};
    pub use super::error::{Outcome, Place, Stop};
    pub use super::operators::*;
    pub use super::run::{Program, Run};
    pub use super::value::{Type, Value};
    pub use super::variables::{fixed, missing_step, read, store, wrong_argument_count};

    /// The standard library's steps.
    pub mod library {
        pub use super::super::library::*;
    }
}
