//! Finds equal calls in a long history without reading it all.

use crate::machine::mark::Mark;
use crate::state::Chains;
use crate::term::Term;

/// The oldest calls of the history, in order. Backtracking does not keep it up to date; whoever reads it must.
#[derive(Default)]
pub(crate) struct HistoryIndex {
    /// Whether this call has started to keep it, and so has the lasting watch.
    pub is_kept: bool,
    /// How often this call has done without it.
    pub readings: usize,
    entries: Vec<Entry>,
    /// The calls that were ground when they were added, by hash. The others are under the hash of their task alone.
    hashes: Chains,
}

#[derive(Clone, Copy)]
struct Entry {
    /// What the machine's history was just after this call.
    position: u32,
    /// How much of the trail its hash and those before it may depend on.
    trail: u32,
    call: Term,
}

impl HistoryIndex {
    #[inline]
    pub fn clear(&mut self) {
        self.readings = 0;
        if std::mem::take(&mut self.is_kept) {
            self.entries.clear();
            self.hashes.clear();
        }
    }

    /// The position of the newest call, or 0.
    pub fn position(&self) -> u32 {
        self.entries.last().map_or(0, |entry| entry.position)
    }

    /// Drops what going back to `mark` has undone.
    pub fn undo(&mut self, mark: Mark) {
        while self.entries.pop_if(|entry| entry.position > mark.history || entry.trail > mark.trail).is_some() {
            self.hashes.pop();
        }
    }

    /// Adds the next call, whose hash depends on this much of the trail.
    pub fn push(&mut self, position: u32, call: Term, hash: u32, trail: u32) {
        let trail = self.entries.last().map_or(trail, |last| last.trail.max(trail));
        self.entries.push(Entry { position, trail, call });
        self.hashes.push(hash, true);
    }

    /// Each call with this hash, and its position.
    pub fn calls(&self, hash: u32) -> impl Iterator<Item = (u32, Term)> {
        self.hashes.rows(hash).map(|row| self.entries[row as usize]).map(|entry| (entry.position, entry.call))
    }
}
