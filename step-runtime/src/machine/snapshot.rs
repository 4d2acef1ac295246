//! Captures everything that has happened since a mark, to replay it later.

use super::trail::Change;
use super::{Flow, Machine, Mark, Piece};
use crate::state::Entry;
use crate::term::Term;

/// Text, bindings, state and history since a mark. Replaying puts each cell back at its old address and each record
/// back on the trail, so terms and marks from that time are valid again.
#[derive(Default)]
pub(crate) struct Snapshot {
    heap: Vec<Term>,
    trail: Vec<Term>,
    changes: Vec<Change>,
    /// In order: the value of each bound variable, then the value of each changed slot and the arguments of each fact.
    values: Vec<Term>,
    entries: Vec<Entry>,
    /// Where `output` begins, which is before the mark if a token was taken back; `None` if nothing is captured.
    output_start: Option<usize>,
    output: Vec<Piece>,
}

impl Snapshot {
    pub fn clear(&mut self) {
        self.heap.clear();
        self.trail.clear();
        self.changes.clear();
        self.values.clear();
        self.entries.clear();
        self.output_start = None;
        self.output.clear();
    }

    /// The bytes that it counts for until it is given back.
    #[inline]
    pub fn held(&self) -> usize {
        if self.output_start.is_none() {
            return 0;
        }
        size_of::<Self>()
            + (self.heap.len() + self.trail.len() + self.values.len()) * size_of::<Term>()
            + self.changes.len() * size_of::<Change>()
            + self.entries.len() * size_of::<Entry>()
            + self.output.len() * size_of::<Piece>()
    }

    pub fn capture(&mut self, m: &mut Machine<'_>, mark: Mark) -> Flow {
        m.budget.held -= self.held();
        self.clear();
        self.heap.extend_from_slice(&m.heap[mark.heap as usize..]);
        self.trail.extend_from_slice(&m.trail[mark.trail as usize..]);
        self.values
            .extend(self.trail.iter().filter(|entry| entry.is_variable()).map(|variable| m.heap[variable.index()]));
        self.changes.extend_from_slice(&m.shop.changes[m.first_change_since(mark)..]);
        let mut output_start = mark.output as usize;
        for change in &self.changes {
            match *change {
                Change::Slot { slot, .. } => self.values.push(m.slot(slot)),
                Change::Fact { table, row } => {
                    let facts = &m.state.facts[table as usize];
                    self.values.extend_from_slice(facts.arguments(row));
                    self.entries.push(facts.entry(row));
                }
                Change::Unsaid { index, .. } => output_start = output_start.min(index as usize),
            }
        }
        self.output_start = Some(output_start);
        self.output.extend_from_slice(&m.output[output_start..]);
        let bytes = self.held();
        m.budget.held += bytes;
        m.work(bytes / 64)
    }

    /// Replays what was captured, if anything. The machine must have been undone to the mark.
    pub fn replay(&self, m: &mut Machine<'_>) {
        let Some(output_start) = self.output_start else { return };
        m.heap.extend_from_slice(&self.heap);
        let mut values = 0;
        for variable in self.trail.iter().filter(|entry| entry.is_variable()) {
            m.heap[variable.index()] = self.values[values];
            values += 1;
        }
        let mut entries = 0;
        for change in &self.changes {
            match *change {
                Change::Slot { slot, .. } => {
                    m.state.slots[slot as usize] = self.values[values];
                    values += 1;
                }
                Change::Fact { table, .. } => {
                    let arity = m.state.facts[table as usize].arity;
                    m.state.push_fact(table, &m.heap, &self.values[values..values + arity], self.entries[entries]);
                    values += arity;
                    entries += 1;
                }
                Change::Unsaid { .. } => {}
            }
        }
        m.trail.extend_from_slice(&self.trail);
        m.shop.changes.extend_from_slice(&self.changes);
        m.output.truncate(output_start);
        m.output.extend_from_slice(&self.output);
    }
}
