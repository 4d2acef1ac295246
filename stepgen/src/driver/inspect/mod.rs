//! What the command shows of a checked program: its calls, a trace of a run, and the methods that runs use.

mod audit;
mod call_graph;
mod coverage;
mod trace;

pub use audit::Audit;
pub use call_graph::{CallGraph, Reference};
pub use coverage::{Coverage, WrittenMethod};
pub use trace::{Stage, TraceEvent};
