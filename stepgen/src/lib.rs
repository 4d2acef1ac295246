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
//! | `codegen` (default) | [`build`] and [`Builder::build`], which write Rust. Checking and running live do without it. |
//! | `stacker` (default) | `step-runtime`'s feature of that name, for scripts that run live or while compiling |
//! | `live` | The `live` module, for loading and reloading scripts in a running game |
//! | `botl` | `.bot` files. Turn on `step-runtime`'s feature of the same name too. |
//! | `steps` | Buildings in Steps, an unrelated teaching language. Likewise. |
//! | `workbooks` | Tables in `.xlsx` and `.ods` files |

// The rule against I/O in `clippy.toml` is for the compiler, not for the tests that give it files.
#![cfg_attr(test, allow(clippy::disallowed_methods, clippy::disallowed_types))]

mod analysis;
mod back;
mod common;
mod driver;
mod front;
mod index;
// Parts of the IR are only for the code generator to read.
#[cfg_attr(not(feature = "codegen"), allow(dead_code))]
mod ir;
mod sources;

pub use common::diagnostic::{Level, Lint};
pub use common::options::Edition;
pub use common::unknown_name::UnknownName;
#[cfg(feature = "codegen")]
pub use driver::build_script::build;
pub use driver::builder::Builder;
#[cfg(feature = "live")]
pub use driver::live;
pub use sources::MemoryFiles;
pub use step_runtime::Layout;

/// What the command, the macros and the tests use. It changes with every release.
#[doc(hidden)]
pub mod internal {
    pub use crate::analysis::plan::Optimizations;
    pub use crate::driver::analysis::{Analysis, Occurrence};
    pub use crate::driver::calls::CallError;
    #[cfg(feature = "steps")]
    pub use crate::driver::checked::Building;
    pub use crate::driver::checked::Checked;
    pub use crate::driver::compilation::Compilation;
    pub use crate::driver::inspect::{Audit, CallGraph, Coverage, Reference, Stage, TraceEvent, WrittenMethod};
    pub use crate::driver::message::{Message, Place};
    #[cfg(feature = "_own-source")]
    pub use crate::driver::own_source;
    pub use crate::driver::remedies::Remedy;
    pub use crate::index::{NameKind, Role};
}
