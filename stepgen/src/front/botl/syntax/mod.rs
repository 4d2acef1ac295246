//! Reads BotL text into expressions.

mod file;
mod lexer;
mod parser;

pub(super) use file::{parse_file, parse_query};
