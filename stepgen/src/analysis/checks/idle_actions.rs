//! Reports a symbol that reaches one of BotL's predicates which carries things out, and has no clause there.
//!
//! Any predicate may fail, so this is the nearest that BotL comes to a task that must succeed.

use step_runtime::internal::{Tag, Term};

use super::checker::Checker;
use super::findings::Cause;
use crate::analysis::flow::domain::{Effects, Part};
use crate::analysis::flow::procedure::ProcedureId;
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::ir::{BlockKind, Goal, GoalKind, TaskId};

impl Checker<'_, '_> {
    pub fn report_actions_without_clauses(&mut self) {
        // A call in the last clause has no other clause to fall back on.
        let last_clauses = self.program.method_lists().filter_map(|(_, _, methods)| methods.list.last());
        for clause in last_clauses.filter(|clause| self.words.is_in_botl(clause.span)).collect::<Vec<_>>() {
            let goals = clause.goals.iter().flat_map(|goal| match &goal.kind {
                GoalKind::Block(BlockKind::Once, bodies) => &bodies[0],
                _ => std::slice::from_ref(goal),
            });
            for goal in goals {
                if let GoalKind::Call(task, _) = goal.kind
                    && let Some((procedure, value)) = self.refused_by_action(goal, task)
                {
                    self.action_without_clause(goal, task, procedure, value);
                }
            }
        }
    }

    /// A symbol that a goal gives to a predicate which has clauses for many more than it refuses.
    fn refused_by_action(&mut self, goal: &Goal, task: TaskId) -> Option<(ProcedureId, Part)> {
        let acts = Effects::PRINTS.with(Effects::CHANGES);
        let calls = self.reach.witnesses_of(task).iter().map(|&id| (id, self.procedure(id)));
        let calls: Vec<_> = calls
            .filter(|&(id, _)| {
                self.reach.caller(id).and_then(|(_, edge)| edge.goal).is_some_and(|it| std::ptr::eq(it, goal))
            })
            .collect();
        let mut answering = calls.iter().filter(|(_, procedure)| !procedure.summary.answers.is_empty());
        if !answering.all(|(_, procedure)| procedure.summary.effects.has_any(acts)) {
            return None;
        }
        (0..self.program.task(task).arity.into()).find_map(|position| {
            let values =
                calls.iter().filter_map(|&(id, call)| Some((id, call.key.arguments.values().nth(position)?[0])));
            let mut symbols: Vec<(Term, ProcedureId, Part)> = values
                .filter_map(|(id, value)| Some((value.node.constant().filter(|it| it.is(Tag::Symbol))?, id, value)))
                .collect();
            symbols.sort_by_key(|&(symbol, ..)| symbol.word());
            symbols.dedup_by_key(|&mut (symbol, ..)| symbol);
            let column = self.column(task, position);
            symbols.retain(|&(symbol, ..)| column.refuses(symbol));
            symbols.first().filter(|_| column.atoms.len() >= 2 * symbols.len()).map(|&(_, id, value)| (id, value))
        })
    }

    fn action_without_clause(&mut self, goal: &Goal, task: TaskId, procedure: ProcedureId, value: Part) {
        let trail = self.trace(value, &self.calls_to(procedure));
        let places: Vec<_> = std::iter::once(goal.span).chain(trail.places()).collect();
        let causes = [Cause::Goal(goal.span), Cause::of(trail.value), Cause::Gap(task, value.node)];
        if !self.findings.admit(Lint::UnhandledValue, &places, &causes) {
            return;
        }
        let (name, shown) = (self.words.task(task), self.words.value(&[value]));
        let title = format!("no clause of `{name}` handles {shown}");
        let finding = Diagnostic::lint(Lint::UnhandledValue, goal.span, title).label("this fails, and does nothing");
        let finding = self.show_trail(self.show_methods(finding, task), &trail, &shown);
        self.findings.push(finding.hint(format!("give `{name}` a clause for {shown}")));
    }
}
