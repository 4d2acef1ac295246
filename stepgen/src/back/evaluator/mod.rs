//! The back end that runs the IR as it stands, with no rustc.
//!
//! It walks the same goals that the Rust back end prints and makes the same calls of the runtime, so a seed gives one text.

mod body;
mod definition;
mod loading;
mod observer;
mod room;
mod task;

pub(crate) use definition::{MethodRun, Observer};
pub(crate) use loading::{load, load_observed, runtime_data, start_in_compiler};
#[cfg(feature = "live")]
pub(crate) use {definition::Primitive, loading::load_with};
