//! Reports a symbol that reaches one of BotL's predicates which carries things out, and has no clause there.
//!
//! Any predicate may fail, so this is the nearest that BotL comes to a task that must succeed.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use step_runtime::internal::{Tag, Term};

use super::checker::Checker;
use super::findings::Cause;
use crate::analysis::flow::domain::{Effects, Part};
use crate::analysis::flow::procedure::ProcedureId;
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::ir::{BlockKind, Goal, GoalKind, TaskId};

/// How far up it is looked for another way to go on.
const MOST_CALLERS: usize = 8;

impl<'c, 'p> Checker<'c, 'p> {
    pub fn report_actions_without_clauses(&mut self) {
        let mut calls_by_goal = BTreeMap::<_, (&Goal, Vec<ProcedureId>)>::new();
        for (id, procedure) in self.witnesses() {
            let goal = self.reach.caller(id).and_then(|(_, edge)| edge.goal);
            if let Some(goal) = goal.filter(|goal| self.words.is_in_botl(goal.span)) {
                calls_by_goal.entry((goal.span, procedure.key.task)).or_insert((goal, Vec::new())).1.push(id);
            }
        }
        for ((_, task), (goal, calls)) in calls_by_goal {
            if let Some((procedure, value)) = self.refused_by_action(task, &calls)
                && self.is_relied_on(procedure)
            {
                self.action_without_clause(goal, task, procedure, value);
            }
        }
    }

    /// A symbol that is given to a predicate which acts, and which has clauses for many more than it refuses.
    fn refused_by_action(&mut self, task: TaskId, calls: &[ProcedureId]) -> Option<(ProcedureId, Part)> {
        let calls: Vec<_> = calls.iter().map(|&id| (id, self.procedure(id))).collect();
        let answering = calls.iter().map(|(_, call)| &call.summary).filter(|summary| !summary.answers.is_empty());
        let acts = answering.map(|summary| summary.effects.has_any(Effects::PRINTS.with(Effects::CHANGES)));
        acts.reduce(|all, acts| all && acts).filter(|&all| all)?;
        (0..self.program.task(task).arity.into()).find_map(|position| {
            let values =
                calls.iter().filter_map(|&(id, call)| Some((id, call.key.arguments.values().nth(position)?[0])));
            let (column, mut seen) = (self.column(task, position), FxHashSet::default());
            let is_refused = |symbol: Term| symbol.is(Tag::Symbol) && column.refuses(symbol);
            let refused: Vec<_> = values
                .filter(|(_, value)| value.node.constant().is_some_and(is_refused) && seen.insert(value.node))
                .collect();
            refused.first().copied().filter(|_| column.atoms.len() >= 2 * refused.len())
        })
    }

    /// Whether nothing else would be tried if a call failed: no other clause or branch, and no other value for it.
    fn is_relied_on(&self, procedure: ProcedureId) -> bool {
        let may_go_again = |goal: &&Goal| match &goal.kind {
            GoalKind::Block(BlockKind::Once | BlockKind::Not, _) => false,
            GoalKind::Block(..) => true,
            GoalKind::Builtin(builtin, _) => builtin.searches(),
            _ => self.reach.callees(goal).iter().any(|callee| callee.summary.may_answer_again()),
        };
        self.reach.way_to(procedure).take(MOST_CALLERS).all(|(caller, edge)| {
            let caller = self.program.task(self.procedure(caller).key.task);
            let last = caller.methods().and_then(|methods| methods.list.last());
            let before = last.zip(edge.goal).and_then(|(last, call)| goals_before(&last.goals, call));
            before.is_some_and(|before| !before.iter().any(may_go_again))
        })
    }

    fn action_without_clause(&mut self, goal: &Goal, task: TaskId, procedure: ProcedureId, value: Part) {
        let trail = self.trace(value, &self.calls_to(procedure));
        let places = trail.places_from(goal.span);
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

/// The goals that a call would fail back into. There are none if it stands in a branch or under `not`.
fn goals_before<'g>(goals: &'g [Goal], call: &Goal) -> Option<Vec<&'g Goal>> {
    goals.iter().enumerate().find_map(|(position, goal)| {
        let inner = match &goal.kind {
            _ if std::ptr::eq(goal, call) => Vec::new(),
            GoalKind::Block(BlockKind::Once, bodies) | GoalKind::Higher(_, _, bodies) => {
                goals_before(bodies.last()?, call)?
            }
            // This is `forall`, whose generator makes up for no failure.
            GoalKind::Block(BlockKind::Not, bodies) => match &bodies[0].last()?.kind {
                GoalKind::Block(BlockKind::Not, test) => goals_before(&test[0], call)?,
                _ => return None,
            },
            _ => return None,
        };
        Some(goals[..position].iter().chain(inner).collect())
    })
}
