//! Traces a value back to where it is written, and says so in a finding.

use std::rc::Rc;

use step_runtime::internal::{Term, Traits};

use super::checker::Checker;
use super::outline::Column;
use crate::analysis::flow::domain::{Node, Part, Shape, Store};
use crate::analysis::flow::procedure::ProcedureId;
use crate::common::diagnostic::{Diagnostic, Written};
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
}

impl<'c> Checker<'c, '_> {
    /// The calls that lead from the game to a procedure, the last first.
    pub fn calls_to(&self, procedure: ProcedureId) -> Vec<Call<'c>> {
        let edges = std::iter::successors(self.reach.caller(procedure), |&(caller, _)| self.reach.caller(caller));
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

    /// What a task's heads, rows and stored facts have at one position.
    pub fn column(&mut self, id: TaskId, position: usize) -> &Column {
        let (program, flow) = (self.program, self.flow);
        self.outline.column(id, position, || {
            let mut column = Column::default();
            for task in program.layers(id) {
                // A table's one method scans it, and a metatask's hands the call on.
                let has_heads = !task.traits.has(Traits::TABLE) && !task.traits.has(Traits::META);
                for method in task.methods().iter().filter(|_| has_heads).flat_map(|methods| &methods.list) {
                    column.add(method.head_cells.get(position).copied().unwrap_or(Term::BLANK), method.span);
                }
                let Some(table) = task.facts else { continue };
                for &(start, span) in flow.survey.initial_rows(table).iter() {
                    column.add(program.initial_rows[start + position], span);
                }
                for value in
                    flow.bags.stored(Store::Facts(table)).iter().filter_map(|item| item.values.values().nth(position))
                {
                    let cell = if let Node::Unknown(..) = value[0].node {
                        Some(Term::BLANK)
                    } else {
                        value[0].node.constant()
                    };
                    cell.into_iter().for_each(|cell| column.add(cell, value[0].origin.span));
                }
            }
            column
        })
    }

    /// All that a global is ever given, if that is only atoms.
    pub fn values_of_global(&mut self, slot: u32) -> Option<Rc<Column>> {
        self.outline.global(slot, || Some(self.flow.atoms_of_global(slot)?.iter().collect()))
    }

    /// The symbol of a column that a value is most likely a slip for, or the other way round.
    pub fn near_in_column(&mut self, value: Term, task: TaskId, position: usize) -> Option<(Term, Span)> {
        let (words, mut speller) = (self.words, std::mem::take(&mut self.speller));
        let found = words.nearest(&mut speller, value, &self.column(task, position).atoms);
        self.speller = speller;
        found
    }

    /// Offers to make two near symbols the same, by changing the one that is written in one place only.
    pub fn suggest_spelling(&self, finding: Diagnostic, value: Part, (near, near_span): (Term, Span)) -> Diagnostic {
        let Some(symbol) = value.node.constant() else { return finding };
        let (Some(name), Some(near_name)) = (self.words.spelling(symbol), self.words.spelling(near)) else {
            return finding;
        };
        let sources = self.words.sources;
        if self.outline.is_lone(symbol) && self.outline.is_lone(near) {
            return finding.hint(format!("should `{name}` and `{near_name}` be the same word?"));
        }
        if !self.outline.is_lone(near) {
            return finding.did_you_mean(Written { name, span: value.origin.span, sources }, Some(near_name));
        }
        let place = sources.spelling_in(near_span, near_name).unwrap_or(near_span);
        let finding = if is_marked(&finding, place) {
            finding
        } else {
            finding.also(place, format!("`{near_name}` is written only here"))
        };
        finding
            .hint(format!("should `{near_name}` be `{name}`?"))
            .respell(Written { name: near_name, span: near_span, sources }, Some(name))
    }
}

fn is_marked(finding: &Diagnostic, span: Span) -> bool {
    finding.span.iter().chain(finding.related.iter().map(|(marked, _)| marked)).any(|marked| marked.contains(span))
}
