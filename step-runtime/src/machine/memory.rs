//! Counts the memory of a call, and gives it back after one that ran away.

use super::{Flow, Machine, Piece, Stop, Workshop, trail};
use crate::ErrorKind;
use crate::term::Term;

/// Arena addresses have 32 bits, and the arena may double before the next check.
pub(crate) const MOST_MEMORY: u64 = 8 << 30;

impl Machine<'_> {
    pub(crate) fn memory_limit(&self) -> usize {
        (self.shop.limits.memory_bytes as u64).min(MOST_MEMORY) as usize
    }

    /// The most that the state would take up if the call ended now.
    #[inline]
    fn state_bytes(&self) -> usize {
        (self.heap.len() + self.state.objects.size) * size_of::<Term>() + self.state.fact_bytes
    }

    /// Checks that `bytes` more would fit under the memory limit.
    pub(crate) fn make_room(&mut self, bytes: usize) -> Flow {
        let used = self.state_bytes()
            + self.budget.held
            + (self.trail.len() + self.shop.stack.len()) * size_of::<Term>()
            + self.output.len() * size_of::<Piece>()
            + self.shop.changes.len() * size_of::<trail::Change>();
        if used.saturating_add(bytes) > self.memory_limit() { Err(self.out_of_memory()) } else { Ok(()) }
    }

    /// A short call meets no other check, and enough short calls can grow the state without end.
    #[inline]
    pub(crate) fn check_state_size(&mut self) -> Flow {
        if self.shop.changes.is_empty() || self.state_bytes() <= self.memory_limit() {
            return Ok(());
        }
        Err(self.out_of_memory())
    }

    #[cold]
    fn out_of_memory(&mut self) -> Stop {
        self.raise(ErrorKind::Limit, format!("the call reached its memory limit of {} bytes", self.memory_limit()))
    }

    /// Runs `work` while a buffer of this many bytes counts as used. Recursion may pile up any number of them.
    #[inline(always)]
    pub fn holding<T>(&mut self, bytes: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        self.budget.held += bytes;
        let result = work(self);
        self.budget.held -= bytes;
        result
    }

    /// Frees what the call made its buffers grow to, once it is undone.
    #[cold]
    pub(super) fn release_buffers(&mut self) {
        self.shop.release_buffers();
        self.state.heap.shrink_to_fit();
        self.state.facts.iter_mut().for_each(crate::state::Facts::shrink);
    }
}

impl Workshop {
    fn release_buffers(&mut self) {
        self.pools = Default::default();
        self.stack = Vec::new();
        self.layout = None;
        self.trail = Vec::new();
        self.output = Vec::new();
        self.changes = Vec::new();
        self.fault = Default::default();
        self.collector = Default::default();
        self.printed_variables = Default::default();
    }
}
