//! Reports calls that no method can answer.

use step_runtime::ErrorKind;
use step_runtime::internal::{Traits, must_succeed};

use super::checker::Checker;
use super::heads::{BRACKET_GUARD, Heads, Verdict, is_bracket_guard};
use super::site::Site;
use crate::common::diagnostic::{Diagnostic, Lint, Speller, as_code, quoted};
use crate::common::text::Sources;
use crate::front::step::ast::{Term, TermKind};
use crate::front::step::scope::Task;

/// How many heads are looked through for the sake of a hint, other than for a spelling.
const SAMPLED_HEADS: usize = 50;

impl<'a> Checker<'a> {
    pub(super) fn report_unmatched_calls(&mut self) {
        let mut heads = Heads::new(self.scope);
        for (number, site) in std::mem::take(&mut self.calls) {
            let task = &self.scope.tasks[number];
            let must_succeed = !task.traits.has(Traits::FALLIBLE);
            let is_a_question = site.is_negated || task.methods.is_empty() || self.findings.is_entry(site.span.file);
            let has_other_answers = task.meta.is_some() || task.external.is_some() || self.may_have_facts(number);
            if has_other_answers || task.is_guess || is_a_question && !must_succeed {
                continue;
            }
            if task.methods.is_empty() {
                self.no_methods(task, &site);
                continue;
            }
            match heads.judge(number, &site.arguments) {
                Verdict::MayMatch => {}
                Verdict::NoMatchAt(position) => self.no_match(task, &site, Some(position)),
                Verdict::NoMatch => self.no_match(task, &site, None),
            }
        }
    }

    fn no_methods(&mut self, task: &Task<'_>, site: &Site<'_>) {
        let title = format!("`{}` must succeed, but has no methods", task.name.text);
        self.findings.certain(ErrorKind::CallFailed, site.span, title, |error, _| {
            error
                .also(task.name.span, "declared here")
                .hint("give it a method, or declare it a `predicate` so that it may fail")
        });
    }

    fn no_match(&mut self, task: &Task<'_>, site: &Site<'_>, position: Option<usize>) {
        let (name, sources) = (&task.name.text, self.sources);
        let culprit = position.and_then(|position| Some((position, site.arguments[position]?)));
        let (span, title) = match culprit {
            Some((_, argument)) => {
                (argument.span, format!("no method of `{name}` matches {}", quoted(sources, argument.span)))
            }
            None => (site.span, format!("no method of `{name}` matches this call")),
        };
        let explain = |finding: Diagnostic, speller: &mut Speller| match culprit {
            Some((position, argument)) => explain_argument(finding, task, position, argument, sources, speller),
            None => finding
                .also(task.name.span, "defined here")
                .hint("check the arguments and their order, or add a method"),
        };
        if task.traits.has(Traits::FALLIBLE) {
            self.findings.report(Lint::NoMatchingMethod, span, title, |warning, speller| {
                explain(warning.label("so this call always fails"), speller)
            });
        } else {
            self.findings.certain(ErrorKind::CallFailed, span, title, |error, speller| {
                explain(error, speller).hint(must_succeed(name))
            });
        }
    }
}

fn explain_argument(
    finding: Diagnostic,
    task: &Task<'_>,
    position: usize,
    argument: &Term,
    sources: &Sources,
    speller: &mut Speller,
) -> Diagnostic {
    const LISTED: usize = 5;
    let patterns = || task.methods.iter().map(|(method, _)| &method.arguments[position]);
    let near =
        string(argument).and_then(|word| speller.nearest(word, patterns().map(|term| string(term).unwrap_or(""))));
    let finding = if let Some(near) = near.map(as_code) {
        finding.hint(format!("did you mean `{near}`?")).edit(argument.span, near)
    } else {
        let mut known = Vec::new();
        for pattern in patterns().take(SAMPLED_HEADS) {
            let shown =
                string(pattern).map_or_else(|| quoted(sources, pattern.span), |word| format!("`{}`", as_code(word)));
            if !known.contains(&shown) {
                known.push(shown);
            }
        }
        let more = if known.len() > LISTED || task.methods.len() > SAMPLED_HEADS { " and others" } else { "" };
        known.truncate(LISTED);
        finding.hint(format!("at this place its methods take {}{more}", known.join(", ")))
    };
    finding.hints(patterns().take(SAMPLED_HEADS).any(is_bracket_guard).then_some(BRACKET_GUARD))
}

fn string(term: &Term) -> Option<&str> {
    if let TermKind::String(text) = &term.kind { Some(text) } else { None }
}
