//! Reads `.step` text into the syntax tree.
//!
//! The `lexer` cuts text into lexemes on demand. Code is first gathered into a bracket `tree`, which `term`,
//! `formula`, `head` and `statement` then give a meaning. `definition` and `body` walk the text around it.

mod body;
mod definition;
mod english;
mod file;
mod formula;
mod head;
mod hole;
mod lexer;
mod lost_text;
#[cfg(test)]
pub(crate) mod outline;
mod parser;
mod run;
mod slips;
mod statement;
mod term;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use file::{parse_bare_call, parse_body, parse_body_at, parse_file};
pub(crate) use hole::{HoleStart, scan_hole};
pub(crate) use lexer::{Origin, ends_with_letter};
pub(crate) use lost_text::EDITION_HINT;
pub(crate) use parser::indentation;
pub(crate) use slips::{HeadShape, KEYWORDS, head_shape};
pub(crate) use term::{global_name, keyword_value, radix_value};
