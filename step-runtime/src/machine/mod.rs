//! What one top-level call runs on: the [`Machine`], and the parts that it joins.
//!
//! Each part guards its own invariants. Whatever spans several parts is a function in `operations`.

mod budget;
mod definition;
mod executable;
mod flow;
mod mark;
mod output;
mod pending_error;
mod scratch;
mod settings;
mod term_stack;
mod trail;
mod transaction;
mod untrailed;
mod watches;

pub(crate) use budget::Budget;
pub(crate) use definition::ErasedHost;
#[cfg(feature = "botl")]
pub(crate) use definition::Functions;
pub use definition::{Code, Evaluator, MOST_RETURNED, Machine, Next, Solver};
pub use executable::{Executable, Image};
pub(crate) use flow::succeeds;
pub use flow::{FAIL, Flow, Stop, test};
pub use mark::Mark;
pub(crate) use output::{Piece, Spelling};
pub(crate) use scratch::{Distinct, Eldest, Frontier, PartialOrder, Parts, Pooled, Queued, Snapshot, Stash};
pub(crate) use settings::MOST_MEMORY;
pub use settings::{Cancel, Limits, Notice};
pub(crate) use trail::Change;
pub(crate) use transaction::{Transaction, Workspace};
