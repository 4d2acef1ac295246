//! What a new crate is made of: files, and two dependencies.

use std::path::PathBuf;

/// The path of a file in the new crate, and what it holds.
pub type NewFile = (PathBuf, Vec<u8>);

pub const COMPILER: &str = "stepgen";
pub const RUNTIME: &str = "step-runtime";
