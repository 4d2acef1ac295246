//! Draws among a few alternatives, one at a time and with no repeats.
//!
//! Every order of trying comes from here or from `shuffle`, whatever the engine and the plan, so a seed gives one text.

use super::printing::say_inline;
use crate::machine::Machine;
use crate::program::Table;
use crate::state::Random;
use crate::term::Term;

/// The first draw among `count` alternatives of equal weight.
#[inline]
pub(super) fn draw_number(m: &mut Machine<'_>, count: u32) -> u32 {
    m.state.random.below(count.into()) as u32
}

/// The most alternatives that a [`Few`] holds, unless it says otherwise.
pub const FEW: usize = 16;

/// Up to `N` alternatives of equal weight, by number. Each draw takes one out and moves the last into its place.
///
/// `N` is a power of two, and at most 64.
#[derive(Clone, Copy, Debug)]
pub struct Few<const N: usize = FEW> {
    numbers: [u8; N],
    left: u32,
}

impl<const N: usize> Few<N> {
    const IN_ORDER: [u8; N] = {
        let (mut numbers, mut place) = ([0; N], 0);
        while place < N {
            numbers[place] = place as u8;
            place += 1;
        }
        numbers
    };

    /// The numbers below `count`.
    #[inline]
    pub const fn below(count: usize) -> Self {
        Self { numbers: Self::IN_ORDER, left: count as u32 }
    }

    /// The numbers whose bits are set.
    #[inline]
    pub fn among(mut bits: u64) -> Self {
        let mut few = Self::below(0);
        while let Some(number) = take_first(&mut bits) {
            few.numbers[few.left as usize % N] = number as u8;
            few.left += 1;
        }
        few
    }

    /// The places of the items that are wanted.
    #[inline]
    pub fn matching<T>(items: impl IntoIterator<Item = T>, mut is_wanted: impl FnMut(T) -> bool) -> Self {
        let mut few = Self { numbers: [0; N], left: 0 };
        for (number, item) in items.into_iter().enumerate() {
            few.numbers[few.left as usize % N] = number as u8;
            few.left += u32::from(is_wanted(item));
        }
        few
    }

    /// The next one, if any is left.
    #[inline]
    pub fn draw(&mut self, m: &mut Machine<'_>) -> Option<usize> {
        let last = self.left.checked_sub(1)?;
        let (place, moved) = (draw_number(m, self.left) as usize, self.numbers[last as usize % N]);
        self.left = last;
        Some(std::mem::replace(&mut self.numbers[place % N], moved).into())
    }
}

/// Takes the lowest of the numbers whose bits are set.
#[inline]
pub fn take_first(bits: &mut u64) -> Option<u32> {
    let first = (*bits != 0).then(|| bits.trailing_zeros())?;
    *bits &= *bits - 1;
    Some(first)
}

/// Takes one of the numbers whose bits are set, by its place in `weights`.
#[inline]
pub fn take_weighted(m: &mut Machine<'_>, bits: &mut u64, weights: &[f32]) -> Option<u32> {
    take_by(&mut m.state.random, bits, |number| weights[number as usize])
}

/// Weights of 0 or less come last, in order.
#[inline]
pub(super) fn take_by(random: &mut Random, bits: &mut u64, weight: impl Fn(u32) -> f32) -> Option<u32> {
    let numbers = |mut bits: u64| std::iter::from_fn(move || take_first(&mut bits));
    let drawn = draw_weighted(random, numbers(*bits), weight)?;
    *bits &= !(1 << drawn);
    Some(drawn)
}

#[inline]
pub(super) fn draw_weighted(
    random: &mut Random,
    mut numbers: impl Iterator<Item = u32> + Clone,
    weight: impl Fn(u32) -> f32,
) -> Option<u32> {
    let share = |number: u32| f64::from(weight(number).max(0.0));
    let total: f64 = numbers.clone().map(share).sum();
    if total <= 0.0 {
        return numbers.next();
    }
    let (target, mut sum) = (random.fraction() * total, 0.0);
    numbers.find(|&number| {
        sum += share(number);
        sum > target || sum >= total
    })
}

/// The first draw among all the rows of a table that has weights.
pub(super) fn draw_weighted_row(m: &mut Machine<'_>, table: &Table) -> u32 {
    let sums = table.running_weights();
    let Some(&total) = sums.last().filter(|total| **total > 0.0) else { return 0 };
    let target = m.state.random.fraction() * total;
    sums.partition_point(|&sum| sum <= target && sum < total) as u32
}

/// Prints one row, at random, of a table that has no arguments and no code.
pub fn say_any(m: &mut Machine<'_>, table: u32) {
    let table = &m.program.tables[table as usize];
    let row = if table.weights.is_empty() { draw_number(m, table.len() as u32) } else { draw_weighted_row(m, table) };
    let action = table.cells[row as usize];
    if action != Term::NULL {
        say_inline(m, action);
    }
}

/// Prints one of these phrases, at random.
#[inline]
pub fn say_one_of(m: &mut Machine<'_>, phrases: &[Term]) {
    let phrase = phrases[draw_number(m, phrases.len() as u32) as usize];
    say_inline(m, phrase);
}
