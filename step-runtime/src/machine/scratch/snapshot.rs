//! Captures everything that has happened since a mark, to replay it later.

use crate::machine::mark::Mark;
use crate::machine::output::{Output, Piece};
use crate::machine::trail::{Change, Trail};
use crate::state::{Entry, State};
use crate::term::{Heap, Term};

/// Text, bindings, state and history since a mark. Replaying puts each cell back at its old address and each record
/// back on the trail, so terms and marks from that time are valid again.
#[derive(Default)]
pub(crate) struct Snapshot {
    heap: Vec<Term>,
    trail: Trail,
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
        self.values.clear();
        self.entries.clear();
        self.output_start = None;
        self.output.clear();
    }

    /// The bytes that it counts for until it is given back.
    #[inline]
    pub fn held_bytes(&self) -> usize {
        if self.output_start.is_none() {
            return 0;
        }
        size_of::<Self>()
            + (self.heap.len() + self.values.len()) * size_of::<Term>()
            + self.trail.bytes()
            + self.entries.len() * size_of::<Entry>()
            + self.output.len() * size_of::<Piece>()
    }

    /// Replaces its contents with what has happened since `mark`.
    #[inline]
    pub fn capture(&mut self, mark: Mark, heap: &Heap, trail: &Trail, output: &Output, state: &State) {
        self.clear();
        self.heap.extend_from_slice(&heap[mark.heap as usize..]);
        self.trail.extend_from(trail, mark.trail as usize);
        self.values.extend(self.trail.bindings_since(0).map(|variable| heap[variable.index()]));
        let mut output_start = mark.output as usize;
        for change in self.trail.changes() {
            match *change {
                Change::Slot { slot, .. } => self.values.push(state.slots[slot as usize]),
                Change::Fact { table, row } => {
                    let facts = &state.facts[table as usize];
                    self.values.extend_from_slice(facts.arguments(row));
                    self.entries.push(facts.entry(row));
                }
                Change::Retracted { index, .. } => output_start = output_start.min(index as usize),
            }
        }
        self.output_start = Some(output_start);
        self.output.extend_from_slice(&output.pieces()[output_start..]);
    }

    /// Replays what was captured, if anything. The parts must have been undone to the mark.
    #[inline]
    pub fn replay(&self, heap: &mut Heap, trail: &mut Trail, output: &mut Output, state: &mut State) {
        let Some(output_start) = self.output_start else { return };
        heap.extend_from_slice(&self.heap);
        let mut values = 0;
        for variable in self.trail.bindings_since(0) {
            heap[variable.index()] = self.values[values];
            values += 1;
        }
        let mut entries = 0;
        for change in self.trail.changes() {
            match *change {
                Change::Slot { slot, .. } => {
                    state.slots[slot as usize] = self.values[values];
                    values += 1;
                }
                Change::Fact { table, .. } => {
                    let arity = state.facts[table as usize].arity;
                    state.push_fact(table, heap, &self.values[values..values + arity], self.entries[entries]);
                    values += arity;
                    entries += 1;
                }
                Change::Retracted { .. } => {}
            }
        }
        trail.extend_from(&self.trail, 0);
        output.restore(output_start, &self.output);
    }
}
