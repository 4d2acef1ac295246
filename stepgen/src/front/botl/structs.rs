//! Structs and signatures. A struct is no value: it is spread over as many arguments as it has slots.

use std::collections::HashMap;

use super::ast::{Expr, Kind, Time};
use super::externs::Externs;
use super::refusal::refusal;
use crate::common::diagnostic::Outcome;
use crate::common::limits;
use crate::ir::Type;

#[derive(Clone)]
enum Place {
    One(Type),
    /// A struct's name and its number of slots.
    Struct(String, usize),
}

#[derive(Default)]
pub(super) struct Structs {
    slots: HashMap<String, usize>,
    /// By name and the number of arguments as written.
    signatures: HashMap<(String, usize), (Time, Vec<Place>)>,
}

/// Whether a call with this name and count computes a value, and so fills one slot.
type IsValue<'v> = &'v dyn Fn(&str, usize) -> bool;

impl Structs {
    pub fn declare(&mut self, declared: &Expr) -> Outcome<()> {
        match declared.literal() {
            Some((name, slots)) if (1..=limits::ARGUMENTS).contains(&slots.len()) => {
                self.slots.insert(name.to_owned(), slots.len());
                Ok(())
            }
            _ => refusal(
                declared.span,
                "a struct needs a name and its slots",
                "for example `struct order(verb, target)`",
            ),
        }
    }

    pub fn sign(&mut self, declared: &Expr, time: Time, externs: &Externs) -> Outcome<()> {
        let Some((name, types)) = declared.literal().filter(|(_, types)| types.len() <= limits::ARGUMENTS) else {
            return refusal(
                declared.span,
                "a signature needs a name and its types",
                "for example `signature plan(symbol, order)`",
            );
        };
        let place = |written: &Expr| match &written.kind {
            Kind::Symbol(name) if self.slots.contains_key(name) => Ok(Place::Struct(name.clone(), self.slots[name])),
            _ => externs.read_type(written).map(Place::One),
        };
        let places = types.iter().map(place).collect::<Outcome<_>>()?;
        self.signatures.insert((name.to_owned(), types.len()), (time, places));
        Ok(())
    }

    fn places(&self, name: &str, count: usize, time: Time) -> Option<&[Place]> {
        let found = (!self.signatures.is_empty()).then(|| self.signatures.get(&(name.to_owned(), count))).flatten();
        found.filter(|(declared, _)| *declared <= time).map(|(_, places)| places.as_slice())
    }

    /// How many arguments a literal has once it is spread.
    pub fn width(&self, name: &str, count: usize, time: Time) -> usize {
        let width = |place: &Place| if let Place::Struct(_, slots) = place { *slots } else { 1 };
        self.places(name, count, time).map_or(count, |places| places.iter().map(width).sum())
    }

    /// The type of each argument of a predicate, as far as a signature says.
    pub fn types(&self, name: &str, arity: usize) -> Vec<Type> {
        let types = |place: &Place| match place {
            Place::One(declared) => vec![declared.clone()],
            Place::Struct(_, slots) => vec![Type::Any; *slots],
        };
        let count = (0..=arity).rfind(|&count| self.width(name, count, Time::MAX) == arity);
        let places = count.and_then(|count| self.places(name, count, Time::MAX));
        places.map_or_else(|| vec![Type::Any; arity], |places| places.iter().flat_map(types).collect())
    }

    pub fn spread(&self, name: &str, arguments: &[Expr], time: Time, is_value: IsValue<'_>) -> Outcome<Vec<Expr>> {
        let Some(places) = self.places(name, arguments.len(), time) else { return Ok(arguments.to_vec()) };
        let mut spread = Vec::new();
        for (argument, place) in arguments.iter().zip(places) {
            let Place::Struct(name, slots) = place else {
                spread.push(argument.clone());
                continue;
            };
            let end = spread.len() + slots;
            match &argument.kind {
                // No variable of the source can have such a name.
                Kind::Variable(variable) => {
                    spread.extend((0..*slots).map(|slot| argument.with(Kind::Variable(format!("{variable} {slot}")))))
                }
                Kind::Anonymous => spread.resize(end, argument.clone()),
                Kind::Call(called, parts) if called == name && parts.len() == *slots => spread.extend_from_slice(parts),
                _ => flatten(argument, is_value, &mut spread),
            }
            if spread.len() > end {
                let title = format!("this has {} parts, but a `{name}` has {slots} slots", spread.len() + slots - end);
                return refusal(argument.span, title, "each name and each argument takes a slot; give the struct more");
            }
            spread.resize(end, argument.with(Kind::Padding));
        }
        Ok(spread)
    }
}

/// Adds a name and then its arguments, in prefix order.
fn flatten(expr: &Expr, is_value: IsValue<'_>, parts: &mut Vec<Expr>) {
    match &expr.kind {
        Kind::Call(name, arguments) if !is_value(name, arguments.len()) => {
            parts.push(expr.with(Kind::Symbol(name.clone())));
            arguments.iter().for_each(|argument| flatten(argument, is_value, parts));
        }
        _ => parts.push(expr.clone()),
    }
}
