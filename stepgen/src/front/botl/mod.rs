//! The BotL front end. `unit` lists its passes: `project` reads files in order, `declarations` gives names their
//! meanings, `bridge` offers them to Step, and `lower` makes the IR.

mod ast;
mod bridge;
mod builtins;
mod declarations;
mod externs;
mod holes;
mod indexing;
mod lower;
mod project;
mod refusal;
mod structs;
mod syntax;
mod table;
mod unit;

pub(crate) use unit::read;
