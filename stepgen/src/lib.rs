//! An ahead-of-time compiler from Step, Ian Horswill's language for game text, to Rust.
//!
//! Call [`build`] from `build.rs`, or [`Builder`] for options. The game includes the result with
//! `step_runtime::include_built!`, and has a function for each task.
//!
//! ```no_run
//! stepgen::build("story");
//! ```
//!
//! | Feature | Adds |
//! |---|---|
//! | `live` | The `live` module, for loading and reloading scripts in a running game |
//! | `botl` | `.bot` files. Turn on `step-runtime`'s feature of the same name too. |
//! | `steps` | Buildings in Steps, an unrelated teaching language. Likewise. |

mod analysis;
mod back;
mod common;
mod driver;
mod front;
mod ir;
mod sources;

pub use common::diagnostic::{Level, Lint};
pub use common::options::Edition;
pub use common::unknown_name::UnknownName;
pub use driver::build_script::build;
pub use driver::builder::Builder;
#[cfg(feature = "live")]
pub use driver::live;
#[cfg(feature = "_own-source")]
#[doc(hidden)]
pub use driver::own_source;
pub use step_runtime::Layout;

/// What the command, the macros and the tests use. It changes with every release.
#[doc(hidden)]
pub mod internal {
    pub use crate::analysis::plan::Optimizations;
    pub use crate::driver::compile::{CallError, Checked, Compilation, Message};
    pub use crate::driver::inspect::{CallGraph, Coverage, Reference, Stage, TraceEvent, WrittenMethod};
    pub use crate::front::steps::Building;
}
