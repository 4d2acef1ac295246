//! Tries alternatives in random order.
//!
//! Compiled and evaluated code both draw through here, whatever the optimisations, so a seed gives one text.

use super::backtracking::retry;
use super::buffers::{with_buffer, with_bytes_held};
use super::limits::charge_work;
use super::printing::say_inline;
use crate::machine::{FAIL, Flow, Machine, unless_failed};
use crate::program::Table;
use crate::term::Term;

/// Tries the alternative with this number. `None` asks for the next one.
pub(super) type Attempt<'t> = &'t mut dyn FnMut(&mut Machine<'_>, u32) -> Option<Flow>;

pub(super) type Weight<'w> = &'w dyn Fn(u32) -> f32;

/// The first draw among `count` alternatives of equal weight.
#[inline]
pub fn draw_number(m: &mut Machine<'_>, count: u32) -> usize {
    m.state.random.below(count.into()) as usize
}

/// The first draw among all the rows of a random table.
#[inline]
pub fn draw_row(m: &mut Machine<'_>, table: u32) -> usize {
    let table = &m.program.tables[table as usize];
    if table.weights.is_empty() { draw_number(m, table.len() as u32) } else { draw_weighted_row(m, table) }
}

pub(super) fn draw_weighted_row(m: &mut Machine<'_>, table: &Table) -> usize {
    let sums = table.running_weights();
    let Some(&total) = sums.last().filter(|total| **total > 0.0) else { return 0 };
    let target = m.state.random.fraction() * total;
    sums.partition_point(|&sum| sum <= target && sum < total)
}

/// Prints one row, at random, of a table that has no arguments and no code.
#[inline]
pub fn say_any(m: &mut Machine<'_>, table: u32) {
    let row = draw_row(m, table);
    let action = m.program.tables[table as usize].cells[row];
    if action != Term::NULL {
        say_inline(m, action);
    }
}

/// `[randomly]` as a block: tries each of `count` branches, in random order.
pub fn shuffle_branches(
    m: &mut Machine<'_>,
    count: u32,
    branch: &mut dyn FnMut(&mut Machine<'_>, usize) -> Flow,
) -> Flow {
    try_in_random_order(m, count, None, None, &mut |m, number| unless_failed(branch(m, number as usize)))
}

/// Tries the numbers below `count` in random order, drawing each when it is needed. Weights of 0 or less come
/// last, in order. `first` is the first draw, if the caller has a quicker way to make it.
pub(crate) fn try_in_random_order(
    m: &mut Machine<'_>,
    count: u32,
    weight: Option<Weight<'_>>,
    first: Option<usize>,
    attempt: Attempt<'_>,
) -> Flow {
    if count == 0 {
        return FAIL;
    }
    let mark = m.mark();
    let mut place = first.unwrap_or_else(|| draw_one(m, count, weight, |place| place));
    if let Some(flow) = attempt(m, place as u32) {
        return flow;
    }
    with_buffer(m, |m, left: &mut Vec<u32>| {
        left.extend(0..count);
        charge_work(m, left.len() / 8)?;
        with_bytes_held(m, size_of_val(left.as_slice()), |m| {
            loop {
                retry(m, mark)?;
                if weight.is_some() {
                    left.remove(place);
                    charge_work(m, left.len() / 8)?;
                } else {
                    left.swap_remove(place);
                }
                if left.is_empty() {
                    return FAIL;
                }
                place = draw_one(m, left.len() as u32, weight, |place| left[place as usize]);
                if let Some(flow) = attempt(m, left[place]) {
                    return flow;
                }
            }
        })
    })
}

fn draw_one(m: &mut Machine<'_>, count: u32, weight: Option<Weight<'_>>, number_at: impl Fn(u32) -> u32) -> usize {
    let Some(weight) = weight else { return draw_number(m, count) };
    let share = |place: u32| f64::from(weight(number_at(place)).max(0.0));
    let total: f64 = (0..count).map(share).sum();
    if total <= 0.0 {
        return 0;
    }
    let (target, mut sum) = (m.state.random.fraction() * total, 0.0);
    let reaches_target = |&place: &u32| {
        sum += share(place);
        sum > target || sum >= total
    };
    (0..count).find(reaches_target).unwrap_or(0) as usize
}
