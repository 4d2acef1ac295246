//! A program in Steps, the teaching language. It has no backtracking, so it stays a tree of statements.

pub(crate) mod ast;
pub(crate) mod callee;
pub(crate) mod scopes;
