//! An ahead-of-time compiler from Step to Rust.

mod analysis;
mod build_script;
mod builder;
mod call_graph;
mod codegen;
mod compile;
mod diagnostic;
mod evaluator;
mod files;
mod groups;
mod ir;
mod limits;
#[cfg(feature = "live")]
pub mod live;
mod options;
#[cfg(feature = "_own-source")]
#[doc(hidden)]
pub mod own_source;
mod source;
mod step;

pub use build_script::build;
pub use builder::Builder;
pub use diagnostic::Lint;
pub use options::{Edition, Level, UnknownName};
pub use step_runtime::Layout;

/// What the command, the macros and the tests use. It changes with every release.
#[doc(hidden)]
pub mod internal {
    pub use crate::analysis::Optimizations;
    pub use crate::call_graph::{CallGraph, Reference};
    pub use crate::compile::{CallError, Checked, Compilation, Message};
    pub use crate::evaluator::{Coverage, Stage, TraceEvent, WrittenMethod};
}
