//! `extern` declarations: the game's types, their members, and the predicates that it supplies.

use std::collections::{BTreeMap, BTreeSet};

use super::ast::{Expr, Kind};
use super::refusal::refusal;
use crate::common::diagnostic::{Outcome, nearest};
use crate::common::limits;
use crate::common::text::Span;
use crate::ir::{ExternKind, Type};

const TYPES: [(&str, Type); 8] = [
    ("object", Type::Any),
    ("number", Type::Any),
    ("symbol", Type::String),
    ("string", Type::Quoted),
    ("int", Type::Int),
    ("integer", Type::Int),
    ("float", Type::Float),
    ("bool", Type::Bool),
];

const FORMS: &str = "the forms are `extern type Unit`, `extern Unit.health : int`, `extern Unit.near(Unit) : bool`, \
    `extern Unit.flee()`, `extern Unit::Body`, `extern $player : Unit`, `extern $Map.width : int`, `extern new Point(float, float)`, \
    and `extern predicate`, `function`, `relation` or `effect` with a name and types";

/// A field, method, component, constructor or named entity. The game supplies it as a function, or as an effect if
/// it has no result.
pub(super) struct Member {
    /// The receiver, if there is one, then the arguments, then any result.
    pub types: Vec<Type>,
    pub has_result: bool,
    pub span: Span,
}

#[derive(Default)]
pub(super) struct Externs {
    pub types: BTreeSet<String>,
    /// By the way each is written: `Unit.health`, `Unit::Body`, `$player`, `$Map.width` or `new Point`.
    pub members: BTreeMap<String, Member>,
}

impl Externs {
    pub fn read_type(&self, written: &Expr) -> Outcome<Type> {
        let (Kind::Symbol(name) | Kind::Variable(name)) = &written.kind else {
            return refusal(written.span, "expected the name of a type", self.type_hint(""));
        };
        match TYPES.iter().find(|(known, _)| known == name) {
            Some((_, known)) => Ok(known.clone()),
            None => self.handle(name, written.span),
        }
    }

    fn handle(&self, name: &str, span: Span) -> Outcome<Type> {
        if self.types.contains(name) {
            Ok(Type::Handle(name.to_owned()))
        } else {
            refusal(span, format!("there is no type `{name}`"), self.type_hint(name))
        }
    }

    fn type_hint(&self, name: &str) -> String {
        let near = nearest(name, TYPES.iter().map(|(known, _)| *known).chain(self.types.iter().map(String::as_str)));
        near.map_or_else(|| "the types are object, symbol, string, int, float, number and bool, and any `struct` or `extern type` declared above".to_owned(), |near| format!("did you mean `{near}`?"))
    }

    fn read_types(&self, written: &[Expr], span: Span) -> Outcome<Vec<Type>> {
        if written.len() + 2 > limits::TYPED_ARGUMENTS {
            return refusal(
                span,
                format!("an extern can have at most {} parameters", limits::TYPED_ARGUMENTS - 2),
                "pass a value of an `extern type` in their place",
            );
        }
        written.iter().map(|written| self.read_type(written)).collect()
    }

    /// Takes in a declaration. One of a predicate is returned instead, as its name, kind and types.
    pub fn declare<'e>(
        &mut self,
        word: Option<&str>,
        declared: &'e Expr,
    ) -> Outcome<Option<(&'e str, ExternKind, Vec<Type>)>> {
        let unknown = || refusal(declared.span, "this is not an extern declaration", FORMS);
        let kind = match (word, &declared.kind) {
            (None, _) => return self.member(declared).map(|()| None),
            (Some("type"), Kind::Variable(name)) => {
                self.types.insert(name.clone());
                return Ok(None);
            }
            (Some("predicate"), _) => ExternKind::Predicate,
            (Some("function"), Kind::Call(_, types)) if !types.is_empty() => ExternKind::Function,
            (Some("relation"), _) => ExternKind::Relation,
            (Some("effect"), _) => ExternKind::Effect,
            _ => return unknown(),
        };
        let Some((name, types)) = declared.literal() else { return unknown() };
        Ok(Some((name, kind, self.read_types(types, declared.span)?)))
    }

    fn member(&mut self, declared: &Expr) -> Outcome<()> {
        let (subject, mut result) = match declared.literal() {
            Some((":", [subject, result])) => (subject, Some(self.read_type(result)?)),
            _ => (declared, None),
        };
        let (span, none) = (subject.span, &[][..]);
        let (name, receiver, arguments) = match &subject.kind {
            Kind::Entity(name) if result.is_some() => (format!("${name}"), None, none),
            Kind::New(name, arguments) if result.replace(self.handle(name, span)?).is_none() => {
                (format!("new {name}"), None, arguments.as_slice())
            }
            Kind::Component(owner, name) if result.replace(self.handle(name, span)?).is_none() => match &owner.kind {
                Kind::Variable(owner) => (format!("{owner}::{name}"), Some(self.handle(owner, span)?), none),
                _ => return refusal(span, "a component belongs to a type", FORMS),
            },
            Kind::Member(owner, name, arguments) if result.is_some() || arguments.is_some() => {
                match (&owner.kind, arguments.as_deref().unwrap_or(none)) {
                    (Kind::Variable(owner), arguments) => {
                        (format!("{owner}.{name}"), Some(self.handle(owner, span)?), arguments)
                    }
                    (Kind::Entity(owner), arguments) => (format!("${owner}.{name}"), None, arguments),
                    _ => return refusal(span, "a member belongs to a type", FORMS),
                }
            }
            _ => return refusal(declared.span, "this is not an extern declaration", FORMS),
        };
        let (has_result, arguments) = (result.is_some(), self.read_types(arguments, span)?);
        let member = Member { types: receiver.into_iter().chain(arguments).chain(result).collect(), has_result, span };
        match self.members.insert(name.clone(), member) {
            Some(_) => refusal(
                span,
                format!("`{name}` is declared twice"),
                "a member has one signature; give the other another name",
            ),
            None => Ok(()),
        }
    }
}
