//! Reclaims the arena cells that the state no longer reaches, between calls.
//!
//! Live cells slide down in order. That keeps shared parts shared, and a tail still points into its tuple.

use super::State;
use crate::term::Term;

/// Buffers kept from one collection to the next.
#[derive(Debug, Default)]
pub(crate) struct Collector {
    /// One bit for each cell above the constants.
    live: Vec<u64>,
    /// How many live cells come before each word of `live`.
    before: Vec<u32>,
    pending: Vec<Term>,
}

impl Collector {
    /// Collects once the arena has grown by as much as a collection costs, so that calls pay for their own garbage.
    /// Near the limit of `most_bytes` it collects sooner, so that garbage takes up at most half of the room left.
    #[inline]
    pub fn collect_if_due(&mut self, state: &mut State, most_bytes: usize) {
        if state.heap.len() > state.collect_above {
            self.collect(state, most_bytes);
        }
    }

    fn collect(&mut self, state: &mut State, most_bytes: usize) {
        let floor = state.program.constants.len();
        let mut heap = std::mem::take(&mut state.heap);
        self.live.clear();
        self.live.resize((heap.len() - floor).div_ceil(64), 0);
        let mut roots = 0;
        for root in state.roots() {
            roots += 1;
            self.mark(&heap, floor, *root);
        }
        self.before.clear();
        self.before
            .extend(self.live.iter().scan(0, |count, word| Some(std::mem::replace(count, *count + word.count_ones()))));

        let mut kept = floor;
        for (word, &bits) in self.live.iter().enumerate() {
            let mut bits = bits;
            while bits != 0 {
                heap[kept] = self.moved(floor, heap[floor + word * 64 + bits.trailing_zeros() as usize]);
                kept += 1;
                bits &= bits - 1;
            }
        }
        heap.truncate(kept);
        for root in state.roots() {
            *root = self.moved(floor, *root);
        }
        state.heap = heap;
        let room = (most_bytes.saturating_sub(state.fact_bytes) / size_of::<Term>()).saturating_sub(kept);
        state.collect_above = kept + (kept - floor + roots).min(room / 2);
    }

    fn mark(&mut self, heap: &[Term], floor: usize, root: Term) {
        self.pending.push(root);
        while let Some(term) = self.pending.pop() {
            if !term.points_from(floor) {
                continue;
            }
            let size = if term.is_variable() { 1 } else { term.size() };
            let (mut offset, end) = (term.index() - floor, term.index() - floor + size);
            // A word of marks at a time, since many tails may share one long tuple.
            while offset < end {
                let (word, next) = (offset / 64, end.min(offset / 64 * 64 + 64));
                let mut fresh = u64::MAX >> (64 - (next - offset)) << (offset % 64) & !self.live[word];
                self.live[word] |= fresh;
                while fresh != 0 {
                    let cell = heap[floor + word * 64 + fresh.trailing_zeros() as usize];
                    self.pending.extend(cell.points_from(floor).then_some(cell));
                    fresh &= fresh - 1;
                }
                offset = next;
            }
        }
    }

    fn moved(&self, floor: usize, term: Term) -> Term {
        if !term.points_from(floor) {
            return term;
        }
        let (word, bit) = ((term.index() - floor) / 64, (term.index() - floor) % 64);
        term.moved_to(floor + (self.before[word] + (self.live[word] & ((1 << bit) - 1)).count_ones()) as usize)
    }
}
