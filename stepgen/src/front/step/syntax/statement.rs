//! The meaning of square brackets in a body.

use step_runtime::internal::Marker;

use super::formula::infix_expression;
use super::parser::mistake;
use super::term::{call, global_name, term, terms};
use super::tree::{Group, Tree};
use crate::common::diagnostic::Outcome;
use crate::common::options::Edition;
use crate::common::text::Span;
use crate::front::step::ast::{BlockKind, Name, Operator, StatementKind, Term, TermKind};

pub(super) enum Form {
    Marker(Marker),
    Statement(StatementKind),
    Opener(BlockKind),
    /// `[case subject]`
    Case(Term),
    Divider(Divider),
}

/// What ends a branch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Divider {
    /// `[or]` or `[then]`
    Or,
    Else,
    End,
}

pub(super) fn form(group: &Group<'_>, edition: Edition) -> Outcome<Form> {
    let span = group.span;
    let (keyword, rest) = match group.items.split_first() {
        Some((first, rest)) => (first.word().unwrap_or_default(), rest),
        None => ("", &[][..]),
    };
    if rest.is_empty()
        && let Some(form) = lone_keyword(keyword, edition)
    {
        return Ok(form);
    }
    Ok(Form::Statement(match (keyword, rest) {
        ("case", [subject]) => return Ok(Form::Case(term(subject)?)),
        ("case", _) => return Err(mistake(span, "`case` takes one value", "write `[case ?x] Test : ... [end]`")),
        ("cool", _) => cooldown(rest, span)?,
        ("set", _) => assignment(rest, span)?,
        ("now", [_, equals, ..]) if equals.is("=") => assignment(rest, span)?,
        ("now", []) => return Err(mistake(span, "`now` has nothing to do", "write `[now [Fluent value ...]]`")),
        ("now", _) => StatementKind::Now(terms(rest)?),
        ("inc", _) => adjustment(keyword, Operator::Add, rest, span)?,
        ("dec", _) => adjustment(keyword, Operator::Subtract, rest, span)?,
        ("add", [value, target]) => StatementKind::Add(term(value)?, global(keyword, target)?),
        ("removeNext", [pattern, target]) => StatementKind::RemoveNext(term(pattern)?, global(keyword, target)?),
        ("add" | "removeNext", _) => {
            let title = format!("`{keyword}` takes one value and one global");
            return Err(mistake(span, title, format!("write `[{keyword} ?item Global]`")));
        }
        _ => StatementKind::Call(call(group)?),
    }))
}

fn lone_keyword(word: &str, edition: Edition) -> Option<Form> {
    Some(match word {
        "end" => Form::Divider(Divider::End),
        "or" | "then" => Form::Divider(Divider::Or),
        "else" => Form::Divider(Divider::Else),
        "firstOf" => Form::Opener(BlockKind::FirstOf),
        "randomly" => Form::Opener(BlockKind::Randomly),
        "sequence" => Form::Opener(BlockKind::Sequence),
        "cycle" if edition >= Edition::E2027 => Form::Opener(BlockKind::Cycle),
        "shuffle" if edition >= Edition::E2027 => Form::Opener(BlockKind::Shuffle),
        "once" => Form::Statement(StatementKind::Once),
        _ => Form::Marker(Marker::named(word).filter(|marker| Marker::FIRST.contains(marker))?),
    })
}

fn cooldown(arguments: &[Tree<'_>], span: Span) -> Outcome<StatementKind> {
    match terms(arguments)?[..] {
        [] => Ok(StatementKind::Cool(1)),
        [Term { kind: TermKind::Int(calls), .. }] => Ok(StatementKind::Cool(calls)),
        _ => Err(mistake(span, "`cool` takes one whole number", "write the number itself, as in `[cool 3]`")),
    }
}

fn assignment(arguments: &[Tree<'_>], span: Span) -> Outcome<StatementKind> {
    const FORM: &str = "write `[set Global = value]` or `[set ?local = value]`";
    let (target, value) = match arguments {
        [target, equals, expression @ ..] if equals.is("=") => (target, infix_expression(expression, span)?),
        [target, value] => (target, term(value)?),
        _ => return Err(mistake(span, "expected a variable, `=` and a value", FORM)),
    };
    if !target.word().is_some_and(|word| word.starts_with('?') || assignable_global(word).is_some()) {
        return Err(mistake(target.span(), "only a variable can be set", FORM));
    }
    Ok(StatementKind::Set(term(target)?, value))
}

/// `inc` or `dec`, as the `set` that it stands for.
fn adjustment(keyword: &str, operator: Operator, arguments: &[Tree<'_>], span: Span) -> Outcome<StatementKind> {
    let Some((target, amount)) = arguments.split_first() else {
        let hint = format!("write `[{keyword} Global]` or `[{keyword} Global amount]`");
        return Err(mistake(span, format!("`{keyword}` needs a global"), hint));
    };
    let name = global(keyword, target)?;
    let target = Term { kind: TermKind::Global(name.text), span: name.span };
    let amount = match amount {
        [] => Term { kind: TermKind::Int(1), span },
        _ => infix_expression(amount, span)?,
    };
    Ok(StatementKind::Set(target.clone(), Term { kind: TermKind::Formula(operator, vec![target, amount]), span }))
}

fn global(keyword: &str, tree: &Tree<'_>) -> Outcome<Name> {
    let name = tree.word().and_then(assignable_global).ok_or_else(|| {
        let hint = "a global's name starts with a capital; a local never changes once it has a value";
        mistake(tree.span(), format!("`{keyword}` can only change a global"), hint)
    })?;
    Ok(Name { text: name.to_owned(), span: tree.span() })
}

/// Comparisons are globals too, but `[set = 1]` is surely a slip.
fn assignable_global(word: &str) -> Option<&str> {
    global_name(word).filter(|name| name.starts_with(char::is_uppercase))
}
