//! How the `.step` files use each task, as far as tables and folders need to know.

use std::collections::HashSet;
use std::path::PathBuf;

use crate::common::text::FileId;
use crate::front::step::ast::{
    Annotation, Call, Declaration, Item, Method, Name, Statement, StatementKind, Term, TermKind,
};

/// A piece of the program. What tables and folders add depends on all the `.step` files, so they wait.
pub(super) enum Part {
    Item(Item),
    Table(FileId),
    /// A `folder_structure`, and the folder of the file that declares it.
    Folders(Declaration, PathBuf),
}

#[derive(Default)]
pub(super) struct Usage<'a> {
    /// Each task with each number of arguments that a head, declaration or bracketed call gives it.
    counts: HashSet<(&'a str, usize)>,
    random: HashSet<&'a str>,
}

impl<'a> Usage<'a> {
    pub fn of(parts: &'a [Part]) -> Self {
        let mut usage = Self::default();
        for part in parts {
            match part {
                Part::Item(Item::Method(method) | Item::Initially(method)) => usage.method(method),
                Part::Item(Item::Declaration(declaration)) | Part::Folders(declaration, _) => {
                    let Declaration { name, parameters, annotations, .. } = declaration;
                    usage.definition(name, parameters.len(), annotations);
                }
                Part::Item(Item::Extern(_) | Item::Hole(_)) | Part::Table(_) => {}
            }
        }
        usage
    }

    pub fn has(&self, task: &str, count: usize) -> bool {
        self.counts.contains(&(task, count))
    }

    pub fn is_random(&self, task: &str) -> bool {
        self.random.contains(task)
    }

    fn definition(&mut self, name: &'a Name, count: usize, annotations: &[Annotation]) {
        self.counts.insert((&name.text, count));
        let shuffles = |annotation: &Annotation| match &annotation.terms[..] {
            [Term { kind: TermKind::String(word), .. }] => word == "randomly" || word == "randomized",
            _ => false,
        };
        if annotations.iter().any(shuffles) {
            self.random.insert(&name.text);
        }
    }

    fn method(&mut self, method: &'a Method) {
        self.definition(&method.name, method.arguments.len(), &method.annotations);
        self.terms(&method.arguments);
        method.guards.iter().for_each(|guard| self.call(guard, 0));
        self.body(&method.body);
    }

    fn body(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            match &statement.kind {
                StatementKind::Call(call) => self.call(call, 0),
                StatementKind::Block(_, branches) => branches.iter().for_each(|branch| self.body(branch)),
                StatementKind::Case(_, branches) => {
                    for (test, branch) in branches {
                        test.iter().for_each(|test| self.call(test, 1));
                        self.body(branch);
                    }
                }
                StatementKind::Set(_, value) | StatementKind::Add(value, _) => self.term(value),
                StatementKind::Now(updates) => self.terms(updates),
                _ => {}
            }
        }
    }

    /// `unwritten` counts the subject that a `[case]` passes to its tests.
    fn call(&mut self, call: &'a Call, unwritten: usize) {
        if let TermKind::Global(task) = &call.task.kind {
            self.counts.insert((task, call.arguments.len() + unwritten));
        }
        self.terms(&call.arguments);
    }

    fn terms(&mut self, terms: &'a [Term]) {
        terms.iter().for_each(|term| self.term(term));
    }

    /// A tuple that starts with a global may be a goal.
    fn term(&mut self, term: &'a Term) {
        match &term.kind {
            TermKind::Tuple(elements, tail) => {
                if let ([Term { kind: TermKind::Global(task), .. }, arguments @ ..], None) = (&elements[..], tail) {
                    self.counts.insert((task, arguments.len()));
                }
                self.terms(elements);
            }
            TermKind::Structure(features) => features.iter().for_each(|(_, value)| self.term(value)),
            TermKind::Lambda(_, goals) => self.terms(goals),
            _ => {}
        }
    }
}
