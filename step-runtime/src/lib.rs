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
mod layout;
mod machine;
mod number_format;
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

/// Stops the build of a BotL program, with advice, if the `botl` feature is off.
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

/// What generated code and the compiler use. It changes with every release.
#[doc(hidden)]
pub mod internal {
    pub use crate::layout::{Marker, Phrase, Style, is_punctuation, is_symbol};
    pub use crate::machine::inline::Place;
    pub use crate::machine::{
        Comparison, FAIL, Flow, Goal, Locals, Machine, Mark, Next, Operator, Stop, Traced, attempt, done, inline,
        noting, shape, test,
    };
    pub use crate::number_format::write_float;
    pub use crate::program::{
        Code, Evaluator, Image, List, Pack, Program, Site, Slot, Table, TableImage, Task, Traits, register,
    };
    pub use crate::term::{Discipline, Tag, Term};
    pub use crate::value::Token;

    /// The built-in tasks.
    pub mod builtins {
        pub use crate::builtins::*;
    }

    /// Where this crate's source lies at build time, for the `stepgen` command to embed.
    pub const SOURCE_FOLDER: &str = env!("CARGO_MANIFEST_DIR");
}
