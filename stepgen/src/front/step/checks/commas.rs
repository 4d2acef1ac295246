//! Commas between the elements of a tuple or the arguments of a call, where each is one more value.

use std::collections::HashSet;

use super::checker::Checker;
use super::findings::shortened;
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::text::{Sources, Span};
use crate::front::step::ast::{Call, Method, StatementKind, Term, TermKind};
use crate::front::step::scope::Meaning;
use crate::ir::builtins::Form;

/// The tasks that take a tuple as words, besides the built-ins that print.
const TAKE_WORDS: [&str; 7] = ["Mention", "Parse", "Throw", "BailOut", "Log", "LogBack", "StringForm"];

/// A call or a tuple.
struct Brackets<'a> {
    span: Span,
    first: &'a Term,
    rest: &'a [Term],
}

impl<'a> Brackets<'a> {
    fn of_call(call: &'a Call) -> Self {
        Self { span: call.span, first: &call.task, rest: &call.arguments }
    }

    fn of_tuple(term: &'a Term) -> Option<Self> {
        let TermKind::Tuple(elements, _) = &term.kind else { return None };
        elements.split_first().map(|(first, rest)| Self { span: term.span, first, rest })
    }

    /// The commas, if one follows each value as in a list. Those of prose come after some words and not others, and
    /// one that is meant as a value has a space before it.
    fn separators(&self, sources: &Sources) -> Option<Vec<Span>> {
        let is_comma = |term: &Term| matches!(&term.kind, TermKind::String(word) if word == ",");
        let (mut before, rest) = match self.rest {
            [argument, rest @ ..] if self.first.global().is_some() && !is_comma(argument) => (argument, rest),
            rest => (self.first, rest),
        };
        if rest.len() < 2 || is_comma(before) {
            return None;
        }
        let mut commas = Vec::new();
        for pair in rest.chunks(2) {
            let comma = &pair[0];
            let is_separator =
                is_comma(comma) && comma.span.start == before.span.end && sources.snippet(comma.span) == ",";
            if !is_separator || pair.get(1).is_some_and(is_comma) {
                return None;
            }
            commas.push(comma.span);
            before = pair.get(1).unwrap_or(comma);
        }
        Some(commas)
    }

    fn explain(&self, finding: Diagnostic, commas: &[Span], sources: &Sources) -> Diagnostic {
        let (mut mended, mut start) = (String::new(), self.span.start);
        for comma in commas {
            mended += sources.snippet(Span { start, end: comma.start, ..self.span });
            start = comma.end;
            let after = sources.snippet(Span { start, ..self.span });
            if !after.starts_with(|next: char| next.is_whitespace() || matches!(next, ']' | ')')) {
                mended.push(' ');
            }
        }
        mended += sources.snippet(Span { start, ..self.span });
        finding
            .hint(format!("separate values with spaces, not commas: `{}`", shortened(&mended)))
            .edit(self.span, mended)
    }
}

impl Checker<'_> {
    /// Runs after the other checks, whose findings it may explain.
    pub(super) fn report_commas(&mut self) {
        for method in self.scope.all_methods() {
            let mut words = HashSet::new();
            each_brackets(method, &mut |brackets| {
                if words.contains(&brackets.span) || self.takes_words(brackets.first) {
                    let tuples = brackets.rest.iter().filter(|term| matches!(term.kind, TermKind::Tuple(..)));
                    words.extend(tuples.map(|tuple| tuple.span));
                }
                if let Some(commas) = brackets.separators(self.sources).filter(|_| !words.contains(&brackets.span)) {
                    self.report_separators(&brackets, &commas);
                }
            });
        }
    }

    fn takes_words(&self, task: &Term) -> bool {
        task.global().is_some_and(|name| {
            TAKE_WORDS.contains(&name)
                || matches!(self.scope.meaning(name), Meaning::Builtin(builtin) if matches!(builtin.form, Form::Prints))
        })
    }

    fn report_separators(&mut self, brackets: &Brackets<'_>, commas: &[Span]) {
        let sources = self.sources;
        let (meaning, count) = (brackets.first.global().map(|name| self.scope.meaning(name)), brackets.rest.len());
        let is_call = matches!(meaning, Some(Meaning::Task(_) | Meaning::Builtin(_)));
        // A task finds fault with the number of its arguments, or with one that is a comma.
        let mut places = std::iter::once(brackets.first.span).filter(|_| is_call).chain(commas.iter().copied());
        let explain = |finding| brackets.explain(Diagnostic::without_advice(finding), commas, sources);
        if places.any(|place| self.findings.amend(place, explain)) {
            return;
        }
        let takes_the_commas = match meaning.filter(|_| commas[0].start != brackets.first.span.end) {
            Some(Meaning::Task(task)) => self.scope.tasks[task].arity == count,
            Some(Meaning::Builtin(builtin)) => builtin.accepts(count),
            _ => false,
        };
        if !takes_the_commas {
            let title = "a comma in brackets is a value of its own, not a separator".to_owned();
            self.findings.report(Lint::ForeignSyntax, commas[0], title, |warning, _| {
                brackets
                    .explain(warning, commas, sources)
                    .hint("if the comma is meant as a value, put a space before it")
            });
        }
    }
}

/// Visits each call and each tuple, before those inside it.
fn each_brackets<'a>(method: &'a Method, visit: &mut dyn FnMut(Brackets<'a>)) {
    method.guards.iter().map(Brackets::of_call).for_each(&mut *visit);
    method.each_statement(&mut |statement| match &statement.kind {
        StatementKind::Call(call) => visit(Brackets::of_call(call)),
        StatementKind::Case(_, branches) => {
            branches.iter().flat_map(|(test, _)| test).map(Brackets::of_call).for_each(&mut *visit);
        }
        _ => {}
    });
    method.each_term(&mut |term| Brackets::of_tuple(term).into_iter().for_each(&mut *visit));
}
