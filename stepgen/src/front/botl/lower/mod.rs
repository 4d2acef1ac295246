//! From BotL's clauses to the IR that Step uses.
//!
//! A mistake that is sure to be an error when it is reached draws a lint, and becomes code that raises that error.

mod clause;
mod context;
mod goals;
mod members;
mod program;
mod values;

pub(super) use context::Source;
pub(super) use program::lower;
