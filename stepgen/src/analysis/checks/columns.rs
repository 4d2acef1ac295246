//! The values that a task or a global is known to have, and the spellings that are near one of them.

use std::rc::Rc;

use step_runtime::internal::{Term, Traits};

use super::checker::Checker;
use super::outline::Column;
use super::witness::is_marked;
use crate::analysis::flow::domain::{Node, Part, Store};
use crate::common::diagnostic::{Diagnostic, Written};
use crate::common::text::Span;
use crate::ir::TaskId;

impl Checker<'_, '_> {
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
