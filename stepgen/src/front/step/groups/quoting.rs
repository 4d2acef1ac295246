//! Source terms as the values that a group's code sees, and back.

use step_runtime::internal::{text_from_tokens, text_into_tokens};
use step_runtime::{Handle, Value};

use crate::common::diagnostic::Outcome;
use crate::common::text::Span;
use crate::front::step::ast::{Term, TermKind};

#[derive(Default)]
pub(super) struct Quoter {
    /// Terms that no value can stand for, such as formulas. They pass through as handles.
    opaque: Vec<Term>,
}

impl Quoter {
    /// An annotation, in which a global is just its name.
    pub fn annotation(&mut self, terms: &[Term]) -> Value {
        let quoted =
            terms.iter().filter_map(|term| self.term(term, &mut |name, _| Ok(Value::String(name.to_owned()))).ok());
        Value::Tuple(quoted.collect())
    }

    pub fn term(&mut self, term: &Term, global: &mut dyn FnMut(&str, Span) -> Outcome<Value>) -> Outcome<Value> {
        Ok(match &term.kind {
            TermKind::Local(name) => Value::String(format!("?{name}")),
            TermKind::Anonymous => Value::String("?".to_owned()),
            TermKind::Global(name) => global(name, term.span)?,
            TermKind::Null => Value::Null,
            TermKind::Bool(value) => Value::Bool(*value),
            TermKind::EmptyList => Value::List(Vec::new()),
            TermKind::Int(value) => Value::Int(*value),
            TermKind::Float(value) => Value::Float(*value),
            TermKind::String(text) => Value::String(text.clone()),
            TermKind::Text(tokens) => Value::Text(text_from_tokens(tokens.clone())),
            TermKind::Tuple(elements, None) => {
                Value::Tuple(elements.iter().map(|element| self.term(element, global)).collect::<Outcome<_>>()?)
            }
            TermKind::Structure(features) => {
                let feature = |(name, value): &(String, Term)| Ok((name.clone(), self.term(value, global)?));
                Value::Structure(features.iter().map(feature).collect::<Outcome<_>>()?)
            }
            TermKind::Tuple(_, Some(_)) | TermKind::Lambda(..) | TermKind::Formula(..) => {
                self.opaque.push(term.clone());
                Value::Handle(Handle { kind: "source".into(), bits: self.opaque.len() as u64 - 1 })
            }
        })
    }

    /// The term for a value. A variable that is in `written` keeps its place there; anything else is placed at `span`.
    pub fn unquote(&self, value: Value, span: Span, written: &[Term]) -> Option<Term> {
        let kind = match value {
            Value::String(text) => match text.strip_prefix('?') {
                Some("") => TermKind::Anonymous,
                Some(name) => TermKind::Local(name.to_owned()),
                None => TermKind::String(text),
            },
            Value::Task(name) => TermKind::Global(name),
            Value::Null => TermKind::Null,
            Value::Bool(value) => TermKind::Bool(value),
            Value::List(items) if items.is_empty() => TermKind::EmptyList,
            Value::Int(value) => TermKind::Int(value),
            Value::Float(value) => TermKind::Float(value),
            Value::Text(text) => TermKind::Text(text_into_tokens(text)),
            Value::Tuple(items) => TermKind::Tuple(
                items.into_iter().map(|item| self.unquote(item, span, written)).collect::<Option<_>>()?,
                None,
            ),
            Value::Structure(features) => {
                let feature = |(name, value)| Some((name, self.unquote(value, span, written)?));
                TermKind::Structure(features.into_iter().map(feature).collect::<Option<_>>()?)
            }
            Value::Handle(handle) => return self.opaque.get(handle.bits as usize).cloned(),
            _ => return None,
        };
        let original = written.iter().find(|term| matches!(kind, TermKind::Local(_)) && term.kind == kind);
        Some(Term { span: original.map_or(span, |term| term.span), kind })
    }
}
