//! Tries any number of alternatives in random order, drawing each when it is needed.
//!
//! What it must remember of many alternatives lies in the arena, below its mark. That stays there after a success, so
//! it is kept in proportion to the work of the draws so far.

use super::backtracking::{retry, retry_inline};
use super::buffers::{with_buffer, with_bytes_held};
use super::drawing::{FEW, Few, draw_number, draw_weighted, take_by};
use super::limits::charge_work;
use crate::machine::{Flow, Machine, Mark};
use crate::term::{Heap, Term};

/// The most alternatives with weights that are drawn by adding up all that are left.
const FEW_WEIGHTS: u32 = u64::BITS;
/// How many draws among more alternatives than that are made before it is worth keeping anything of their size.
const FEW_DRAWS: u32 = 32;
const BITS_IN_CELL: u32 = 56;

/// The numbers below a count. Each after the first is given once the machine has gone back to where it began.
#[derive(Debug)]
pub struct Shuffle {
    mark: Mark,
    count: u32,
    left: u32,
    few: Few,
    /// A bit for each of a few weighted numbers that is left. Among many, the first that might be left once none has any weight.
    rest: u64,
    /// The place of the last draw.
    place: u32,
    /// Among many weighted numbers, the address of a bit for each that has been drawn.
    drawn: usize,
    /// Where its cells are, and how many.
    address: usize,
    size: usize,
}

impl Shuffle {
    /// The numbers below `count`.
    #[inline]
    pub fn new(m: &mut Machine<'_>, count: u32) -> Self {
        let rest = if count <= FEW_WEIGHTS { u64::MAX.unbounded_shr(FEW_WEIGHTS - count) } else { 0 };
        Self {
            mark: m.mark(),
            count,
            left: count,
            few: Few::below(count as usize),
            rest,
            place: 0,
            drawn: 0,
            address: 0,
            size: 0,
        }
    }

    /// Whether there is another number to draw, and no error.
    #[inline(always)]
    fn prepare(&mut self, m: &mut Machine<'_>) -> Option<()> {
        let is_first = self.left == self.count;
        self.left = self.left.checked_sub(1)?;
        if is_first { Some(()) } else { retry_inline(m, self.mark).ok() }
    }

    /// The next number, where all have one weight. There is none after an error.
    #[inline]
    pub fn next(&mut self, m: &mut Machine<'_>) -> Option<u32> {
        self.prepare(m)?;
        if self.count as usize <= FEW {
            self.few.draw(m).map(|number| number as u32)
        } else {
            Some(self.draw_of_many(m))
        }
    }

    /// Draws as [`Few`] does. Only the places whose numbers have changed are kept, in a hash table.
    #[inline(never)]
    fn draw_of_many(&mut self, m: &mut Machine<'_>) -> u32 {
        let drawn = (self.count - self.left - 1) as usize;
        if drawn * 2 > self.size {
            self.grow(m);
        }
        if drawn > 0 {
            let moved = self.number_at(m, self.left + 1);
            let cell = self.cell_of(m, self.place);
            m.heap[cell] = Term::bits(u64::from(self.place) << 28 | u64::from(moved));
        }
        self.place = draw_number(m, self.left + 1);
        if drawn > 0 { self.number_at(m, self.place) } else { self.place }
    }

    fn grow(&mut self, m: &mut Machine<'_>) {
        let old = self.address..self.address + self.size;
        self.reserve(m, (self.size * 4).max(16), Term::NULL);
        for address in old {
            let entry = m.heap[address];
            if entry != Term::NULL {
                let cell = self.cell_of(m, (entry.as_bits() >> 28) as u32);
                m.heap[cell] = entry;
            }
        }
    }

    fn reserve(&mut self, m: &mut Machine<'_>, size: usize, filling: Term) {
        (self.address, self.size) = (m.heap.len(), size);
        m.heap.resize(self.address + size, filling);
        self.mark = m.mark();
    }

    /// The cell that has the number at a place, or the empty one where that would go.
    fn cell_of(&self, m: &Machine<'_>, place: u32) -> usize {
        let mut offset = (u64::from(place).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize;
        loop {
            let cell = self.address + (offset & (self.size - 1));
            if m.heap[cell] == Term::NULL || m.heap[cell].as_bits() >> 28 == u64::from(place) {
                return cell;
            }
            offset += 1;
        }
    }

    fn number_at(&self, m: &Machine<'_>, place: u32) -> u32 {
        match m.heap[self.cell_of(m, place)] {
            Term::NULL => place,
            entry => entry.as_bits() as u32 & ((1 << 28) - 1),
        }
    }

    /// The next number, by its weight. Weights of 0 or less come last, in order. `draw_first` may offer a quicker way
    /// to make the first draw.
    pub(crate) fn next_weighted(
        &mut self,
        m: &mut Machine<'_>,
        weight: impl Fn(&Heap, u32) -> f32,
        draw_first: impl FnOnce(&mut Machine<'_>) -> Option<u32>,
    ) -> Option<u32> {
        self.prepare(m)?;
        if self.left + 1 == self.count {
            let all = 0..self.count;
            self.place = match draw_first(m) {
                Some(first) => first,
                None => {
                    charge_work(m, self.count as usize / 8).ok()?;
                    draw_weighted(&mut m.state.random, all, |number| weight(&m.heap, number))?
                }
            };
            self.rest &= !1_u64.unbounded_shl(self.place);
            return Some(self.place);
        }
        if self.count <= FEW_WEIGHTS {
            return take_by(&mut m.state.random, &mut self.rest, |number| weight(&m.heap, number));
        }
        self.place = self.draw_of_many_weights(m, &weight)?;
        Some(self.place)
    }

    #[inline(never)]
    fn draw_of_many_weights(&mut self, m: &mut Machine<'_>, weight: &impl Fn(&Heap, u32) -> f32) -> Option<u32> {
        let draws = self.count - self.left - 1;
        if draws == 1 {
            self.reserve(m, self.count.div_ceil(BITS_IN_CELL) as usize, Term::bits(0));
            self.drawn = self.address;
        }
        let cell = &mut m.heap[self.drawn + (self.place / BITS_IN_CELL) as usize];
        *cell = Term::bits(cell.as_bits() | 1 << (self.place % BITS_IN_CELL));
        if draws < FEW_DRAWS {
            charge_work(m, self.count as usize / 8).ok()?;
            let left = (0..self.count).filter(|&number| self.is_left(&m.heap, number));
            return draw_weighted(&mut m.state.random, left, |number| weight(&m.heap, number));
        }
        if draws == FEW_DRAWS {
            self.add_up_weights(m, weight)?
        } else {
            self.remove_weight(m)
        }
        self.draw_from_sums(m).or_else(|| self.next_without_weight(&m.heap))
    }

    fn is_left(&self, heap: &Heap, number: u32) -> bool {
        heap[self.drawn + (number / BITS_IN_CELL) as usize].as_bits() >> (number % BITS_IN_CELL) & 1 == 0
    }

    /// Builds a tree of sums: the root is at 1, the children of `n` are at `2n` and `2n + 1`, and the weights are last.
    fn add_up_weights(&mut self, m: &mut Machine<'_>, weight: &impl Fn(&Heap, u32) -> f32) -> Option<()> {
        let leaves = (self.count as usize).next_power_of_two();
        self.reserve(m, 2 * leaves, Term::bits(0));
        for number in 0..self.count {
            let share = if self.is_left(&m.heap, number) { weight(&m.heap, number).max(0.0).into() } else { 0.0 };
            self.set_sum(m, leaves + number as usize, share);
        }
        (1..leaves).rev().for_each(|node| self.add_children(m, node));
        charge_work(m, leaves / 4).ok()
    }

    fn sum(&self, m: &Machine<'_>, node: usize) -> f64 {
        f64::from_bits(m.heap[self.address + node].as_bits() << 8)
    }

    /// A cell has no room for the last eight bits.
    fn set_sum(&self, m: &mut Machine<'_>, node: usize, sum: f64) {
        m.heap[self.address + node] = Term::bits(sum.to_bits() >> 8);
    }

    fn add_children(&self, m: &mut Machine<'_>, node: usize) {
        self.set_sum(m, node, self.sum(m, 2 * node) + self.sum(m, 2 * node + 1));
    }

    fn remove_weight(&self, m: &mut Machine<'_>) {
        let mut node = self.size / 2 + self.place as usize;
        self.set_sum(m, node, 0.0);
        while node > 1 {
            node /= 2;
            self.add_children(m, node);
        }
    }

    fn draw_from_sums(&self, m: &mut Machine<'_>) -> Option<u32> {
        let total = Some(self.sum(m, 1)).filter(|&total| total > 0.0)?;
        let (mut target, mut node) = (m.state.random.fraction() * total, 1);
        while node < self.size / 2 {
            let (first, second) = (self.sum(m, 2 * node), self.sum(m, 2 * node + 1));
            let is_in_first = second <= 0.0 || first > 0.0 && (target < first || first.is_infinite());
            (node, target) = if is_in_first { (2 * node, target) } else { (2 * node + 1, target - first) };
        }
        Some((node - self.size / 2) as u32)
    }

    fn next_without_weight(&mut self, heap: &Heap) -> Option<u32> {
        let number = (self.rest as u32..self.count).find(|&number| self.is_left(heap, number))?;
        self.rest = u64::from(number) + 1;
        Some(number)
    }
}

/// Tries the numbers below `count` in random order, until an attempt does not fail.
#[inline]
pub(crate) fn try_in_random_order(
    m: &mut Machine<'_>,
    count: u32,
    mut attempt: impl FnMut(&mut Machine<'_>, usize) -> Flow,
) -> Flow {
    let mut order = Shuffle::new(m, count);
    while let Some(number) = order.next(m) {
        if attempt(m, number as usize).is_ok() {
            return Ok(());
        }
        if count - order.left >= FEW_DRAWS.max(count / 64) {
            return try_the_rest(m, &order, &mut attempt);
        }
    }
    Err(m.stop())
}

/// Goes on with a list outside the arena, where whatever copies each solution's cells will not copy it too.
#[inline(never)]
fn try_the_rest(
    m: &mut Machine<'_>,
    order: &Shuffle,
    attempt: &mut dyn FnMut(&mut Machine<'_>, usize) -> Flow,
) -> Flow {
    with_buffer(m, |m, numbers: &mut Vec<u32>| {
        numbers.extend((0..=order.left).map(|place| order.number_at(m, place)));
        numbers.swap_remove(order.place as usize);
        with_bytes_held(m, size_of_val(numbers.as_slice()), |m| {
            while !numbers.is_empty() {
                retry(m, order.mark)?;
                let number = numbers.swap_remove(draw_number(m, numbers.len() as u32) as usize);
                if attempt(m, number as usize).is_ok() {
                    return Ok(());
                }
            }
            Err(m.stop())
        })
    })
}
