//! A call as the checks see it.

use crate::common::text::Span;
use crate::front::step::ast::Term;

/// A call, whether it is written as one or stands for one.
#[derive(Clone)]
pub(super) struct Site<'a> {
    pub span: Span,
    /// `None` for an argument that exists only at run time.
    pub arguments: Vec<Option<&'a Term>>,
    /// Whether it is inside `Not` or the like, where failing is the point.
    pub is_negated: bool,
    /// Where the arguments come from that are not written in the call.
    pub note: Option<&'static str>,
    /// How many higher-order calls lead to it.
    pub depth: usize,
}

impl<'a> Site<'a> {
    pub fn new(span: Span, arguments: Vec<Option<&'a Term>>) -> Self {
        Self { span, arguments, is_negated: false, note: None, depth: 0 }
    }

    pub fn noting(self, note: &'static str) -> Self {
        Self { note: Some(note), ..self }
    }

    /// A call that this one makes.
    pub fn inner(&self, span: Span, arguments: Vec<Option<&'a Term>>) -> Self {
        Self { span, arguments, is_negated: self.is_negated, note: None, depth: self.depth + 1 }
    }
}
