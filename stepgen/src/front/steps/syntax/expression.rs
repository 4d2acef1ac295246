//! Reads expressions, by precedence climbing.

use super::cursor::{Cursor, is_reserved};
use super::error::syntax_error;
use super::lexer::{Kind, Token};
use crate::common::diagnostic::Outcome;
use crate::common::limits;
use crate::ir::building::ast::{Expression, Link, Operator, Prefix};

const LOOSEST: u8 = 1;
const COMPARISON: u8 = 4;

/// Each phrase comes before any that it starts with.
const INFIX: &[(&str, u8, Operator)] = &[
    ("or", LOOSEST, Operator::Or),
    ("and", 2, Operator::And),
    ("equals", 3, Operator::Equals),
    ("is equal to", 3, Operator::Equals),
    ("is not equal to", 3, Operator::Differs),
    ("is less than or equal to", COMPARISON, Operator::IsAtMost),
    ("is less than", COMPARISON, Operator::IsLess),
    ("is greater than or equal to", COMPARISON, Operator::IsAtLeast),
    ("is greater than", COMPARISON, Operator::IsGreater),
    ("is in", COMPARISON, Operator::IsIn),
    ("contains", COMPARISON, Operator::Contains),
    ("starts with", COMPARISON, Operator::StartsWith),
    ("ends with", COMPARISON, Operator::EndsWith),
    ("+", 5, Operator::Add),
    ("-", 5, Operator::Subtract),
    ("added to", 5, Operator::Join),
    ("split by", 5, Operator::Split),
    ("*", 6, Operator::Multiply),
    ("/", 6, Operator::Divide),
    ("%", 6, Operator::Modulo),
    ("modulo", 6, Operator::Modulo),
];

const PREFIX: [(&str, Prefix); 4] =
    [("not", Prefix::Not), ("-", Prefix::Negate), ("length of", Prefix::LengthOf), ("type of", Prefix::TypeOf)];

const CLOSE_BRACKET: &str = "separate items with commas and end with `]`; only parentheses can span several lines";

fn chain(first: Expression, links: Vec<Link>) -> Expression {
    if links.is_empty() { first } else { Expression::Chain(Box::new(first), links) }
}

impl Cursor<'_> {
    pub fn expression(&mut self) -> Outcome<Expression> {
        self.infix(LOOSEST)
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Outcome<Expression>) -> Outcome<Expression> {
        if self.depth == limits::NESTING {
            let title = format!("this expression nests more than {} deep", limits::NESTING);
            return Err(syntax_error(self.span(), title, "work out the inner part first, and `set` a variable to it"));
        }
        self.depth += 1;
        let expression = parse(self);
        self.depth -= 1;
        expression
    }

    fn infix(&mut self, loosest: u8) -> Outcome<Expression> {
        self.nested(|this| {
            let (first, mut links, mut tightest) = (this.prefixed()?, Vec::new(), u8::MAX);
            loop {
                let fits = |(phrase, level, _): &&(&str, u8, Operator)| {
                    (loosest..=tightest).contains(level) && this.sees(phrase)
                };
                if let Some(&(phrase, level, operator)) = INFIX.iter().find(fits) {
                    this.eat(phrase);
                    links.push(Link::Operate(operator, this.infix(level + 1)?));
                    tightest = level;
                } else if (loosest..=tightest).contains(&COMPARISON) && this.eat("is a") {
                    links.push(Link::IsA(this.kind()?));
                    tightest = COMPARISON;
                } else {
                    return Ok(chain(first, links));
                }
            }
        })
    }

    fn prefixed(&mut self) -> Outcome<Expression> {
        if self.negative_number().is_none()
            && let Some((_, prefix)) = PREFIX.into_iter().find(|(phrase, _)| self.eat(phrase))
        {
            return Ok(Expression::Prefix(prefix, Box::new(self.nested(Self::prefixed)?)));
        }
        if self.eat("character at") {
            let position = Box::new(self.primary()?);
            self.expect("of", "put a position that is worked out in parentheses: `character at (n + 1) of word`")?;
            return Ok(Expression::CharacterAt { position, text: Box::new(self.nested(Self::prefixed)?) });
        }
        self.postfixed()
    }

    fn postfixed(&mut self) -> Outcome<Expression> {
        let (first, mut links) = (self.primary()?, Vec::new());
        loop {
            links.push(if self.eat("[") {
                Link::Operate(Operator::Index, self.closed_by("]")?)
            } else if self.eat("as decimal (") {
                Link::Operate(Operator::Decimal, self.closed_by(")")?)
            } else if self.eat("as") {
                Link::As(self.kind()?)
            } else {
                return Ok(chain(first, links));
            });
        }
    }

    pub fn closed_by(&mut self, bracket: &str) -> Outcome<Expression> {
        let inner = self.expression()?;
        self.expect(bracket, "close each bracket that is opened, and put an operator between values")?;
        Ok(inner)
    }

    /// A minus that touches a number belongs to it, so `-5 as text` converts -5.
    fn negative_number(&self) -> Option<f64> {
        match self.rest {
            [minus @ Token { spelling: "-", .. }, Token { kind: Kind::Number(number), span, .. }, ..] => {
                (minus.span.end == span.start).then_some(-number)
            }
            _ => None,
        }
    }

    fn primary(&mut self) -> Outcome<Expression> {
        if let Some(number) = self.negative_number() {
            self.advance(2);
            return Ok(Expression::Number(number));
        }
        if self.eat("(") {
            return self.closed_by(")");
        }
        if self.eat("[") {
            return self.collection();
        }
        let literal = match self.rest.first().map(|token| (&token.kind, token.spelling)) {
            Some((Kind::Number(number), _)) => Expression::Number(*number),
            Some((Kind::Text(text), _)) => Expression::Text(text.clone()),
            Some((_, "true")) => Expression::Boolean(true),
            Some((_, "false")) => Expression::Boolean(false),
            Some((_, "nothing")) => Expression::Nothing,
            Some((Kind::Word, word)) if !is_reserved(word) => return self.name().map(Expression::Name),
            Some((_, "call")) => {
                return Err(self.unexpected("a value", "call the step first, ending with `storing result in` a name"));
            }
            Some((Kind::Word, _)) => return Err(self.unexpected("a value", "a reserved word cannot be a variable")),
            _ => return Err(self.unexpected("a value", "write a number, a text in quotes, a list or a variable")),
        };
        self.advance(1);
        Ok(literal)
    }

    /// What follows the `[` of a list or a table.
    fn collection(&mut self) -> Outcome<Expression> {
        if self.eat(": ]") {
            return Ok(Expression::Table(Vec::new()));
        }
        let (mut parts, mut is_table) = (Vec::new(), false);
        while !self.eat("]") {
            parts.push(self.expression()?);
            is_table |= parts.len() == 1 && self.sees(":");
            if is_table {
                self.expect(":", "each entry of a table is written `key: value`")?;
                parts.push(self.expression()?);
            }
            if !self.eat(",") {
                self.expect("]", CLOSE_BRACKET)?;
                break;
            }
        }
        Ok(if is_table { Expression::Table(parts) } else { Expression::List(parts) })
    }
}
