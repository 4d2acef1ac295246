//! The error for a statement that parses but cannot be accepted.

use super::builtins;
use crate::common::diagnostic::{Diagnostic, Outcome};
use crate::common::text::Span;

pub(super) fn refusal<T>(span: Span, title: impl Into<String>, hint: impl Into<String>) -> Outcome<T> {
    Err(Box::new(Diagnostic::error(span, title).hint(hint)))
}

/// The error for a name that [`builtins::unsupported`] knows.
pub(super) fn unsupported(name: &str, span: Span) -> Diagnostic {
    let (what, hint) = builtins::unsupported(name).unwrap_or_default();
    Diagnostic::error(span, format!("BotL's {what} not supported")).hint(hint)
}
