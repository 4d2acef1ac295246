//! The errors of Steps' syntax, with the codes that its manual gives them.

use crate::common::diagnostic::Diagnostic;
use crate::common::text::Span;

pub(super) fn syntax_error(span: Span, title: impl Into<String>, hint: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(span, title).code("E101").hint(hint))
}

pub(super) fn missing_colon(span: Span, heading: &str) -> Box<Diagnostic> {
    let error = Diagnostic::error(span, format!("`{heading}` needs a colon after it"));
    Box::new(error.code("E102").hint(format!("write `{heading}:`")))
}

pub(super) fn bad_indentation(span: Span, title: impl Into<String>, hint: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(span, title).code("E103").hint(hint))
}
