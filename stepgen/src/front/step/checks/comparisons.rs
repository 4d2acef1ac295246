//! Judges the calls that look like infix comparisons.

use std::cell::OnceCell;
use std::collections::HashSet;

use super::checker::Checker;
use super::infix::is_comparison;
use crate::common::diagnostic::Lint;
use crate::front::step::ast::{Call, Method, StatementKind, Term, TermKind};
use crate::front::step::scope::Meaning;

impl Checker<'_> {
    /// Runs after the other checks, whose findings it may explain.
    pub(super) fn report_infix_comparisons(&mut self) {
        let (sources, may_be_meant) = (self.sources, OnceCell::new());
        for infix in std::mem::take(&mut self.infix_calls) {
            let global = infix.callee.global();
            if global.is_some_and(|name| matches!(self.scope.meaning(name), Meaning::Task(_) | Meaning::Builtin(_))) {
                continue;
            }
            let is_variable =
                infix.callee.is_variable() || global.is_some_and(|name| name.starts_with(char::is_uppercase));
            let was_reported = self.findings.amend(infix.callee.span, |mut finding| {
                // What it says of tasks is beside the point, but a misspelt variable is a second slip.
                finding.hints.retain(|hint| is_variable && hint.starts_with("did you mean"));
                finding.edits.retain(|_| is_variable);
                infix.explain(finding, sources)
            });
            if was_reported || !is_variable || global.is_some_and(|name| self.links.is_doubtful(name)) {
                continue;
            }
            if infix.passes_a_comparison(sources) && *may_be_meant.get_or_init(|| self.passes_a_taker_of_comparisons())
            {
                continue;
            }
            let name = sources.snippet(infix.callee.span);
            let title = format!("this does not compare: it calls `{name}` as a task");
            self.findings.report(Lint::ForeignSyntax, infix.span, title, |warning, _| infix.explain(warning, sources));
        }
    }

    /// Whether a variable can hold a task or a lambda for which `[?task > 5]` is a sound call.
    fn passes_a_taker_of_comparisons(&self) -> bool {
        let values = self.scope.tasks.iter().zip(&self.usage).filter(|(task, usage)| task.arity == 2 && usage.is_value);
        let mut methods = values.flat_map(|(task, _)| &task.methods);
        methods
            .any(|(method, _)| method.arguments.first().is_some_and(|it| takes_comparison(it, &called_locals(method))))
            || self.scope.all_methods().any(has_lambda_that_takes_comparison)
    }
}

fn has_lambda_that_takes_comparison(method: &Method) -> bool {
    let (called, mut found) = (OnceCell::new(), false);
    method.each_term(&mut |term| {
        if let TermKind::Lambda(patterns, _) = &term.kind
            && let [first, _] = &patterns[..]
        {
            found |= takes_comparison(first, called.get_or_init(|| called_locals(method)));
        }
    });
    found
}

fn takes_comparison(parameter: &Term, called: &HashSet<&str>) -> bool {
    match &parameter.kind {
        TermKind::Global(name) => is_comparison(name),
        TermKind::Local(name) => called.contains(name.as_str()),
        _ => false,
    }
}

/// The locals that stand first in a call or a tuple of two more terms, or first after `Call`.
fn called_locals<'m>(method: &'m Method) -> HashSet<&'m str> {
    let mut called = HashSet::new();
    let mut note = |first: &'m Term, rest: &'m [Term]| {
        let callee = if first.global() == Some("Call") { rest.first() } else { (rest.len() == 2).then_some(first) };
        if let Some(Term { kind: TermKind::Local(name), .. }) = callee {
            called.insert(name.as_str());
        }
    };
    method.each_statement(&mut |statement| {
        if let StatementKind::Call(Call { task, arguments, .. }) = &statement.kind {
            note(task, arguments);
        }
    });
    method.each_term(&mut |term| term.goal().into_iter().for_each(|(first, rest)| note(first, rest)));
    called
}
