//! The back ends, which carry out the plan: by writing Rust, or by running the IR.

pub(crate) mod evaluator;
pub(crate) mod rust;
#[cfg(feature = "steps")]
pub(crate) mod steps;
