//! Counts the memory that a building's values hold.
//!
//! A value is dropped with no run at hand, and never leaves its thread, so the count is the thread's.

use std::cell::Cell;

thread_local! {
    static HELD: Cell<usize> = const { Cell::new(0) };
}

/// The bytes that are held now.
#[inline]
pub(super) fn held() -> usize {
    HELD.get()
}

/// Runs `work` with a count of its own, since a list that holds itself outlives its run.
pub(super) fn counting_afresh<T>(work: impl FnOnce() -> T) -> T {
    let outer = HELD.replace(0);
    let result = work();
    HELD.set(outer);
    result
}

/// Bytes that count until this is dropped.
pub(super) struct Charge(Cell<usize>);

impl Charge {
    /// What any text, list or table costs besides its contents.
    pub const OVERHEAD: usize = 96;

    #[inline]
    pub fn new(bytes: usize) -> Self {
        let charge = Self(Cell::new(0));
        charge.add(Self::OVERHEAD + bytes);
        charge
    }

    #[inline]
    pub fn add(&self, bytes: usize) {
        self.0.set(self.0.get() + bytes);
        HELD.set(held().saturating_add(bytes));
    }

    #[inline]
    pub fn subtract(&self, bytes: usize) {
        self.0.set(self.0.get() - bytes);
        HELD.set(held().saturating_sub(bytes));
    }
}

impl Default for Charge {
    fn default() -> Self {
        Self::new(0)
    }
}

impl Drop for Charge {
    #[inline]
    fn drop(&mut self) {
        self.subtract(self.0.get());
    }
}
