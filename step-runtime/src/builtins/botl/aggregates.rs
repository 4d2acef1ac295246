//! Aggregates. Each slice holds what the generator binds at each solution, and then the result.

use super::collections::insert;
use crate::machine::{FAIL, Flow, Machine, Next, Solver, Stash, Stop, succeeds};
use crate::operations::{
    Sharing, empty_stash, expect_bound_number, first_solution, solution, stash_terms, undo, unify, unstash_one,
    with_buffer,
};
use crate::state::objects::Kind;
use crate::term::Term;

fn each_solution(m: &mut Machine<'_>, goal: Solver<'_>, visit: Next<'_>) -> Flow {
    let mark = m.mark();
    succeeds(goal(m, &mut |m| visit(m).and(FAIL)))?;
    undo(m, mark);
    Ok(())
}

/// `count(Generator, Count)`
pub fn count(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    let mut count = 0_i32;
    each_solution(m, goal, &mut |_| {
        count = count.wrapping_add(1);
        Ok(())
    })?;
    unify(m, arguments[0], Term::int(count))
}

/// `sum(Score, Generator, Total)`
pub fn sum(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    let mut total = 0.0;
    each_solution(m, goal, &mut |m| {
        expect_bound_number(m, "`sum`", solution(m, arguments[0])).map(|score| total += score)
    })?;
    unify(m, arguments[1], Term::float(total))
}

/// With three arguments the result is the second at the best solution; with two, it is the best score.
fn best(m: &mut Machine<'_>, sign: f32, arguments: &[Term], goal: Solver<'_>) -> Flow {
    let (mark, mut best) = (m.mark(), None);
    with_buffer(m, |m, winner: &mut Stash| {
        each_solution(m, goal, &mut |m| {
            let score = expect_bound_number(m, "a score", solution(m, arguments[0]))?;
            if best.is_some_and(|best: f32| {
                (sign * score).partial_cmp(&(sign * best)) != Some(std::cmp::Ordering::Greater)
            }) {
                return Ok(());
            }
            best = Some(score);
            empty_stash(m, winner);
            let result = if arguments.len() == 3 { arguments[1] } else { Term::float(score) };
            stash_terms(m, winner, mark, &mut [result], Sharing::value_at(mark))
        })?;
        best.ok_or(Stop::Fail)?;
        let result = unstash_one(m, winner, mark, 0);
        unify(m, arguments[arguments.len() - 1], result)
    })
}

/// `max(Score, Generator, Best)` and `arg_max(Score, Argument, Generator, Best)`
pub fn greatest(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    best(m, 1.0, arguments, goal)
}

/// `min` and `arg_min`, likewise.
pub fn least(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    best(m, -1.0, arguments, goal)
}

fn collect(m: &mut Machine<'_>, user: &str, kind: Kind, arguments: &[Term], goal: Solver<'_>) -> Flow {
    let collection = m.state.objects.add(kind, 0);
    each_solution(m, goal, &mut |m| insert(m, user, collection, solution(m, arguments[0])))?;
    unify(m, arguments[1], collection)
}

/// `listof(Element:Generator, List)`
pub fn listof(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    collect(m, "`listof`", Kind::ArrayList, arguments, goal)
}

/// `setof(Element:Generator, Set)`
pub fn setof(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    collect(m, "`setof`", Kind::HashSet, arguments, goal)
}

/// `check(Goal)`
pub fn check(m: &mut Machine<'_>, _: &[Term], goal: Solver<'_>) -> Flow {
    if first_solution(m, goal)? {
        Ok(())
    } else {
        Err(m.raise(crate::ErrorKind::CallFailed, "the goal of `check` failed"))
    }
}
