//! The orders in which `[cycle]`, `[shuffle]` and a `[randomly]` with weights try their branches.

use super::backtracking::{retry, set_slot};
use super::limits::charge_work;
use super::shuffle::Shuffle;
use crate::machine::{Machine, Mark};
use crate::term::Term;

/// A shuffle's counter holds the seed of its present round, and below that how many branches the round has given.
const POSITION_BITS: u32 = 11;
const SEEDS: u64 = 1 << 40;
/// The most branches that a block may have.
pub const MOST_BRANCHES: usize = 1 << (POSITION_BITS - 1);

/// Gives each branch of a `[cycle]` or a `[shuffle]` once, from the one whose turn it is. The counter moves past each
/// as it is given, and each after the first is given once the machine has gone back to where it began.
#[derive(Debug)]
pub struct Turns {
    mark: Mark,
    slot: u32,
    counter: u64,
    count: u32,
    left: u32,
    /// A bit for each branch that has been given.
    given: [u64; MOST_BRANCHES / 64],
}

impl Turns {
    /// For `count` branches, whose counter is in `slot`.
    pub fn new(m: &mut Machine<'_>, slot: u32, count: u32) -> Self {
        Self { mark: m.mark(), slot, counter: m.slot(slot).as_bits(), count, left: count, given: [0; _] }
    }

    fn prepare(&mut self, m: &mut Machine<'_>) -> Option<()> {
        let is_first = self.left == self.count;
        self.left = self.left.checked_sub(1)?;
        if is_first { Some(()) } else { retry(m, self.mark).ok() }
    }

    /// The next branch of a `[cycle]`.
    pub fn next_in_cycle(&mut self, m: &mut Machine<'_>) -> Option<u32> {
        self.prepare(m)?;
        let branch = self.counter % u64::from(self.count);
        self.counter = branch + 1;
        set_slot(m, self.slot, Term::bits(self.counter));
        Some(branch as u32)
    }

    /// The next branch of a `[shuffle]`.
    pub fn next_in_shuffle(&mut self, m: &mut Machine<'_>) -> Option<u32> {
        self.prepare(m)?;
        loop {
            charge_work(m, self.count as usize / 8).ok()?;
            let branch = self.advance(m);
            let (bits, bit) = (&mut self.given[branch as usize / 64], 1 << (branch % 64));
            if *bits & bit == 0 {
                *bits |= bit;
                set_slot(m, self.slot, Term::bits(self.counter));
                return Some(branch);
            }
        }
    }

    fn advance(&mut self, m: &mut Machine<'_>) -> u32 {
        let (mut seed, mut position) = (self.counter >> POSITION_BITS, self.counter as u32 % (1 << POSITION_BITS));
        if position == 0 || position >= self.count {
            let last = (position == self.count && self.count > 1).then(|| branch_at(seed, position - 1, self.count));
            (seed, position) = (m.state.random.below(SEEDS), 0);
            while Some(branch_at(seed, 0, self.count)) == last {
                seed = m.state.random.below(SEEDS);
            }
        }
        self.counter = seed << POSITION_BITS | u64::from(position + 1);
        branch_at(seed, position, self.count)
    }
}

/// What a Fisher–Yates shuffle from `seed` leaves at a position, found by undoing its swaps. Saves hold seeds, so
/// this must never change.
fn branch_at(seed: u64, position: u32, count: u32) -> u32 {
    (0..=position).rev().fold(position, |place, step| {
        let bits = (0..3).fold(seed << POSITION_BITS | u64::from(step), |bits, _| {
            (bits ^ bits >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let other = step + (((bits >> 32) * u64::from(count - step)) >> 32) as u32;
        if place == step {
            other
        } else if place == other {
            step
        } else {
            place
        }
    })
}

impl Shuffle {
    /// The next number, by its place in a constant tuple of floats.
    pub fn next_by_weights(&mut self, m: &mut Machine<'_>, weights: Term) -> Option<u32> {
        self.next_weighted(m, |heap, number| heap.cell(weights, number as usize).as_float(), |_| None)
    }
}
