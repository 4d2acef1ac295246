//! The Step front end.

pub(crate) mod ast;
