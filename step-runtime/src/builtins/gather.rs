//! Built-ins that run one goal and keep some part of its solutions.

use crate::ErrorKind;
use crate::machine::{Distinct, FAIL, Flow, Machine, Mark, Next, Snapshot, Solver, Stash, succeeds, test};
use crate::operations::{
    Operator, Sharing, capture, compound_from_stack, compute, expect_bound_number, expect_int, expect_variable,
    first_solution, insert_distinct, new_cons, parse_text, pieces_since, replay, retract_output_from, revert_state,
    set_slot, spell_out, stash_terms, succeed, type_error, undo, unify, unstash, unstash_all, with_buffer, with_terms,
    write_text,
};
use crate::program::register::{FRAMES, HISTORY};
use crate::term::{Tag, Term};

/// Runs `visit` on solutions of `goal` until it succeeds, then undoes everything.
#[inline]
fn each_solution(m: &mut Machine<'_>, mark: Mark, goal: Solver<'_>, visit: Next<'_>) -> Flow {
    succeeds(goal(m, visit))?;
    undo(m, mark);
    Ok(())
}

fn unify_with_all(m: &mut Machine<'_>, out: Term, stash: &Stash, mark: Mark) -> Flow {
    let base = m.stack.height();
    unstash_all(m, stash, mark);
    let all = compound_from_stack(m, Tag::Tuple, base)?;
    unify(m, out, all)
}

/// `[FindAll x goal ?all]`
pub fn find_all(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    let mark = m.mark();
    with_buffer(m, |m, stash: &mut Stash| {
        each_solution(m, mark, goal, &mut |m| {
            stash_terms(m, stash, mark, &mut [arguments[0]], Sharing::value_at(mark)).and(FAIL)
        })?;
        unify_with_all(m, arguments[1], stash, mark)
    })
}

fn find_distinct(m: &mut Machine<'_>, arguments: &[Term], least: usize, most: usize, goal: Solver<'_>) -> Flow {
    let mark = m.mark();
    with_buffer(m, |m, found: &mut Distinct| {
        if most > 0 {
            each_solution(m, mark, goal, &mut |m| {
                insert_distinct(m, found, mark, arguments[0])?;
                test(found.len() >= most)
            })?;
        }
        test(found.len() >= least)?;
        unify_with_all(m, arguments[1], found.stash(), mark)
    })
}

/// `[FindUnique x goal ?all]`
pub fn find_unique(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    find_distinct(m, arguments, 0, usize::MAX, goal)
}

/// `[FindAtMostNUnique n x goal ?all]`
pub fn find_at_most_n_unique(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    let count = expect_int(m, "`FindAtMostNUnique`", arguments[0])?.max(0) as usize;
    find_distinct(m, &arguments[1..], 0, count, goal)
}

/// `[FindFirstNUnique n x goal ?all]`
pub fn find_first_n_unique(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    let count = expect_int(m, "`FindFirstNUnique`", arguments[0])?.max(0) as usize;
    find_distinct(m, &arguments[1..], count, count, goal)
}

fn fold(
    m: &mut Machine<'_>,
    user: &str,
    operator: Operator,
    mut total: Term,
    arguments: &[Term],
    goal: Solver<'_>,
) -> Flow {
    expect_variable(m, user, arguments[0])?;
    each_solution(m, m.mark(), goal, &mut |m| {
        expect_bound_number(m, user, arguments[0])?;
        total = compute(m, operator, total, arguments[0])?;
        FAIL
    })?;
    unify(m, arguments[1], total)
}

/// `[Sum ?x goal ?total]`
pub fn sum(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    fold(m, "`Sum`", Operator::Add, Term::int(0), arguments, goal)
}

/// `[Product ?x goal ?total]`
pub fn product(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    fold(m, "`Product`", Operator::Multiply, Term::int(1), arguments, goal)
}

fn best(m: &mut Machine<'_>, user: &str, sign: f32, score: Term, goal: Solver<'_>) -> Flow {
    expect_variable(m, user, score)?;
    let (mark, mut highest) = (m.mark(), None);
    with_buffer(m, |m, winner: &mut Snapshot| {
        each_solution(m, mark, goal, &mut |m| {
            let score = sign * expect_bound_number(m, user, score)?;
            if highest.is_none_or(|highest| score > highest) {
                highest = Some(score);
                capture(m, winner, mark)?;
            }
            FAIL
        })?;
        replay(m, winner);
        test(highest.is_some())
    })
}

/// `[Maximal ?score goal...]`
pub fn maximal(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    best(m, "`Maximal`", 1.0, arguments[0], goal)
}

/// `[Minimal ?score goal...]`
pub fn minimal(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    best(m, "`Minimal`", -1.0, arguments[0], goal)
}

/// `[DoAll goal...]`
pub fn do_all(m: &mut Machine<'_>, _: &[Term], goal: Solver<'_>) -> Flow {
    let mark = m.mark();
    with_buffer(m, |m, texts: &mut Stash| {
        each_solution(m, mark, goal, &mut |m| {
            let text = pieces_since(m, mark)?;
            stash_terms(m, texts, mark, &mut [text], Sharing::value_at(mark)).and(FAIL)
        })?;
        with_terms(m, |m, all| {
            let base = m.stack.height();
            unstash_all(m, texts, mark);
            all.extend(m.stack.take_above(base));
            all.iter().try_for_each(|&text| write_text(m, text, false))
        })
    })
}

/// `[ExactlyOnce goal]`
pub fn exactly_once(m: &mut Machine<'_>, _: &[Term], goal: Solver<'_>) -> Flow {
    if first_solution(m, goal)? {
        Ok(())
    } else {
        Err(m.raise(ErrorKind::CallFailed, "the goal of `ExactlyOnce` failed"))
    }
}

/// `[SaveText goal ?text]`
pub fn save_text(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    let (mark, history) = (m.mark(), m.slot(HISTORY));
    test(first_solution(m, goal)?)?;
    // The history is kept although the bindings are not, so the new entries are copied with theirs filled in.
    let base = m.stack.height();
    let mut rest = m.slot(HISTORY);
    while let Some([call, earlier]) = m.heap.split(rest).filter(|_| rest != history) {
        m.stack.push(call);
        rest = earlier;
    }
    let mut kept = [compound_from_stack(m, Tag::Tuple, base)?, pieces_since(m, mark)?, m.slot(FRAMES)];
    with_buffer(m, |m, stash: &mut Stash| {
        stash_terms(m, stash, mark, &mut kept, Sharing::value_at(mark))?;
        undo(m, mark);
        unstash(m, stash, mark, 0);
        kept.copy_from_slice(m.stack.above(base));
        m.stack.truncate(base);
        Ok(())
    })?;
    let [calls, pieces, frames] = kept;
    let history = (0..calls.size()).rfold(history, |earlier, index| new_cons(m, m.heap.cell(calls, index), earlier));
    set_slot(m, HISTORY, history);
    set_slot(m, FRAMES, frames);
    let text = spell_out(m, pieces)?;
    unify(m, arguments[0], text)
}

/// `[IgnoreOutput goal...]`
pub fn ignore_output(m: &mut Machine<'_>, _: &[Term], goal: Solver<'_>, k: Next<'_>) -> Flow {
    let start = m.output.len();
    goal(m, &mut |m| retract_output_from(m, start).and_then(|()| succeed(m, k)))
}

/// `[CallDiscardingStateChanges goal x ...]`
pub fn call_discarding_state_changes(m: &mut Machine<'_>, _: &[Term], goal: Solver<'_>, k: Next<'_>) -> Flow {
    let mark = m.mark();
    goal(m, &mut |m| revert_state(m, mark).and_then(|()| succeed(m, k)))
}

/// `[Parse goal text]`
pub fn parse(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>, k: Next<'_>) -> Flow {
    match m.resolve(arguments[0]) {
        text if text.is(Tag::Text) => parse_text(m, text, goal, k),
        other => Err(type_error(m, "`Parse`", "quoted text", other)),
    }
}
