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
#[cfg_attr(not(feature = "botl"), path = "botl/absent.rs")]
mod botl;
mod build_script;
mod builder;
mod buildings;
mod codegen;
mod compile;
mod diagnostic;
mod evaluator;
mod files;
mod groups;
mod inspect;
mod ir;
mod languages;
mod limits;
#[cfg(feature = "live")]
pub mod live;
mod options;
#[cfg(feature = "_own-source")]
#[doc(hidden)]
pub mod own_source;
mod source;
mod step;
#[cfg_attr(not(feature = "steps"), path = "steps_language/absent.rs")]
mod steps_language;
mod unknown_name;

pub use build_script::build;
pub use builder::Builder;
pub use diagnostic::{Level, Lint};
pub use options::Edition;
pub use step_runtime::Layout;
pub use unknown_name::UnknownName;

/// What the command, the macros and the tests use. It changes with every release.
#[doc(hidden)]
pub mod internal {
    pub use crate::analysis::Optimizations;
    pub use crate::compile::{CallError, Checked, Compilation, Message};
    pub use crate::inspect::{CallGraph, Coverage, Reference, Stage, TraceEvent, WrittenMethod};
    pub use crate::steps_language::Building;
}
