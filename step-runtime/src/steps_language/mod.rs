//! The runtime for Steps, the teaching language of buildings and floors. It is unrelated to Step.
//!
//! A building compiles to a module with one function:
//!
//! ```ignore
//! pub fn run(input: impl BufRead, output: impl Write) -> Result<(), step_runtime::steps_language::Error>
//! ```

mod checked;
pub(crate) mod collections;
mod equality;
pub(crate) mod error;
pub(crate) mod library;
mod limits;
mod memory;
mod notation;
mod numbers;
pub(crate) mod operators;
pub(crate) mod run;
#[cfg(test)]
mod tests;
pub(crate) mod value;
pub(crate) mod variables;

pub use error::Error;
