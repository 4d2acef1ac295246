//! The runtime for Step programs compiled by stepgen.
//!
//! [`include_built!`] brings in a generated module. Its functions make [`Call`]s, and its [`Module`] runs them and holds
//! the [`State`] between them. Values cross through [`ToStep`] and [`FromStep`], and every failure is an [`Error`].
//!
//! | Feature | Adds |
//! |---|---|
//! | `stacker` (default) | Recursion deeper than the thread's own stack allows; see [`Limits`] |
//! | `serde` | A [`Save`] in any serde format |
//! | `botl`, `steps` | What programs in those languages need |

mod api;
mod builtins;
mod english;
mod error;
mod formatting;
#[doc(hidden)]
pub mod internal;
mod layout;
mod machine;
mod number_format;
mod operations;
mod program;
mod save;
mod state;
#[cfg(feature = "steps")]
pub mod steps_language;
mod term;
mod value;

pub use api::{
    Answer, Any, Arg, Arguments, Call, FromStep, Global, HostResult, Hosted, Module, Out, Script, ToStep, Untyped,
};
pub use error::{Error, ErrorKind, TraceFrame};
pub use formatting::{Formatting, Layout};
pub use machine::{Cancel, Limits, Notice};
pub use save::{Dropped, LoadReport, Save};
pub use state::State;
pub use value::{Handle, Quoted, Stack, Text, Value};

/// Includes the module that `stepgen::build` generated from the folder with this name.
#[macro_export]
macro_rules! include_built {
    ($name:literal) => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/stepgen/", $name, ".rs"));
    };
}

/// Stops the build of a BotL program, with advice, if the `botl` feature is off. An exported macro can only be here.
#[cfg(not(feature = "botl"))]
#[doc(hidden)]
#[macro_export]
macro_rules! require_botl {
    () => {
        ::core::compile_error!(
            "this program has BotL in it: add `features = [\"botl\"]` to the step-runtime dependency"
        );
    };
}

#[cfg(feature = "botl")]
#[doc(hidden)]
#[macro_export]
macro_rules! require_botl {
    () => {};
}
