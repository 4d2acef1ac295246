//! Local variables: those that cannot have a value yet, and those that occur only once.

use std::collections::BTreeMap;

use step_runtime::ErrorKind;

use super::checker::Checker;
use super::heads::{BRACKET_GUARD, is_bracket_guard};
use crate::common::diagnostic::{Lint, Written};
use crate::common::text::Span;
use crate::front::step::ast::{Method, Term, TermKind};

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
            let written = Written { name, span: variable.span, sources: self.sources };
            error
                .hints(near.map(|near| format!("did you mean `?{near}`?")))
                .respell(written, near)
                .hint(hint.unwrap_or(first))
        });
    }

    pub(super) fn report_singletons(&mut self, method: &'a Method) {
        if self.locals.seen.is_empty() || method.hole().is_some() {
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
                    .respell(Written { name, span, sources: self.sources }, near)
                    .edit(span, "?")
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
