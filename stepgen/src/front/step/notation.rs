//! Source terms in the notation that their values print in, for `Listing`.

use step_runtime::internal::{Operator, write_float};

use super::ast::{Method, Term, TermKind, Token};
use crate::common::text::Sources;

/// A method's name and arguments.
pub(crate) fn head(method: &Method) -> String {
    let mut line = method.name.text.clone();
    for argument in &method.arguments {
        line.push(' ');
        write(argument, &mut line);
    }
    line
}

/// A method as one line.
pub(crate) fn listing(method: &Method, sources: &Sources) -> String {
    let line = head(method);
    let parts = method.guards.iter().map(|guard| guard.span).chain(method.body.iter().map(|statement| statement.span));
    let body: Vec<&str> = parts.flat_map(|span| sources.snippet(span).split_whitespace()).collect();
    if body.is_empty() { line + ".\n" } else { format!("{line}: {}\n", body.join(" ")) }
}

pub(crate) fn operator(operator: Operator) -> &'static str {
    match operator {
        Operator::Add | Operator::Identity => "+",
        Operator::Subtract | Operator::Negate => "-",
        Operator::Multiply => "*",
        Operator::Divide => "/",
        Operator::Quotient => "//",
        Operator::Remainder => "%",
        Operator::Min => "min",
        Operator::Max => "max",
        Operator::Round => "round",
    }
}

fn write(term: &Term, out: &mut String) {
    let spaced = |terms: &[Term], out: &mut String| {
        for (index, term) in terms.iter().enumerate() {
            out.extend((index > 0).then_some(' '));
            write(term, out);
        }
    };
    match &term.kind {
        TermKind::Local(name) if !name.contains(' ') => out.extend(["?", name]),
        TermKind::Local(_) | TermKind::Anonymous => out.push('?'),
        TermKind::String(text) if text.contains(' ') || text.starts_with('?') => out.extend(["|", text, "|"]),
        TermKind::Global(text) | TermKind::String(text) => out.push_str(text),
        TermKind::Null => out.push_str("null"),
        TermKind::Bool(value) => out.push_str(if *value { "True" } else { "False" }),
        TermKind::EmptyList => out.push_str("Empty"),
        TermKind::Int(value) => out.push_str(&value.to_string()),
        TermKind::Float(value) => write_float(*value, out),
        TermKind::Text(tokens) => {
            let word = |token: &Token| match token {
                Token::Word(word, _) => word.clone(),
                Token::Marker(marker) => format!("[{}]", marker.name()),
            };
            out.extend(["\"", &tokens.iter().map(word).collect::<Vec<_>>().join(" "), "\""]);
        }
        TermKind::Tuple(elements, tail) => {
            out.push('[');
            spaced(elements, out);
            if let Some(tail) = tail {
                out.push_str(" | ");
                write(tail, out);
            }
            out.push(']');
        }
        TermKind::Structure(features) => {
            out.push('{');
            for (name, value) in features {
                out.extend([" ", name, ":"]);
                write(value, out);
            }
            out.push_str(" }");
        }
        TermKind::Lambda(..) => out.push_str("anonymous"),
        TermKind::Formula(kind, operands) => {
            out.extend(["@(", operator(*kind), " "]);
            spaced(operands, out);
            out.push(')');
        }
    }
}
