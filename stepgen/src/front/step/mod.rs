//! The Step front end: `project` reads files into an `ast`, `scope` gives names their meanings, `checks` looks for
//! mistakes, and `lower` makes the IR.

pub(crate) mod ast;
pub(crate) mod checks;
pub(crate) mod groups;
pub(crate) mod lower;
mod notation;
pub(crate) mod project;
pub(crate) mod scope;
pub(crate) mod syntax;
mod table;
mod visit;
