//! From the text of a `.building`, `.floor` or `.step` file to its tree.
//!
//! The lexer nests lines by their indentation. The rest read one line at a time, so a mistake hides only its own block.

mod cursor;
mod expression;
mod file;
mod lexer;
mod statement;

pub(super) use file::{parse_building, parse_floor, parse_step};

use crate::common::diagnostic::Diagnostic;
use crate::common::text::Span;

type Parsed<T> = Result<T, Box<Diagnostic>>;

fn syntax_error(span: Span, title: impl Into<String>, hint: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(span, title).code("E101").hint(hint))
}

fn missing_colon(span: Span, heading: &str) -> Box<Diagnostic> {
    let error = Diagnostic::error(span, format!("`{heading}` needs a colon after it"));
    Box::new(error.code("E102").hint(format!("write `{heading}:`")))
}

fn bad_indentation(span: Span, title: impl Into<String>, hint: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(span, title).code("E103").hint(hint))
}
