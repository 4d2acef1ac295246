//! Higher-order built-ins on goals that are terms.

use std::ops::Range;

use super::goals;
use crate::ErrorKind;
use crate::machine::{Flow, Machine, Next, Solver, Stop, test};
use crate::operations::{
    call_goals, call_value, charge_work, check_goals, compound_from_stack, done, expect_tuple, require_negatable,
    succeed, try_each, type_error, unify, with_bytes_held, with_goal, with_terms, would_succeed,
};
use crate::program::Traits;
use crate::term::{Tag, Term};

/// `[Call goal x ...]`
pub fn call(m: &mut Machine<'_>, arguments: &[Term], k: Next<'_>) -> Flow {
    with_goal(m, arguments[0], &arguments[1..], |m, callee, arguments| call_value(m, callee, arguments, k))
}

/// What a call of `callee` runs when it bypasses the metatask.
pub(super) fn direct(m: &Machine<'_>, callee: Term) -> Term {
    let info = callee.is(Tag::Task).then(|| &m.program.tasks[callee.index()]);
    info.filter(|info| info.traits.has(Traits::META)).and_then(|info| info.inner).map_or(callee, Term::task)
}

/// `[CallDirect goal x ...]`
pub fn call_direct(m: &mut Machine<'_>, arguments: &[Term], k: Next<'_>) -> Flow {
    with_goal(m, arguments[0], &arguments[1..], |m, callee, arguments| call_value(m, direct(m, callee), arguments, k))
}

/// `[And goal...]`
pub fn and(m: &mut Machine<'_>, goals: &[Term], k: Next<'_>) -> Flow {
    check_goals(m, goals)?;
    call_goals(m, goals, k)
}

/// `[Or goal ...]`
pub fn or(m: &mut Machine<'_>, goals: &[Term], k: Next<'_>) -> Flow {
    check_goals(m, goals)?;
    try_each(m, goals, |m, &goal| call_goals(m, &[goal], k))
}

/// `[Once goal...]`
pub fn once(m: &mut Machine<'_>, goals: &[Term]) -> Flow {
    and(m, goals, &mut done)
}

/// `[Sample goal ...]`
pub fn sample(m: &mut Machine<'_>, goals: &[Term]) -> Flow {
    check_goals(m, goals)?;
    goals.iter().try_for_each(|&goal| call_goals(m, &[goal], &mut done))
}

/// `[NotAny goal...]`
pub fn not_any(m: &mut Machine<'_>, goals: &[Term]) -> Flow {
    test(!would_succeed(m, |m| once(m, goals))?)
}

/// `[Not goal...]`
pub fn not(m: &mut Machine<'_>, goals: &[Term]) -> Flow {
    check_goals(m, goals)?;
    goals.iter().try_for_each(|&goal| require_negatable(m, goal))?;
    not_any(m, goals)
}

/// Runs `builtin` with the arguments in `range` as its goal.
fn with_closure(
    m: &mut Machine<'_>,
    arguments: &[Term],
    range: Range<usize>,
    builtin: impl FnOnce(&mut Machine<'_>, &[Term], Solver<'_>) -> Flow,
) -> Flow {
    let goals = &arguments[range.clone()];
    check_goals(m, goals)?;
    with_terms(m, |m, others| {
        others.extend(arguments[..range.start].iter().chain(&arguments[range.end..]));
        builtin(m, others, &mut |m, k| call_goals(m, goals, k))
    })
}

macro_rules! on_terms {
    ($($name:ident [$first:literal..$($end:literal)?])*) => {$(
        #[doc = concat!("[`goals::", stringify!($name), "`], on terms.")]
        pub fn $name(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
            with_closure(m, arguments, $first..arguments.len()$(.min($end))?, goals::$name)
        }
    )*};
}

on_terms! {
    find_all [1..2]
    find_unique [1..2]
    find_at_most_n_unique [2..3]
    find_first_n_unique [2..3]
    sum [1..2]
    product [1..2]
    maximal [1..]
    minimal [1..]
    do_all [0..]
    exactly_once [0..]
    save_text [0..1]
}

/// [`goals::ignore_output`], on terms.
pub fn ignore_output(m: &mut Machine<'_>, arguments: &[Term], k: Next<'_>) -> Flow {
    with_closure(m, arguments, 0..arguments.len(), |m, others, goal| goals::ignore_output(m, others, goal, k))
}

/// [`goals::parse`], on terms.
pub fn parse(m: &mut Machine<'_>, arguments: &[Term], k: Next<'_>) -> Flow {
    with_closure(m, arguments, 0..1, |m, others, goal| goals::parse(m, others, goal, k))
}

/// [`goals::call_discarding_state_changes`], on terms.
pub fn call_discarding_state_changes(m: &mut Machine<'_>, arguments: &[Term], k: Next<'_>) -> Flow {
    goals::call_discarding_state_changes(m, &[], &mut |m, k| call(m, arguments, k), k)
}

/// [`goals::for_each`], on terms.
pub fn for_each(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    check_goals(m, arguments)?;
    accumulate_output(m, arguments)
}

/// `[AccumulateOutput generator goal]`, whose goal may be a variable that the generator binds.
pub fn accumulate_output(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    goals::for_each(m, &[], &mut |m, k| call_goals(m, &arguments[..1], k), &mut |m, k| {
        call_goals(m, &arguments[1..], k)
    })
}

/// [`goals::every`], on terms.
pub fn every(m: &mut Machine<'_>, arguments: &[Term]) -> Flow {
    check_goals(m, arguments)?;
    goals::every(m, &[], &mut |m, k| call_goals(m, &arguments[..1], k), &mut |m, k| call_goals(m, &arguments[1..], k))
}

/// [`goals::accumulate_output_with_separators`], on terms.
pub fn accumulate_output_with_separators(
    m: &mut Machine<'_>,
    generator: Term,
    body: Term,
    between: Term,
    last: Term,
) -> Flow {
    let body: Solver<'_> = &mut |m, k| call_goals(m, &[body], k);
    goals::accumulate_output_with_separators(m, &[between, last], &mut |m, k| call_goals(m, &[generator], k), body)
}

/// `[Map task tuple ...]`
pub fn map(m: &mut Machine<'_>, arguments: &[Term], k: Next<'_>) -> Flow {
    let (task, lists) = (m.resolve(arguments[0]), &arguments[1..]);
    if !(task.is(Tag::Task) || task.is(Tag::Lambda)) {
        return Err(type_error(m, "`Map`", "a task", task));
    }
    let length = common_length(m, lists)?;
    with_terms(m, |m, columns| {
        for &list in lists {
            if m.resolve(list).is_variable() {
                let base = m.stack.height();
                m.stack.extend(std::iter::repeat_n(Term::HOLE, length));
                let fresh = compound_from_stack(m, Tag::Tuple, base)?;
                unify(m, list, fresh)?;
            }
            columns.push(expect_tuple(m, "`Map`", list)?);
        }
        with_bytes_held(m, size_of_val(lists), |m| map_from(m, task, columns, 0, k))
    })
}

fn common_length(m: &mut Machine<'_>, lists: &[Term]) -> Result<usize, Stop> {
    let mut common = None;
    for &list in lists {
        if !m.resolve(list).is_variable() {
            let length = expect_tuple(m, "`Map`", list)?.size();
            if *common.get_or_insert(length) != length {
                return Err(m.raise(ErrorKind::Thrown, "the tuples given to `Map` differ in length"));
            }
        }
    }
    common.ok_or_else(|| m.raise(ErrorKind::Type, "`Map` needs at least one tuple"))
}

fn map_from(m: &mut Machine<'_>, task: Term, columns: &[Term], index: usize, k: Next<'_>) -> Flow {
    if index == columns[0].size() {
        return succeed(m, k);
    }
    with_terms(m, |m, row| {
        row.extend(columns.iter().map(|&column| m.heap.cell(column, index)));
        charge_work(m, row.len() / 8)?;
        with_bytes_held(m, size_of_val(columns), |m| {
            call_value(m, task, row, &mut |m| map_from(m, task, columns, index + 1, k))
        })
    })
}
