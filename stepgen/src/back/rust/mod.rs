//! The back end that writes Rust.
//!
//! Everything goes in a private module `compiled`, whose public items are re-exported: `api` and `host` write those.
//! Beside them `image` writes the program's data, and `task` one submodule of functions for each source file.

mod api;
mod body;
pub(super) mod comments;
mod generator;
mod host;
mod image;
mod in_order;
mod method_writer;
mod module;
mod names;
mod split;
mod statement;
mod task;

pub(crate) use module::{format, generate};
