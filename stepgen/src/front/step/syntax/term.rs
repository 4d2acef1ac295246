//! The meaning of a piece of code as a term.

use std::collections::HashSet;

use super::lexer::{Bracket, Kind, Lexeme};
use super::parser::{check_argument_count, mistake};
use super::tree::{Group, Tree};
use crate::common::diagnostic::Outcome;
use crate::front::step::ast::{Call, Operator, Term, TermKind};

pub(super) fn term(tree: &Tree<'_>) -> Outcome<Term> {
    term_with(tree, &mut term)
}

pub(super) fn terms(trees: &[Tree<'_>]) -> Outcome<Vec<Term>> {
    trees.iter().map(term).collect()
}

/// A term whose tuple elements and feature values are read by `part`.
pub(super) fn term_with(tree: &Tree<'_>, part: &mut dyn FnMut(&Tree<'_>) -> Outcome<Term>) -> Outcome<Term> {
    let kind = match tree {
        Tree::Leaf(lexeme) => leaf(lexeme),
        Tree::Quotation(tokens, _) => TermKind::Text(tokens.clone()),
        Tree::Group(group) => match group.bracket {
            Bracket::Square | Bracket::Round => tuple(&group.items, part)?,
            Bracket::Curly => structure(&group.items, part)?,
            Bracket::Formula => return prefix_formula(group),
            Bracket::Lambda => lambda(group)?,
        },
    };
    Ok(Term { kind, span: tree.span() })
}

pub(super) fn call(group: &Group<'_>) -> Outcome<Call> {
    let Some((task, arguments)) = group.items.split_first() else {
        return Err(mistake(group.span, "these brackets name no task", "put a task's name in them, or remove them"));
    };
    check_argument_count(arguments.len(), group.span)?;
    let task = match task {
        Tree::Leaf(lexeme) if lexeme.kind != Kind::BarString => {
            let kind = match leaf(lexeme) {
                kind @ (TermKind::Local(_) | TermKind::Anonymous | TermKind::Global(_) | TermKind::Bool(_)) => kind,
                _ => TermKind::Global(lexeme.text.to_string()),
            };
            Term { kind, span: lexeme.span }
        }
        _ => term(task)?,
    };
    Ok(Call { task, arguments: terms(arguments)?, span: group.span })
}

/// The global that a word stands for in code, if any.
pub(crate) fn global_name(word: &str) -> Option<&str> {
    let name = word.strip_prefix('^').unwrap_or(word);
    (name.starts_with(char::is_uppercase) || matches!(word, "=" | "<" | ">" | "<=" | ">=")).then_some(name)
}

/// The value of a local's name or of a reserved word.
pub(crate) fn keyword_value(word: &str) -> Option<TermKind> {
    match word {
        "true" => Some(TermKind::Bool(true)),
        "false" => Some(TermKind::Bool(false)),
        "null" => Some(TermKind::Null),
        "empty" => Some(TermKind::EmptyList),
        "?" => Some(TermKind::Anonymous),
        _ => word.strip_prefix('?').map(|name| TermKind::Local(name.to_owned())),
    }
}

/// The int with the 32-bit pattern that `0x...` or `0b...` spells.
pub(crate) fn radix_value(word: &str) -> Option<TermKind> {
    let (digits, radix) = match word.split_at_checked(2)? {
        ("0x", digits) => (digits, 16),
        ("0b", digits) => (digits, 2),
        _ => return None,
    };
    let pattern = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?;
    Some(TermKind::Int(pattern.cast_signed()))
}

fn leaf(lexeme: &Lexeme<'_>) -> TermKind {
    let text = &*lexeme.text;
    let value = match lexeme.kind {
        Kind::Word => global_name(text).map(|name| TermKind::Global(name.to_owned())).or_else(|| keyword_value(text)),
        Kind::Number => {
            text.parse().map(TermKind::Int).or_else(|_| text.parse().map(TermKind::Float)).ok().or(radix_value(text))
        }
        _ => None,
    };
    value.unwrap_or_else(|| TermKind::String(text.to_owned()))
}

fn tuple(items: &[Tree<'_>], part: &mut dyn FnMut(&Tree<'_>) -> Outcome<Term>) -> Outcome<TermKind> {
    let (elements, tail) = match items {
        [elements @ .., bar, tail] if bar.is("|") && !elements.is_empty() => (elements, Some(tail)),
        _ => (items, None),
    };
    let elements = elements.iter().map(&mut *part).collect::<Outcome<_>>()?;
    Ok(TermKind::Tuple(elements, tail.map(part).transpose()?.map(Box::new)))
}

fn structure(items: &[Tree<'_>], part: &mut dyn FnMut(&Tree<'_>) -> Outcome<Term>) -> Outcome<TermKind> {
    let mut names = HashSet::new();
    let features = items.chunks(3).map(|feature| match feature {
        [Tree::Leaf(name), colon, value] if colon.is(":") => {
            if !names.insert(&name.text) {
                let title = format!("the feature `{}` is given twice", name.text);
                return Err(mistake(name.span, title, "remove one of them"));
            }
            Ok((name.text.to_string(), part(value)?))
        }
        _ => Err(mistake(
            feature[0].span(),
            "expected a feature's name, a colon and one value",
            "write `{name: value name: value}`, with no commas",
        )),
    });
    features.collect::<Outcome<_>>().map(TermKind::Structure)
}

fn lambda(group: &Group<'_>) -> Outcome<TermKind> {
    const FORM: &str = "write `!(lambda pattern ... : [Goal] ...)`";
    let parts = match group.items.split_first() {
        Some((keyword, parts)) if keyword.is("lambda") => parts,
        _ => {
            let error = mistake(group.span, "expected `lambda` after `!(`", FORM);
            return Err(error.hint("`!(` is two ordinary tokens only with `--edition 2023` or earlier").into());
        }
    };
    let Some(colon) = parts.iter().position(|part| part.is(":")) else {
        return Err(mistake(group.span, "this lambda has no colon", FORM));
    };
    check_argument_count(colon, group.span)?;
    Ok(TermKind::Lambda(terms(&parts[..colon])?, terms(&parts[colon + 1..])?))
}

/// `@(+ a b)`
fn prefix_formula(group: &Group<'_>) -> Outcome<Term> {
    let (operator, neutral) = match group.items.first().and_then(Tree::word) {
        Some("+") => (Operator::Add, Some(0)),
        Some("-") => (Operator::Subtract, Some(0)),
        Some("*") => (Operator::Multiply, Some(1)),
        Some("/") => (Operator::Divide, Some(1)),
        Some("min") => (Operator::Min, None),
        Some("max") => (Operator::Max, None),
        _ => {
            let span = group.items.first().map_or(group.span, Tree::span);
            let hint = "start with `+`, `-`, `*`, `/`, `min` or `max` and a space, as in `@(+ ?n 1)`";
            let old_form = (group.bracket == Bracket::Formula)
                .then_some("`@(` is two ordinary tokens only with `--edition 2023` or earlier");
            return Err(mistake(span, "expected an arithmetic operator", hint).hints(old_form).into());
        }
    };
    let operands = group.items[1..].iter().map(|operand| match operand {
        Tree::Group(inner) if matches!(inner.bracket, Bracket::Round | Bracket::Square) => prefix_formula(inner),
        _ => term(operand),
    });
    let mut operands = operands.collect::<Outcome<Vec<_>>>()?;
    let span = group.span;
    let kind = match (operands.len(), operator, neutral) {
        (0, _, Some(neutral)) => TermKind::Int(neutral),
        (0, _, None) => return Err(mistake(span, "there is nothing to compare", "give it at least one number")),
        (1, Operator::Subtract | Operator::Divide, Some(neutral)) => {
            operands.insert(0, Term { kind: TermKind::Int(neutral), span });
            TermKind::Formula(operator, operands)
        }
        (1, ..) => TermKind::Formula(Operator::Identity, operands),
        _ => TermKind::Formula(operator, operands),
    };
    Ok(Term { kind, span })
}
