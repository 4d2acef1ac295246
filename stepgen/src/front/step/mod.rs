//! The Step front end. `unit` lists its passes: `project` reads files into an `ast`, `groups` rewrites heads, `scope`
//! gives names their meanings, `checks` looks for mistakes, and `lower` makes the IR.

mod ast;
mod checks;
mod foreign;
mod groups;
mod holes;
mod indexing;
mod lower;
mod notation;
mod project;
mod renames;
mod scope;
mod substitutions;
mod syntax;
mod table;
mod unit;
mod visit;

pub(crate) use unit::read;
