//! Reports recursion that cannot end.

use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::findings::Cause;
use super::wording::listed;
use crate::analysis::flow::domain::Effects;
use crate::analysis::flow::procedure::{Edge, ProcedureId};
use crate::common::diagnostic::{Diagnostic, Lint};

impl<'c, 'p> Checker<'c, 'p> {
    pub fn report_endless_recursion(&mut self) {
        let mut seen = FxHashSet::default();
        for (id, procedure) in self.witnesses() {
            // With nothing changed and nothing drawn, the same call goes the same way again.
            let is_unchanging = !procedure.summary.effects.has_any(Effects::CHANGES.with(Effects::DRAWS))
                && !procedure.key.mode.is_parsing;
            match procedure.edges.iter().find(|edge| edge.repeats && is_unchanging) {
                Some(edge) => self.endless(&[edge]),
                None if procedure.summary.is_endless() => self.endless(&self.cycle_from(id, &mut seen)),
                None => {}
            }
        }
    }

    /// Follows calls that never return until they come round. It is empty if they join a way that was followed before.
    fn cycle_from(&self, mut id: ProcedureId, seen: &mut FxHashSet<ProcedureId>) -> Vec<&'c Edge<'p>> {
        let mut way: Vec<(ProcedureId, &Edge<'_>)> = Vec::new();
        while seen.insert(id) {
            let Some(edge) =
                self.procedure(id).edges.iter().find(|edge| self.procedure(edge.callee).summary.is_endless())
            else {
                break;
            };
            way.push((id, edge));
            id = edge.callee;
        }
        way.into_iter().skip_while(|&(caller, _)| caller != id).map(|(_, edge)| edge).collect()
    }

    fn endless(&mut self, cycle: &[&Edge<'_>]) {
        let calls: Vec<_> =
            cycle.iter().filter_map(|edge| Some((edge.goal?.span, self.procedure(edge.callee).key.task))).collect();
        let (Some(&(span, task)), Some(last)) = (calls.last(), cycle.last()) else { return };
        let places: Vec<_> = calls.iter().rev().map(|&(span, _)| span).collect();
        if !self.findings.admit(
            Lint::EndlessRecursion,
            &places,
            &Vec::from_iter(places.iter().map(|&span| Cause::Goal(span))),
        ) {
            return;
        }
        let name = self.words.task(task);
        let mut others: Vec<_> = calls.iter().filter(|&&(_, other)| other != task).take(4).copied().collect();
        others.dedup_by_key(|&mut (_, other)| other);
        let through = listed(others.iter().map(|&(_, other)| format!("`{}`", self.words.task(other))).collect());
        let title =
            format!("`{name}` calls itself without end{}{through}", if others.is_empty() { "" } else { ", through " });
        let label = format!("this calls {} again", self.words.call(task, last.arguments.parts()));
        let mut finding = Diagnostic::lint(Lint::EndlessRecursion, span, title).label(label);
        for (span, other) in others {
            finding = finding.also(span, format!("this calls `{}`", self.words.task(other)));
        }
        if let Some(entry) =
            self.calls_to(last.callee).iter().filter_map(|call| call.span).find(|entry| !places.contains(entry))
        {
            finding = finding.also(entry, "it starts here");
        }
        self.findings.push(finding.hint(if Some(task) == self.program.mention {
            "a variable in text is a call of `Mention`; to print its value as it is, use `[Write ?x]`".to_owned()
        } else {
            let method = self.words.method(span);
            format!(
                "put a {method} that ends it before this one, or a step that changes the arguments before this call"
            )
        }));
    }
}
