//! Writes expressions. Rust evaluates operands from left to right, as Steps does.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::names::kind;
use super::writer::Writer;
use crate::ir::building::ast::{Expression, Link, Operator, Prefix};

/// Past these sizes an expression becomes a series of statements, so that nothing after this pass has to go deep.
const NESTED_OPERATIONS: usize = 3;
pub(super) const LISTED_VALUES: usize = 16;

enum Code {
    /// A `Value`.
    Owned(TokenStream),
    /// A `&Value`.
    Borrowed(TokenStream),
}

impl Code {
    fn owned(self) -> TokenStream {
        match self {
            Self::Owned(code) => code,
            Self::Borrowed(code) => quote!(Value::clone(#code)),
        }
    }

    fn borrowed(self) -> TokenStream {
        match self {
            Self::Owned(code) => quote!(&#code),
            Self::Borrowed(code) => code,
        }
    }
}

pub(super) fn is_join(link: &Link) -> bool {
    matches!(link, Link::Operate(Operator::Join, _))
}

fn constant(expression: &Expression) -> Option<TokenStream> {
    Some(match expression {
        Expression::Nothing => quote!(Value::Nothing),
        Expression::Boolean(truth) => quote!(Value::Boolean(#truth)),
        Expression::Number(number) => {
            let (sign, size) = (number.is_sign_negative().then(|| quote!(-)), Literal::f64_unsuffixed(number.abs()));
            quote!(Value::Number(#sign #size))
        }
        Expression::Text(text) => quote!(Value::Literal(&#text)),
        _ => return None,
    })
}

/// The runtime's function for an operator, and whether it can fail.
fn function(operator: Operator) -> (&'static str, bool) {
    match operator {
        Operator::Or => ("or", false),
        Operator::And => ("and", false),
        Operator::Equals => ("equals", false),
        Operator::Differs => ("differs", false),
        Operator::IsLess => ("is_less", true),
        Operator::IsAtMost => ("is_at_most", true),
        Operator::IsGreater => ("is_greater", true),
        Operator::IsAtLeast => ("is_at_least", true),
        Operator::IsIn => ("is_in", true),
        Operator::Contains => ("contains", true),
        Operator::StartsWith => ("starts_with", true),
        Operator::EndsWith => ("ends_with", true),
        Operator::Add => ("add", true),
        Operator::Subtract => ("subtract", true),
        Operator::Join => ("join", true),
        Operator::Split => ("split", true),
        Operator::Multiply => ("multiply", true),
        Operator::Divide => ("divide", true),
        Operator::Modulo => ("modulo", true),
        Operator::Index => ("index", true),
        Operator::Decimal => ("decimal", true),
    }
}

impl Writer<'_, '_> {
    /// A `Value`.
    pub(super) fn owned(&mut self, expression: &Expression) -> TokenStream {
        self.expression(expression).owned()
    }

    /// A `&Value`.
    pub(super) fn borrowed(&mut self, expression: &Expression) -> TokenStream {
        self.expression(expression).borrowed()
    }

    /// A `bool`.
    pub(super) fn condition(&mut self, expression: &Expression) -> TokenStream {
        let value = self.borrowed(expression);
        quote!(Value::is_true(#value))
    }

    fn expression(&mut self, expression: &Expression) -> Code {
        self.parts += 1;
        Code::Owned(match expression {
            Expression::Name(name) if self.scopes.is_input(&name.text) => quote!(run.input()?),
            Expression::Name(name) => return Code::Borrowed(self.read(&name.text)),
            Expression::List(items) => {
                let items = self.values(items);
                quote!(rt::list(#items)?)
            }
            Expression::Table(parts) => {
                let parts = self.values(parts);
                quote!(rt::table(#parts)?)
            }
            Expression::Prefix(prefix, operand) => {
                let operand = self.borrowed(operand);
                match prefix {
                    Prefix::Not => quote!(rt::not(#operand)),
                    Prefix::Negate => quote!(rt::negate(#operand)?),
                    Prefix::LengthOf => quote!(rt::length_of(#operand)?),
                    Prefix::TypeOf => quote!(rt::type_of(#operand)),
                }
            }
            Expression::CharacterAt { position, text } => {
                let (position, text) = (self.borrowed(position), self.borrowed(text));
                quote!(rt::character_at(#position, #text)?)
            }
            Expression::Chain(first, links) => self.chain(first, links),
            literal => constant(literal).unwrap_or_default(),
        })
    }

    /// A `Vec<Value>`.
    fn values(&mut self, items: &[Expression]) -> TokenStream {
        if items.len() <= LISTED_VALUES {
            let items = items.iter().map(|item| self.owned(item));
            return quote!(Vec::from([#(#items),*]));
        }
        if let Some(constants) = items.iter().map(constant).collect::<Option<Vec<_>>>() {
            return quote!({ const ITEMS: &[Value] = &[#(#constants),*]; ITEMS.to_vec() });
        }
        let items = items.iter().map(|item| self.owned(item));
        quote!({ let mut items = Vec::new(); #(items.push(#items);)* items })
    }

    fn chain(&mut self, first: &Expression, links: &[Link]) -> TokenStream {
        let runs = links.chunk_by(|a, b| is_join(a) && is_join(b));
        let operations: Vec<_> = runs.flat_map(|run| run.chunks(LISTED_VALUES)).collect();
        let first = self.expression(first);
        if operations.len() <= NESTED_OPERATIONS {
            return operations
                .iter()
                .fold(first, |left, links| Code::Owned(self.operation(&left.borrowed(), links)))
                .owned();
        }
        let (first, operations) =
            (first.owned(), operations.iter().map(|links| self.operation(&quote!(&so_far), links)));
        quote!({ let mut so_far = #first; #(so_far = #operations;)* so_far })
    }

    /// `links` is one link, or a run of `added to`.
    fn operation(&mut self, left: &TokenStream, links: &[Link]) -> TokenStream {
        self.parts += 1;
        match links {
            [Link::IsA(wanted)] => {
                let kind = kind(*wanted);
                quote!(rt::is_a(#left, #kind))
            }
            [Link::As(wanted)] => {
                let kind = kind(*wanted);
                quote!(rt::convert(#left, #kind)?)
            }
            [Link::Operate(operator, right)] if *operator != Operator::Join => {
                let ((name, can_fail), right) = (function(*operator), self.borrowed(right));
                let (name, check) = (format_ident!("{name}"), can_fail.then(|| quote!(?)));
                quote!(rt::#name(#left, #right) #check)
            }
            _ => {
                let parts = self.operands(links);
                quote!(rt::join(&[#left, #(#parts),*])?)
            }
        }
    }

    /// A `&Value` for the right side of each link.
    pub(super) fn operands(&mut self, links: &[Link]) -> Vec<TokenStream> {
        let rights =
            links.iter().filter_map(|link| if let Link::Operate(_, right) = link { Some(right) } else { None });
        rights.map(|right| self.borrowed(right)).collect()
    }
}
