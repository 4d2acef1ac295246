//! Where backtracking goes back to.

/// A point that the machine can go back to: the lengths that its arena, trail and output had then.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub(crate) heap: u32,
    pub(crate) trail: u32,
    pub(crate) output: u32,
}
