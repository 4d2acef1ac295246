//! Reports values of the wrong kind, and variables that are used before they have a value.

use step_runtime::internal::Tag;

use super::checker::Checker;
use super::findings::Cause;
use super::witness::Trail;
use super::wording::kind_of;
use crate::analysis::flow::domain::Node;
use crate::analysis::flow::procedure::{Incident, Problem};
use crate::common::diagnostic::{Diagnostic, Lint, Written};
use crate::ir::LocalName;

impl Checker<'_, '_> {
    pub fn report_misused_values(&mut self) {
        for (id, procedure) in self.witnesses() {
            for incident in &procedure.incidents {
                let trail = self.trace(incident.value.parts()[0], &self.calls_to(id));
                match &incident.problem {
                    Problem::WrongKind { user, wanted } => self.wrong_kind(incident, &trail, user, wanted),
                    Problem::Unbound { user } => self.unbound(incident, &trail, &format!("{user} needs one")),
                    Problem::PrintsUnbound => self.unbound(incident, &trail, "the player would read its name"),
                    Problem::EmptyRange { lowest } => self.empty_range(incident, &trail, *lowest),
                }
            }
        }
    }

    fn wrong_kind(&mut self, incident: &Incident, trail: &Trail, user: &str, wanted: &str) {
        let places = trail.places_from(incident.span);
        if !self.findings.admit(Lint::WrongKind, &places, &[Cause::Goal(incident.span), Cause::of(trail.value)]) {
            return;
        }
        let is_symbol = trail.value.node.constant().is_some_and(|it| it.is(Tag::Symbol) && !it.is_quoted_symbol());
        let kind =
            if is_symbol && self.words.is_in_botl(incident.span) { "a symbol" } else { kind_of(trail.value.node) };
        let shown = self.words.value(incident.value.parts());
        let title = match incident.variable {
            Some(name) => {
                format!("`{}` can be {shown} here, but {user} needs {wanted}", self.words.variable(name, incident.span))
            }
            None => format!("{user} needs {wanted}, but can be given {shown} here"),
        };
        let label = if shown == kind { format!("this is given {kind}") } else { format!("{shown} is {kind}") };
        let finding = Diagnostic::lint(Lint::WrongKind, incident.span, title).label(label);
        let mend = match trail.value.node {
            Node::Unknown(..) => "check the order of the arguments, and any types that are declared".to_owned(),
            _ => format!("change the value to {wanted}, or check the order of the arguments on its way here"),
        };
        self.findings.push(self.show_trail(finding, trail, &shown).hint(mend));
    }

    fn empty_range(&mut self, incident: &Incident, trail: &Trail, lowest: i64) {
        let places = trail.places_from(incident.span);
        if !self.findings.admit(Lint::WrongKind, &places, &[Cause::Goal(incident.span)]) {
            return;
        }
        let shown = self.words.value(incident.value.parts());
        let title = format!("there is no number to draw between `{lowest}` and {shown}");
        let finding = self.show_trail(Diagnostic::lint(Lint::WrongKind, incident.span, title), trail, &shown);
        self.findings.push(finding.hint("the lower bound goes first"));
    }

    fn unbound(&mut self, incident: &Incident, trail: &Trail, consequence: &str) {
        let origin = trail.value.origin;
        // It is the variable's own method that has to give it a value.
        let (span, later_calls) = match trail.calls.split_last() {
            Some((&(span, _), later_calls)) => (span, later_calls),
            None => (incident.span, &[][..]),
        };
        let method = self.outline.method_at(origin.span).map(|(_, method)| method);
        let places: Vec<_> = [span, incident.span].into_iter().chain(trail.places()).collect();
        let is_misspelt = method.is_some_and(|method| self.findings.has_singleton_in(method.span));
        if is_misspelt
            || !self.findings.admit(Lint::UnboundVariable, &places, &[Cause::Goal(span), Cause::of(trail.value)])
        {
            return;
        }
        let name = origin.name.or(incident.variable);
        let shown =
            name.map_or_else(|| "`?`".to_owned(), |name| format!("`{}`", self.words.variable(name, origin.span)));
        let title = format!("{shown} has no value here, and {consequence}");
        let mut finding = self.show_calls(Diagnostic::lint(Lint::UnboundVariable, span, title), later_calls, &shown);
        if span != incident.span {
            let verb = if incident.problem == Problem::PrintsUnbound { "printed" } else { "used" };
            finding = finding.also(incident.span, format!("it is {verb} here"));
        }
        if let (Some(name), Some(method)) = (origin.name, method) {
            let spelling = |local: &LocalName| {
                if let LocalName::Named(symbol) = local { self.words.spelling(*symbol) } else { None }
            };
            let name = self.program.pool.spelling(name);
            let near = self.speller.nearest(name, method.locals.iter().filter_map(spelling));
            let shown_near =
                near.and_then(|near| self.program.pool.find_symbol(near)).map(|near| self.words.variable(near, span));
            finding = finding.hints(shown_near.map(|near| format!("did you mean `{near}`?")));
            finding = finding.respell(Written { name, span, sources: self.words.sources }, near);
        }
        self.findings.push(finding.hint("give it a value first, in the head or in an earlier call"));
    }
}
