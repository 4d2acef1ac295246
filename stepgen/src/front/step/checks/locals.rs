//! Which variables of a method may have a value by now.

use std::collections::BTreeMap;

use crate::front::step::ast::{Term, TermKind};

/// The variables that the walk has passed. Any other is sure to be unbound.
#[derive(Default)]
pub(super) struct Locals<'a> {
    /// The step in which each first occurred. A step is a head argument, a guard or a statement.
    pub seen: BTreeMap<&'a str, usize>,
    step: usize,
    /// Whether the code being walked runs later, when any variable may have a value.
    pub is_deferred: bool,
}

impl<'a> Locals<'a> {
    pub fn start_method(&mut self) {
        self.seen.clear();
    }

    pub fn start_step(&mut self) {
        self.step += 1;
    }

    pub fn note(&mut self, name: &'a str) {
        self.seen.entry(name).or_insert(self.step);
    }

    pub fn note_all(&mut self, term: &'a Term) {
        term.walk(&mut |part| {
            if let TermKind::Local(name) = &part.kind {
                self.note(name);
            }
        });
    }

    pub fn has(&self, name: &str) -> bool {
        self.seen.contains_key(name)
    }

    pub fn is_unbound(&self, term: &Term) -> bool {
        !self.is_deferred
            && match &term.kind {
                TermKind::Local(name) => !self.has(name),
                other => matches!(other, TermKind::Anonymous),
            }
    }

    /// Arithmetic is done as its step starts, even inside a goal or a lambda.
    pub fn was_unbound_before_step(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Local(name) => self.seen.get(name.as_str()).is_none_or(|&step| step == self.step),
            other => matches!(other, TermKind::Anonymous),
        }
    }
}
