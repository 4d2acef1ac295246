//! Traces a value back to where it is written, and says so in a finding.

use super::checker::Checker;
use crate::analysis::flow::domain::{Node, Part, Shape};
use crate::analysis::flow::procedure::ProcedureId;
use crate::common::diagnostic::Diagnostic;
use crate::common::text::Span;
use crate::ir::TaskId;

/// How many calls are looked back through, and how many of them are shown.
const MOST_CALLS: usize = 64;
const MOST_SHOWN: usize = 4;

/// A call on the way to a mistake.
#[derive(Clone, Copy)]
pub(super) struct Call<'c> {
    pub callee: ProcedureId,
    /// There is none for the call that a fact table makes of its task's methods.
    pub span: Option<Span>,
    /// With the origins that the caller knows them by.
    pub arguments: &'c Shape,
}

/// A value, and the way by which it gets somewhere.
pub(super) struct Trail {
    /// With its origin as the first of the calls has it.
    pub value: Part,
    /// The calls that hand it on, the last first.
    pub calls: Vec<(Span, TaskId)>,
}

impl Trail {
    pub fn places(&self) -> impl Iterator<Item = Span> {
        // A variable's origin is its whole method.
        let origin =
            (!matches!(self.value.node, Node::Variable(_) | Node::Unknown(..))).then_some(self.value.origin.span);
        self.calls.iter().map(|&(span, _)| span).chain(origin)
    }

    /// The same, for a finding that points at the goal where the value does its harm.
    pub fn places_from(&self, goal: Span) -> Vec<Span> {
        std::iter::once(goal).chain(self.places()).collect()
    }
}

impl<'c> Checker<'c, '_> {
    /// The calls that lead from the game to a procedure, the last first.
    pub fn calls_to(&self, procedure: ProcedureId) -> Vec<Call<'c>> {
        let edges = self.reach.way_to(procedure);
        edges
            .take(MOST_CALLS)
            .map(|(_, edge)| Call {
                callee: edge.callee,
                span: edge.goal.map(|goal| goal.span),
                arguments: &edge.arguments,
            })
            .collect()
    }

    /// Follows a value of the first call's callee back through the calls, for as long as it is one of their arguments.
    pub fn trace(&self, mut value: Part, calls: &[Call<'_>]) -> Trail {
        let mut passed = Vec::new();
        for call in calls {
            let key = &self.procedure(call.callee).key;
            let is_same = |part: &Part| part.origin == value.origin && part.node.constant() == value.node.constant();
            let position = key.arguments.parts().iter().position(is_same).filter(|_| key.arguments == *call.arguments);
            let Some(position) = position else { break };
            value = call.arguments.parts()[position];
            passed.extend(call.span.map(|span| (span, key.task)));
        }
        Trail { value, calls: passed }
    }

    /// Marks the calls of a trail and its origin. `shown` is what the finding calls the value.
    pub fn show_trail(&self, finding: Diagnostic, trail: &Trail, shown: &str) -> Diagnostic {
        let finding = self.show_calls(finding, &trail.calls, shown);
        let span = self.origin_of(trail.value);
        let text = match trail.value.node {
            _ if trail.value.origin.span == self.flow.nowhere().span || is_marked(&finding, span) => return finding,
            _ if trail.value.origin.is_computed => format!("{shown} is worked out here"),
            _ if self.words.is_in_table(span) => format!("{shown} comes from this row"),
            _ => format!("{shown} comes from here"),
        };
        finding.also(span, text)
    }

    pub fn show_calls(&self, finding: Diagnostic, calls: &[(Span, TaskId)], shown: &str) -> Diagnostic {
        // Of a long trail, the two ends say most.
        let is_near_an_end = |position: usize| position < MOST_SHOWN / 2 || position + MOST_SHOWN / 2 >= calls.len();
        calls.iter().enumerate().filter(|&(position, _)| is_near_an_end(position)).fold(
            finding,
            |finding, (_, &(span, task))| {
                if is_marked(&finding, span) {
                    finding
                } else {
                    finding.also(span, format!("{shown} is passed to `{}` here", self.words.task(task)))
                }
            },
        )
    }

    /// The very word, if it can be found in the goal, head or row that the value comes from.
    pub fn origin_of(&self, Part { node, origin }: Part) -> Span {
        let spelling = node.constant().and_then(|constant| self.words.spelling(constant));
        spelling.and_then(|name| self.words.sources.spelling_in(origin.span, name)).unwrap_or(origin.span)
    }
}

pub(super) fn is_marked(finding: &Diagnostic, span: Span) -> bool {
    finding.span.iter().chain(finding.related.iter().map(|(marked, _)| marked)).any(|marked| marked.contains(span))
}
