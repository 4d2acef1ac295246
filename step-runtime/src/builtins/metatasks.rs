//! The built-in metatasks, which close a two-argument relation.

use std::sync::Arc;

use super::control::direct;
use crate::ErrorKind;
use crate::machine::{Distinct, Order};
use crate::machine::{FAIL, Flow, Machine, Mark, Next, Stop, succeeds};
use crate::term::Term;

/// The relation, without its metatask, and the two arguments of a call.
fn relation(m: &mut Machine<'_>, user: &str, call: Term) -> Result<[Term; 3], Stop> {
    let cells = m.expect_goal(call)?;
    match *m.heap.cells(cells) {
        [task, a, b] => Ok([direct(m, m.resolve(task)), m.resolve(a), m.resolve(b)]),
        _ => Err(m.raise(ErrorKind::Arity, format!("{user} needs a call with two arguments"))),
    }
}

/// `[Symmetric [T a b]]`
pub fn symmetric(m: &mut Machine<'_>, call: Term, k: Next<'_>) -> Flow {
    let [task, a, b] = relation(m, "`Symmetric`", call)?;
    m.try_each([[a, b], [b, a]], |m, arguments| m.call(task, &arguments, k))
}

/// `[RightClosedOver R [T a b]]`
pub fn right_closed_over(m: &mut Machine<'_>, order: Term, call: Term, k: Next<'_>) -> Flow {
    let [task, a, b] = relation(m, "`RightClosedOver`", call)?;
    let middle = m.variable(Term::HOLE);
    m.call(task, &[a, middle], &mut |m| m.call(order, &[middle, b], k))
}

/// `[PartialOrder [T a b]]`
pub fn partial_order(m: &mut Machine<'_>, call: Term, k: Next<'_>) -> Flow {
    let [task, a, b] = relation(m, "`PartialOrder`", call)?;
    if a.is_variable() && b.is_variable() { all_pairs(m, [task, a, b], k) } else { paths(m, [task, a, b], true, k) }
}

fn paths(m: &mut Machine<'_>, [task, a, b]: [Term; 3], reflexive: bool, k: Next<'_>) -> Flow {
    m.try_each(usize::from(!reflexive)..3, |m, stage| match stage {
        0 => m.unify(a, b).and_then(|()| m.succeed(k)),
        1 => m.call(task, &[a, b], k),
        _ => {
            let middle = m.variable(Term::HOLE);
            m.call(task, &[a, middle], &mut |m| paths(m, [task, middle, b], reflexive, k))
        }
    })
}

fn all_pairs(m: &mut Machine<'_>, [task, a, b]: [Term; 3], k: Next<'_>) -> Flow {
    let (left, right) = (m.variable(Term::HOLE), m.variable(Term::HOLE));
    m.try_each([true, false], |m, single_steps| {
        if !single_steps {
            return paths(m, [task, a, b], false, k);
        }
        m.call(task, &[left, right], &mut |m| {
            m.try_each([[left, right], [left, left], [right, right]], |m, [first, second]| {
                m.unify(a, first)?;
                m.unify(b, second)?;
                m.succeed(k)
            })
        })
    })
}

fn constants_end(m: &Machine<'_>) -> Mark {
    Mark { heap: m.program.constants.len() as u32, trail: 0, output: 0 }
}

impl Order {
    fn build(m: &mut Machine<'_>, task: Term) -> Result<Self, Stop> {
        let (mark, floor) = (m.mark(), constants_end(m));
        let (mut order, mut firsts, mut groups) = (Self::default(), Distinct::default(), Vec::new());
        let sides = [m.variable(Term::HOLE), m.variable(Term::HOLE)];
        let pair = m.tuple(&sides);
        succeeds(all_pairs(m, [task, sides[0], sides[1]], &mut |m| {
            if !m.is_ground(pair)? {
                return Err(m.unbound("`FastPartialOrder`", pair));
            }
            if order.pairs.insert(m, floor, pair)? == groups.len() {
                order.by_side.iter_mut().zip(sides).for_each(|(index, side)| index.push(m.heap.hash(&[side]), true));
                groups.push(firsts.insert(m, floor, sides[0])?);
            }
            FAIL
        }))?;
        m.undo(mark);
        order.grouped.extend(0..groups.len() as u32);
        order.grouped.sort_by_key(|&row| groups[row as usize]);
        Ok(order)
    }
}

/// `[FastPartialOrder [T a b]]`
pub fn fast_partial_order(m: &mut Machine<'_>, call: Term, k: Next<'_>) -> Flow {
    let [task, a, b] = relation(m, "`FastPartialOrder`", call)?;
    if !task.is_key() {
        return Err(m.wrong_type("`FastPartialOrder`", "a call of a task", call));
    }
    let order = match m.shop.orders.get(&task) {
        Some(order) => Arc::clone(order),
        None => {
            let order = Arc::new(Order::build(m, task)?);
            m.shop.orders.insert(task, Arc::clone(&order));
            order
        }
    };
    let (wanted, floor) = (m.tuple(&[a, b]), constants_end(m));
    m.with_buffer(|m, rows: &mut Vec<u32>| {
        match [m.is_ground(a)?, m.is_ground(b)?].iter().position(|&ground| ground) {
            Some(side) => {
                rows.extend(order.by_side[side].rows(m.heap.hash(&[[a, b][side]])));
                rows.sort_unstable();
            }
            None => rows.extend(&order.grouped),
        }
        m.work(rows.len())?;
        m.holding(size_of_val(rows.as_slice()), |m| {
            m.try_each(rows.iter(), |m, &row| {
                let pair = order.pairs.stash.take_one(m, floor, order.pairs.places[row as usize]);
                m.unify(wanted, pair)?;
                m.succeed(k)
            })
        })
    })
}
