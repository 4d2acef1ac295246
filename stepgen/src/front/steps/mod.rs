//! The front end for Steps, the teaching language of buildings and floors.
//!
//! Steps is unrelated to Step, although both use `.step` files. A file with a mistake is a hole.

mod checks;
mod indexing;
mod project;
mod syntax;
#[cfg(test)]
mod tests;
mod unit;

pub(crate) use unit::read;
