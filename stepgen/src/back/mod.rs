//! The back ends, which carry out the plan: by writing Rust, or by running the IR.

pub(crate) mod evaluator;
#[cfg(feature = "codegen")]
pub(crate) mod rust;
#[cfg(all(feature = "codegen", feature = "steps"))]
pub(crate) mod steps;
