//! Bounds how much of the compiler's own stack the interpreter takes. Depth is counted in open goals and procedures.

/// Deeper than this, a new procedure waits its turn. Its callers are then followed again, which costs time.
pub(super) const MOST_DEPTH_OF_CALL: usize = if cfg!(feature = "stacker") { 1000 } else { 16 };
/// A procedure that nests deeper than this by itself is given up.
pub(super) const MOST_DEPTH_OF_BODY: usize = if cfg!(feature = "stacker") { 400 } else { 64 };

/// Runs one more level of the interpreter.
pub(super) fn with_room<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(feature = "stacker")]
    let work = || stacker::maybe_grow(128 << 10, 4 << 20, work);
    work()
}
