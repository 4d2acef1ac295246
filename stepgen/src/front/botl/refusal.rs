//! The error for a statement that parses but cannot be accepted.

use crate::common::diagnostic::{Diagnostic, Outcome};
use crate::common::text::Span;

pub(super) fn refusal<T>(span: Span, title: impl Into<String>, hint: impl Into<String>) -> Outcome<T> {
    Err(Box::new(Diagnostic::error(span, title).hint(hint)))
}
