//! The front ends. Each reads one language, reports its mistakes, and adds what it has read to the program.
//!
//! None of them gives up. What cannot be read leaves a hole, about which the checks stay silent.

#[cfg(feature = "botl")]
pub(crate) mod botl;
mod inputs;
mod language;
mod links;
mod project_file;
mod recognition;
pub(crate) mod step;
#[cfg(feature = "steps")]
pub(crate) mod steps;

pub(crate) use inputs::{Input, Language, Located, Share, sort_by_language};
pub(crate) use language::{Context, InCompiler, Unit};
pub(crate) use links::{Links, Offer};
pub(crate) use project_file::complete_options;
