//! What the program gives its globals, and what it wants of them.

use std::collections::{BTreeMap, HashSet};

use crate::common::text::{FileId, Span};
use crate::front::step::ast::{StatementKind, Term};
use crate::front::step::scope::{Meaning, Scope};
use crate::ir::Kind;
use crate::ir::builtins;

/// What a global is wanted for at one place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Called,
    /// `?x/Name`
    AfterSlash,
    /// `[now [Name ...]]`
    Updated,
    Value,
    /// `^Name` in running text.
    Printed,
    InHead,
    AddedTo,
}

type Uses = Vec<(Span, Use)>;

/// What the program's `set`s give one global, leaving out those that read it first.
#[derive(Clone, Copy)]
pub(super) enum Given {
    /// Values such as this one, none of which is a list or a queue.
    NoCollection(Span, Kind),
    Anything,
}

pub(super) struct Globals<'a> {
    pub given: BTreeMap<&'a str, Given>,
    /// The uses of each name that has no value. Those in a body from the command line are kept apart.
    pub missing: BTreeMap<(&'a str, Option<FileId>), Uses>,
    /// The unset names in the head of the method being walked, which in edition 2020 just keep it from matching.
    pub blocking: HashSet<&'a str>,
}

impl<'a> Globals<'a> {
    pub fn new(scope: &Scope<'a>) -> Self {
        let mut given: BTreeMap<_, _> = scope.host_globals.iter().map(|name| (&*name.text, Given::Anything)).collect();
        for method in scope.all_methods() {
            method.each_statement(&mut |statement| {
                let StatementKind::Set(target, value) = &statement.kind else { return };
                let Some(name) = target.global().filter(|name| !reads(value, name)) else { return };
                match Kind::of(value, scope) {
                    None | Some(Kind::List) => drop(given.insert(name, Given::Anything)),
                    Some(kind) => drop(given.entry(name).or_insert(Given::NoCollection(value.span, kind))),
                }
            });
        }
        Self { given, missing: BTreeMap::new(), blocking: HashSet::new() }
    }

    /// Takes these names as set, because another finding already explains why they are not.
    pub fn excuse(&mut self, names: impl Iterator<Item = &'a str>) {
        self.given.extend(names.map(|name| (name, Given::Anything)));
    }

    /// A value of the global and its kind, if none of its values is a collection.
    pub fn never_a_collection(&self, name: &str, scope: &Scope<'_>) -> Option<(Span, Kind)> {
        match (self.given.get(name)?, scope.meaning(name)) {
            (&Given::NoCollection(span, kind), Meaning::Nothing) => Some((span, kind)),
            _ => None,
        }
    }
}

fn reads(value: &Term, name: &str) -> bool {
    let mut found = false;
    value.walk(&mut |term| found |= term.global() == Some(name));
    found
}

pub(super) fn task_names<'s>(scope: &'s Scope<'_>) -> impl Iterator<Item = &'s str> {
    let own = scope.tasks.iter().filter(|task| !task.is_guess).map(|task| task.name.text.as_str());
    own.chain(builtins::ALL.iter().map(|builtin| builtin.name)).chain(["Mention"])
}

pub(super) fn value_names<'s>(scope: &'s Scope<'_>, globals: &'s Globals<'_>) -> impl Iterator<Item = &'s str> {
    let constants = ["true", "false", "null", "empty", "EmptyMaxQueue", "EmptyMinQueue"];
    globals.given.keys().copied().chain(constants).chain(task_names(scope))
}
