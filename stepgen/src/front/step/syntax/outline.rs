//! Writes syntax trees and diagnostics in brief, for tests to compare.

use step_runtime::internal::Style;

use crate::common::diagnostic::Diagnostics;
use crate::common::text::Sources;
use crate::front::step::ast::{Annotation, Call, Item, Method, Statement, StatementKind, Term, TermKind, Token};

/// One line for each diagnostic: `line:column title`.
pub(crate) fn diagnostics(diagnostics: &Diagnostics, sources: &Sources) -> Vec<String> {
    let lines = diagnostics.iter().map(|diagnostic| match diagnostic.span {
        Some(span) => format!("{}:{} {}", sources.line(span), sources.column(span), diagnostic.title),
        None => diagnostic.title.clone(),
    });
    lines.collect()
}

pub(crate) fn item(item: &Item) -> String {
    match item {
        Item::Method(it) => method(it),
        Item::Initially(it) => format!("Initially {}", method(it)),
        Item::Declaration(it) => {
            format!("{}{:?} {}/{}", annotations(&it.annotations), it.kind, it.name.text, it.parameters.len())
        }
        Item::Hole(it) => format!("Hole({})", join(&it.heads, " ", |head| head.text.clone())),
        Item::Extern(it) => {
            let parameters = join(&it.parameters, " ", |parameter| {
                let type_term = parameter.type_term.as_ref().map(term).unwrap_or_default();
                format!("{type_term}:{}", parameter.name.as_deref().unwrap_or_default())
            });
            format!("extern {:?} {} {parameters}", it.kind, it.name.text)
        }
    }
}

pub(crate) fn body(statements: &[Statement]) -> String {
    join(statements, " ", |statement| match &statement.kind {
        StatementKind::Text(text) => tokens(text),
        StatementKind::Call(it) => call(it),
        StatementKind::Substitution(variable, stages) => {
            term(variable) + &join(stages, "", |stage| format!("/{}", join(stage, "+", term)))
        }
        StatementKind::Block(kind, branches) => format!("{kind:?}({})", join(branches, " | ", |branch| body(branch))),
        StatementKind::Case(subject, branches) => {
            let branches = join(branches, " | ", |(test, branch)| {
                format!("{}: {}", test.as_ref().map_or("else".into(), call), body(branch))
            });
            format!("Case({} {branches})", term(subject))
        }
        StatementKind::Cool(calls) => format!("Cool({calls})"),
        StatementKind::Hole(_) => "Hole".into(),
        StatementKind::Once => "Once".into(),
        StatementKind::Set(target, value) => format!("Set({} {})", term(target), term(value)),
        StatementKind::Add(value, global) => format!("Add({} {})", term(value), global.text),
        StatementKind::RemoveNext(pattern, global) => format!("RemoveNext({} {})", term(pattern), global.text),
        StatementKind::Now(updates) => format!("Now({})", terms(updates)),
    })
}

fn method(method: &Method) -> String {
    let arguments = join(&method.arguments, "", |argument| format!(" {}", term(argument)));
    let guards = join(&method.guards, "", |guard| format!(" if {}", call(guard)));
    let end = if method.body.is_empty() { ".".into() } else { format!(": {}", body(&method.body)) };
    format!("{}{}{arguments}{guards}{end}", annotations(&method.annotations), method.name.text)
}

fn annotations(annotations: &[Annotation]) -> String {
    join(annotations, "", |annotation| format!("[{}] ", terms(&annotation.terms)))
}

fn call(call: &Call) -> String {
    format!("[{}{}]", term(&call.task), join(&call.arguments, "", |argument| format!(" {}", term(argument))))
}

/// Globals have a `^`, floats a point, and strings that do not start with a letter have bars.
fn term(it: &Term) -> String {
    match &it.kind {
        TermKind::Local(name) => format!("?{name}"),
        TermKind::Anonymous => "?".into(),
        TermKind::Global(name) => format!("^{name}"),
        TermKind::Int(value) => value.to_string(),
        TermKind::Float(value) => format!("{value:?}"),
        TermKind::String(text) if text.starts_with(char::is_alphabetic) => text.clone(),
        TermKind::String(text) => format!("|{text}|"),
        TermKind::Text(text) => tokens(text),
        TermKind::Tuple(elements, None) => format!("[{}]", terms(elements)),
        TermKind::Tuple(elements, Some(tail)) => format!("[{} | {}]", terms(elements), term(tail)),
        TermKind::Structure(features) => {
            format!("{{{}}}", join(features, " ", |(name, value)| format!("{name}: {}", term(value))))
        }
        TermKind::Lambda(patterns, goals) => format!("Lambda({} : {})", terms(patterns), terms(goals)),
        TermKind::Formula(operator, operands) => format!("{operator:?}({})", terms(operands)),
        constant @ (TermKind::Null | TermKind::Bool(_) | TermKind::EmptyList) => format!("{constant:?}"),
    }
}

fn terms(all: &[Term]) -> String {
    join(all, " ", term)
}

fn tokens(tokens: &[Token]) -> String {
    let words = join(tokens, " ", |token| match token {
        Token::Word(text, style) if style.has(Style::BAR_STRING) => format!("|{text}|"),
        Token::Word(text, _) => text.clone(),
        Token::Marker(marker) => format!("[{}]", marker.name()),
    });
    format!("\"{words}\"")
}

fn join<T>(all: &[T], between: &str, show: impl Fn(&T) -> String) -> String {
    all.iter().map(show).collect::<Vec<_>>().join(between)
}
