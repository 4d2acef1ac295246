//! The built-in metatasks, which close a two-argument relation.

use std::sync::Arc;

use super::control::direct;
use crate::ErrorKind;
use crate::machine::{Distinct, FAIL, Flow, Machine, Mark, Next, PartialOrder, Stop, succeeds};
use crate::operations::{
    call_value, charge_work, expect_goal, insert_distinct, is_ground, new_tuple, new_variable, succeed, try_each,
    type_error, unbound_error, undo, unify, unstash_one, with_buffer, with_bytes_held,
};
use crate::program::Traits;
use crate::term::{Tag, Term};

/// The relation, without its metatask, and the two arguments of a call.
fn relation(m: &mut Machine<'_>, user: &str, call: Term) -> Result<[Term; 3], Stop> {
    let cells = expect_goal(m, call)?;
    match *m.heap.cells(cells) {
        [task, a, b] => Ok([direct(m, m.resolve(task)), m.resolve(a), m.resolve(b)]),
        _ => Err(m.raise(ErrorKind::Arity, format!("{user} needs a call with two arguments"))),
    }
}

/// `[Symmetric [T a b]]`
pub fn symmetric(m: &mut Machine<'_>, call: Term, k: Next<'_>) -> Flow {
    let [task, a, b] = relation(m, "`Symmetric`", call)?;
    try_each(m, [[a, b], [b, a]], |m, arguments| call_value(m, task, &arguments, k))
}

/// `[RightClosedOver R [T a b]]`
pub fn right_closed_over(m: &mut Machine<'_>, order: Term, call: Term, k: Next<'_>) -> Flow {
    let [task, a, b] = relation(m, "`RightClosedOver`", call)?;
    let middle = new_variable(m, Term::HOLE);
    call_value(m, task, &[a, middle], &mut |m| call_value(m, order, &[middle, b], k))
}

/// `[PartialOrder [T a b]]`
pub fn partial_order(m: &mut Machine<'_>, call: Term, k: Next<'_>) -> Flow {
    let [task, a, b] = relation(m, "`PartialOrder`", call)?;
    if a.is_variable() && b.is_variable() { all_pairs(m, [task, a, b], k) } else { paths(m, [task, a, b], true, k) }
}

fn paths(m: &mut Machine<'_>, [task, a, b]: [Term; 3], reflexive: bool, k: Next<'_>) -> Flow {
    try_each(m, usize::from(!reflexive)..3, |m, stage| match stage {
        0 => unify(m, a, b).and_then(|()| succeed(m, k)),
        1 => call_value(m, task, &[a, b], k),
        _ => {
            let middle = new_variable(m, Term::HOLE);
            call_value(m, task, &[a, middle], &mut |m| paths(m, [task, middle, b], reflexive, k))
        }
    })
}

fn all_pairs(m: &mut Machine<'_>, [task, a, b]: [Term; 3], k: Next<'_>) -> Flow {
    let (left, right) = (new_variable(m, Term::HOLE), new_variable(m, Term::HOLE));
    try_each(m, [true, false], |m, single_steps| {
        if !single_steps {
            return paths(m, [task, a, b], false, k);
        }
        call_value(m, task, &[left, right], &mut |m| {
            try_each(m, [[left, right], [left, left], [right, right]], |m, [first, second]| {
                unify(m, a, first)?;
                unify(m, b, second)?;
                succeed(m, k)
            })
        })
    })
}

fn constants_end(m: &Machine<'_>) -> Mark {
    Mark { heap: m.program.constants.len() as u32, ..Mark::default() }
}

fn close_relation(m: &mut Machine<'_>, task: Term) -> Result<PartialOrder, Stop> {
    let (mark, floor) = (m.mark(), constants_end(m));
    let (mut order, mut firsts, mut groups) = (PartialOrder::default(), Distinct::default(), Vec::new());
    let sides = [new_variable(m, Term::HOLE), new_variable(m, Term::HOLE)];
    let pair = new_tuple(m, &sides);
    succeeds(all_pairs(m, [task, sides[0], sides[1]], &mut |m| {
        if !is_ground(m, pair)? {
            return Err(unbound_error(m, "`FastPartialOrder`", pair));
        }
        if insert_distinct(m, &mut order.pairs, floor, pair)? == groups.len() {
            order.by_side.iter_mut().zip(sides).for_each(|(index, side)| index.push(m.heap.hash(&[side]), true));
            groups.push(insert_distinct(m, &mut firsts, floor, sides[0])?);
        }
        FAIL
    }))?;
    undo(m, mark);
    order.grouped.extend(0..groups.len() as u32);
    order.grouped.sort_by_key(|&row| groups[row as usize]);
    Ok(order)
}

/// `[FastPartialOrder [T a b]]`
pub fn fast_partial_order(m: &mut Machine<'_>, call: Term, k: Next<'_>) -> Flow {
    let [task, a, b] = relation(m, "`FastPartialOrder`", call)?;
    if !task.is_key() {
        return Err(type_error(m, "`FastPartialOrder`", "a call of a task", call));
    }
    let order = match m.untrailed.order(task) {
        Some(order) => order,
        None => {
            let generator = m.state.random.0.state();
            let order = Arc::new(close_relation(m, task)?);
            let is_stateless = task.is(Tag::Task) && m.program.tasks[task.index()].traits.has(Traits::STATELESS);
            m.untrailed.add_order(task, Arc::clone(&order), is_stateless && m.state.random.0.state() == generator);
            order
        }
    };
    let (wanted, floor) = (new_tuple(m, &[a, b]), constants_end(m));
    with_buffer(m, |m, rows: &mut Vec<u32>| {
        match [is_ground(m, a)?, is_ground(m, b)?].iter().position(|&ground| ground) {
            Some(side) => {
                rows.extend(order.by_side[side].rows(m.heap.hash(&[[a, b][side]])));
                rows.sort_unstable();
            }
            None => rows.extend(&order.grouped),
        }
        charge_work(m, rows.len())?;
        with_bytes_held(m, size_of_val(rows.as_slice()), |m| {
            try_each(m, rows.iter(), |m, &row| {
                let pair = unstash_one(m, order.pairs.stash(), floor, order.pairs.place(row));
                unify(m, wanted, pair)?;
                succeed(m, k)
            })
        })
    })
}
