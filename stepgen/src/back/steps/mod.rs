//! Writes a building as Rust: a module for each step, and a function for the step and for each of its risers.

mod expression;
mod modules;
mod names;
mod statement;
mod variable;
mod writer;

pub(crate) use modules::generate;
