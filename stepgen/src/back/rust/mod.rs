//! The back end that writes Rust.
//!
//! Everything goes in a private module `compiled`, whose public items are re-exported: `api` and `host` write those.
//! Beside them `image` writes the program's data, and `task` one submodule of functions for each source file.
//!
//! It writes lines of text. In a build script the compiler is not optimised, and parsing and formatting tokens would
//! take several times as long as all the rest.

mod api;
mod blocks;
mod body;
mod calls;
pub(super) mod comments;
mod constants;
mod exit;
mod generator;
mod host;
mod image;
mod in_order;
mod lines;
mod method;
mod method_writer;
mod module;
mod names;
mod scans;
mod split;
mod statement;
mod table_methods;
mod task;

#[cfg(feature = "steps")]
pub(crate) use module::format;
pub(crate) use module::{to_text, to_tokens};
