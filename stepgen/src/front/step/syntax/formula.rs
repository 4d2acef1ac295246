//! Infix arithmetic, on the right of an assignment.

use super::lexer::{Bracket, Kind};
use super::parser::mistake;
use super::term::term;
use super::tree::Tree;
use crate::common::diagnostic::Diagnostic;
use crate::common::diagnostic::Outcome;
use crate::common::limits;
use crate::common::text::Span;
use crate::front::step::ast::{Operator, Term, TermKind};

/// The right side of an assignment. `whole` is blamed if there is none.
pub(super) fn infix_expression(trees: &[Tree<'_>], whole: Span) -> Outcome<Term> {
    match trees {
        [only] if !is_calculation(trees) => term(only),
        _ => Ok(Infix::read(trees, whole)?.term),
    }
}

/// Whether operands and operators alternate, with at least one operator. This tells `(a + b)` from the tuple `(a b)`.
fn is_calculation(mut trees: &[Tree<'_>]) -> bool {
    if let [only] = trees {
        return only.group(Bracket::Round).is_some_and(|group| is_calculation(&group.items));
    }
    loop {
        while prefix_operator(trees).is_some() {
            trees = &trees[1..];
        }
        let [_, rest @ ..] = trees else { return false };
        match binary_operator(rest) {
            Some((_, length)) => trees = &rest[length..],
            None => return rest.is_empty(),
        }
    }
}

/// With nothing after it, `round` or `-` is an ordinary string.
fn prefix_operator(trees: &[Tree<'_>]) -> Option<Operator> {
    let [first, _, ..] = trees else { return None };
    match first.word()? {
        "-" => Some(Operator::Negate),
        "round" => Some(Operator::Round),
        _ => None,
    }
}

/// The operator at the front, and how many trees spell it.
fn binary_operator(trees: &[Tree<'_>]) -> Option<(Operator, usize)> {
    match trees.first()?.word()? {
        "+" => Some((Operator::Add, 1)),
        "-" => Some((Operator::Subtract, 1)),
        "*" => Some((Operator::Multiply, 1)),
        "%" => Some((Operator::Remainder, 1)),
        "/" if trees.get(1).is_some_and(|second| second.is("/")) => Some((Operator::Quotient, 2)),
        "/" => Some((Operator::Divide, 1)),
        _ => None,
    }
}

/// An expression, and how many operators stand above its deepest operand.
struct Measured {
    term: Term,
    height: usize,
}

impl Measured {
    fn formula(operator: Operator, operands: Vec<Term>, height: usize, span: Span) -> Outcome<Self> {
        if height > limits::NESTING {
            let title = format!("this expression nests more than {} operators deep", limits::NESTING);
            return Err(mistake(span, title, "work part of it out first, with a `[set ?part = ...]` of its own"));
        }
        Ok(Self { term: Term { kind: TermKind::Formula(operator, operands), span }, height })
    }

    /// Folding left to right means that a repeated operator only adds an operand.
    fn join(self, operator: Operator, right: Self) -> Outcome<Self> {
        let span = self.term.span.to(right.term.span);
        match self.term.kind {
            TermKind::Formula(same, mut operands) if same == operator => {
                operands.push(right.term);
                Self::formula(operator, operands, self.height.max(right.height + 1), span)
            }
            _ => Self::formula(operator, vec![self.term, right.term], self.height.max(right.height) + 1, span),
        }
    }
}

struct Infix<'t, 'a> {
    rest: &'t [Tree<'a>],
    whole: Span,
}

impl<'t, 'a> Infix<'t, 'a> {
    fn read(trees: &'t [Tree<'a>], whole: Span) -> Outcome<Measured> {
        let mut infix = Self { rest: trees, whole };
        let sum = infix.chain(&[Operator::Add, Operator::Subtract], Self::product)?;
        infix.rest.first().map_or(Ok(sum), |extra| Err(missing_operator(extra)))
    }

    fn product(&mut self) -> Outcome<Measured> {
        self.chain(&[Operator::Multiply, Operator::Divide, Operator::Quotient, Operator::Remainder], Self::operand)
    }

    fn chain(&mut self, operators: &[Operator], part: fn(&mut Self) -> Outcome<Measured>) -> Outcome<Measured> {
        let mut left = part(self)?;
        while let Some((operator, length)) = binary_operator(self.rest)
            && operators.contains(&operator)
        {
            self.rest = &self.rest[length..];
            left = left.join(operator, part(self)?)?;
        }
        Ok(left)
    }

    fn operand(&mut self) -> Outcome<Measured> {
        let mut prefixes = Vec::new();
        while let Some(operator) = prefix_operator(self.rest) {
            prefixes.push((operator, self.rest[0].span()));
            self.rest = &self.rest[1..];
        }
        let [first, rest @ ..] = self.rest else {
            return Err(mistake(self.whole, "a value is missing at the end", "add a number or a variable"));
        };
        if binary_operator(self.rest).is_some() {
            return Err(mistake(first.span(), "expected a value, found an operator", "add a number or a variable"));
        }
        self.rest = rest;
        let innermost = match first.group(Bracket::Round) {
            Some(group) => Self::read(&group.items, group.span)?,
            None => Measured { term: term(first)?, height: 0 },
        };
        prefixes.into_iter().try_rfold(innermost, |operand, (operator, span)| {
            Measured::formula(operator, vec![operand.term], operand.height + 1, span.to(first.span()))
        })
    }
}

fn missing_operator(extra: &Tree<'_>) -> Box<Diagnostic> {
    let hint = match extra {
        Tree::Leaf(number) if number.kind == Kind::Number && number.text.starts_with(['+', '-']) => {
            let (sign, digits) = number.text.split_at(1);
            format!("a sign that touches a digit is part of the number; write `{sign} {digits}`")
        }
        _ => "the operators are `+ - * / // %`; put several values in brackets, or several words in quotes".to_owned(),
    };
    mistake(extra.span(), "expected an arithmetic operator", hint)
}
