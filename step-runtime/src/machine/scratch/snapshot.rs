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
    /// The marks at its two ends; `None` if nothing is captured.
    span: Option<[Mark; 2]>,
    heap: Vec<Term>,
    trail: Trail,
    /// The value of each bound variable.
    bindings: Vec<Term>,
    /// In order: what each change gave its slot, or the arguments of its fact.
    values: Vec<Term>,
    entries: Vec<Entry>,
    /// Where `output` begins, which is before the mark if a token was taken back.
    output_start: usize,
    output: Vec<Piece>,
}

/// The parts of a machine that a snapshot copies.
pub(crate) struct Parts<'p> {
    pub heap: &'p mut Heap,
    pub trail: &'p mut Trail,
    pub output: &'p mut Output,
    pub state: &'p mut State,
}

impl Snapshot {
    #[inline]
    pub fn clear(&mut self) {
        self.span = None;
        self.heap.clear();
        self.trail.clear();
        self.bindings.clear();
        self.values.clear();
        self.entries.clear();
        self.output.clear();
    }

    /// The bytes that it counts for until it is given back.
    #[inline]
    pub fn held_bytes(&self) -> usize {
        if self.span.is_none() {
            return 0;
        }
        size_of::<Self>()
            + (self.heap.len() + self.bindings.len() + self.values.len()) * size_of::<Term>()
            + self.trail.bytes()
            + self.entries.len() * size_of::<Entry>()
            + self.output.len() * size_of::<Piece>()
    }

    /// Replaces its contents with what has happened between two marks, of which the second is the present.
    #[inline]
    pub fn capture(&mut self, [start, now]: [Mark; 2], parts: Parts<'_>) {
        self.clear();
        self.output_start = start.output as usize;
        self.extend(start, parts);
        self.span = Some([start, now]);
    }

    /// Captures again from the same mark. The machine has not gone back past `lowest` since the last capture.
    /// Returns the point from which it had to copy.
    pub fn catch_up(&mut self, lowest: Mark, now: Mark, parts: Parts<'_>) -> Mark {
        let [start, end] = self.span.unwrap_or_default();
        let kept = lowest.lowest(end);
        self.heap.truncate((kept.heap - start.heap) as usize);
        let trail_length = (kept.trail - start.trail) as usize;
        for variable in self.trail.bindings_since(trail_length) {
            self.bindings.pop();
            let offset = variable.index().checked_sub(start.heap as usize);
            offset.and_then(|offset| self.heap.get_mut(offset)).into_iter().for_each(|cell| *cell = variable);
        }
        let mut output_length = kept.output as usize;
        for change in &self.trail.changes()[self.trail.first_change_since(trail_length)..] {
            match *change {
                Change::Slot { .. } => self.values.truncate(self.values.len() - 1),
                Change::Fact { table, .. } => {
                    self.values.truncate(self.values.len() - parts.state.facts[table as usize].arity);
                    self.entries.pop();
                }
                Change::Retracted { index, .. } => output_length = output_length.min(index as usize),
            }
        }
        self.trail.forget_from(trail_length);
        self.extend(Mark { output: output_length as u32, ..kept }, parts);
        self.span = Some([start, now]);
        kept
    }

    /// Appends what has happened since `from`, which is where its heap and trail end.
    #[inline]
    fn extend(&mut self, from: Mark, Parts { heap, trail, output, state }: Parts<'_>) {
        self.heap.extend(heap[from.heap as usize..].iter().copied());
        let mut unchanged_output = from.output as usize;
        if trail.len() > from.trail as usize {
            let first_change = self.trail.changes().len();
            self.trail.extend_from(trail, from.trail as usize);
            self.bindings.extend(trail.bindings_since(from.trail as usize).map(|variable| heap[variable.index()]));
            unchanged_output = unchanged_output.min(self.capture_changes(first_change, state));
        }
        self.output_start = self.output_start.min(unchanged_output);
        self.output.truncate(unchanged_output - self.output_start);
        self.output.extend(output.pieces()[unchanged_output..].iter().copied());
    }

    /// Notes the values of the changes from `first` on. Returns the lowest place at which one took output back.
    fn capture_changes(&mut self, first: usize, state: &mut State) -> usize {
        let (changes, start, mut lowest) = (&self.trail.changes()[first..], self.values.len(), usize::MAX);
        let first_entry = self.entries.len();
        // Undoing each change in turn shows what it had given its slot.
        for change in changes.iter().rev() {
            match *change {
                Change::Slot { slot, old } => self.values.push(std::mem::replace(&mut state.slots[slot as usize], old)),
                Change::Fact { table, row } => {
                    let facts = &state.facts[table as usize];
                    self.values.extend(facts.arguments(row).iter().rev());
                    self.entries.push(facts.entry(row));
                }
                Change::Retracted { index, .. } => lowest = lowest.min(index as usize),
            }
        }
        self.values[start..].reverse();
        self.entries[first_entry..].reverse();
        let mut place = start;
        for change in changes {
            match *change {
                Change::Slot { slot, .. } => (state.slots[slot as usize], place) = (self.values[place], place + 1),
                Change::Fact { table, .. } => place += state.facts[table as usize].arity,
                Change::Retracted { .. } => {}
            }
        }
        lowest
    }

    /// Replays what was captured, if anything, and returns the mark at its end. The parts must have been undone to
    /// the mark at its start.
    #[inline]
    pub fn replay(&self, Parts { heap, trail, output, state }: Parts<'_>) -> Option<Mark> {
        let [_, end] = self.span?;
        heap.extend(self.heap.iter().copied());
        output.restore(self.output_start, &self.output);
        if self.trail.len() > 0 {
            self.trail
                .bindings_since(0)
                .zip(&self.bindings)
                .for_each(|(variable, &value)| heap[variable.index()] = value);
            self.replay_changes(heap, state);
            trail.extend_from(&self.trail, 0);
        }
        Some(end)
    }

    fn replay_changes(&self, heap: &Heap, state: &mut State) {
        let (mut values, mut entries) = (0, 0);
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
    }
}
