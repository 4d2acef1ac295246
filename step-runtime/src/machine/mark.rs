//! Where backtracking goes back to.

/// A point that the machine can go back to: the lengths that its arena, trail and output had then, and its history.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    pub(crate) heap: u32,
    pub(crate) trail: u32,
    pub(crate) output: u32,
    pub(crate) history: u32,
}

impl Mark {
    /// The shorter of each length.
    pub(crate) fn lowest(self, other: Self) -> Self {
        Self {
            heap: self.heap.min(other.heap),
            trail: self.trail.min(other.trail),
            output: self.output.min(other.output),
            history: self.history.min(other.history),
        }
    }
}
