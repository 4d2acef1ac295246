//! Local variables: those that cannot have a value yet, and those that occur only once.

use std::collections::BTreeMap;

use step_runtime::ErrorKind;

use super::Checker;
use super::heads::{BRACKET_GUARD, is_bracket_guard};
use crate::common::diagnostic::Lint;
use crate::common::text::Span;
use crate::front::step::ast::{Method, Term, TermKind};

/// The variables that the walk has passed. Any other is sure to be unbound.
#[derive(Default)]
pub(super) struct Locals<'a> {
    /// The step in which each first occurred. A step is a head argument, a guard or a statement.
    seen: BTreeMap<&'a str, usize>,
    step: usize,
    /// Whether the code being walked runs later, when any variable may have a value.
    is_deferred: bool,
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

impl<'a> Checker<'a> {
    /// Walks code that does not run where it stands.
    pub(super) fn deferred(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.locals.is_deferred, true);
        walk(self);
        self.locals.is_deferred = outer;
    }

    pub(super) fn unbound(&mut self, kind: ErrorKind, variable: &Term, reason: &str, hint: Option<&str>) {
        let name = if let TermKind::Local(name) = &variable.kind { name.as_str() } else { "" };
        let title = format!("`?{name}` has no value yet, and {reason}");
        self.findings.certain(kind, variable.span, title, |error, speller| {
            let near = speller.nearest(name, self.locals.seen.keys().copied().filter(|name| !is_made_up(name)));
            let first = "give it a value first, in the head or in an earlier call";
            error.hints(near.map(|near| format!("did you mean `?{near}`?"))).hint(hint.unwrap_or(first))
        });
    }

    pub(super) fn report_singletons(&mut self, method: &'a Method) {
        if self.locals.seen.is_empty() {
            return;
        }
        // The place of each variable that has only one.
        let mut places: BTreeMap<&str, Option<Span>> = BTreeMap::new();
        method.each_term(&mut |term| {
            if let TermKind::Local(name) = &term.kind {
                places.entry(name).and_modify(|place| *place = None).or_insert(Some(term.span));
            }
        });
        for (&name, &place) in &places {
            let Some(span) = place.filter(|&span| is_written_in(method, span)) else { continue };
            if name.starts_with('_') || is_made_up(name) || self.findings.has_error_at(span) {
                continue;
            }
            let title = format!("`?{name}` occurs only once in this method");
            self.findings.report(Lint::SingletonVariable, span, title, |warning, speller| {
                let near = speller.nearest(name, places.keys().copied().filter(|name| !is_made_up(name)));
                let is_guarded =
                    |argument: &Term| is_bracket_guard(argument) && argument.span.to(span) == argument.span;
                warning
                    .hints(near.map(|near| format!("did you mean `?{near}`?")))
                    .hint(format!("if its value does not matter, write `?` or `?_{name}`"))
                    .hints(method.arguments.iter().any(is_guarded).then_some(BRACKET_GUARD))
            });
        }
    }
}

/// The parser names the `?` of a guard with a space, which no author can write.
fn is_made_up(name: &str) -> bool {
    name.contains(' ')
}

/// A declaration group's variables stand at the group, which is outside the method or, for its own fact, all of it.
fn is_written_in(method: &Method, span: Span) -> bool {
    span.file == method.span.file && method.span.to(span) == method.span && span != method.span
}
