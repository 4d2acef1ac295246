//! From the text of a `.building`, `.floor` or `.step` file to its tree.
//!
//! The lexer nests lines by their indentation. The rest read one line at a time, so a mistake hides only its own block.

mod cursor;
mod error;
mod expression;
mod file;
mod lexer;
mod statement;

pub(super) use file::{parse_building, parse_floor, parse_step};
