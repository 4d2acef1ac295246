//! Built-ins that run one goal and keep some part of its solutions.

use crate::ErrorKind;
use crate::machine::{
    Distinct, FAIL, Flow, Goal, Machine, Mark, Next, Operator, Sharing, Snapshot, Stash, succeeds, test,
};
use crate::program::register::{FRAMES, HISTORY};
use crate::term::{Tag, Term};

/// Runs `visit` on solutions of `goal` until it succeeds, then undoes everything.
#[inline]
fn each_solution(m: &mut Machine<'_>, mark: Mark, goal: Goal<'_>, visit: Next<'_>) -> Flow {
    succeeds(goal(m, visit))?;
    m.undo(mark);
    Ok(())
}

fn unify_with_all(m: &mut Machine<'_>, out: Term, stash: &Stash, mark: Mark) -> Flow {
    let base = m.shop.stack.len();
    stash.take_all(m, mark);
    let all = m.build_from_stack(Tag::Tuple, base)?;
    m.unify(out, all)
}

/// `[FindAll x goal ?all]`
pub fn find_all(m: &mut Machine<'_>, arguments: &[Term], goal: Goal<'_>) -> Flow {
    let mark = m.mark();
    m.with_buffer(|m, stash: &mut Stash| {
        each_solution(m, mark, goal, &mut |m| {
            stash.put(m, mark, &mut [arguments[0]], Sharing::value_at(mark)).and(FAIL)
        })?;
        unify_with_all(m, arguments[1], stash, mark)
    })
}

fn find_distinct(m: &mut Machine<'_>, arguments: &[Term], least: usize, most: usize, goal: Goal<'_>) -> Flow {
    let mark = m.mark();
    m.with_buffer(|m, found: &mut Distinct| {
        if most > 0 {
            each_solution(m, mark, goal, &mut |m| {
                found.insert(m, mark, arguments[0])?;
                test(found.places.len() >= most)
            })?;
        }
        test(found.places.len() >= least)?;
        unify_with_all(m, arguments[1], &found.stash, mark)
    })
}

/// `[FindUnique x goal ?all]`
pub fn find_unique(m: &mut Machine<'_>, arguments: &[Term], goal: Goal<'_>) -> Flow {
    find_distinct(m, arguments, 0, usize::MAX, goal)
}

/// `[FindAtMostNUnique n x goal ?all]`
pub fn find_at_most_n_unique(m: &mut Machine<'_>, arguments: &[Term], goal: Goal<'_>) -> Flow {
    let count = m.expect_int("`FindAtMostNUnique`", arguments[0])?.max(0) as usize;
    find_distinct(m, &arguments[1..], 0, count, goal)
}

/// `[FindFirstNUnique n x goal ?all]`
pub fn find_first_n_unique(m: &mut Machine<'_>, arguments: &[Term], goal: Goal<'_>) -> Flow {
    let count = m.expect_int("`FindFirstNUnique`", arguments[0])?.max(0) as usize;
    find_distinct(m, &arguments[1..], count, count, goal)
}

fn fold(
    m: &mut Machine<'_>,
    user: &str,
    operator: Operator,
    mut total: Term,
    arguments: &[Term],
    goal: Goal<'_>,
) -> Flow {
    m.expect_variable(user, arguments[0])?;
    each_solution(m, m.mark(), goal, &mut |m| {
        m.expect_bound_number(user, arguments[0])?;
        total = m.compute(operator, total, arguments[0])?;
        FAIL
    })?;
    m.unify(arguments[1], total)
}

/// `[Sum ?x goal ?total]`
pub fn sum(m: &mut Machine<'_>, arguments: &[Term], goal: Goal<'_>) -> Flow {
    fold(m, "`Sum`", Operator::Add, Term::int(0), arguments, goal)
}

/// `[Product ?x goal ?total]`
pub fn product(m: &mut Machine<'_>, arguments: &[Term], goal: Goal<'_>) -> Flow {
    fold(m, "`Product`", Operator::Multiply, Term::int(1), arguments, goal)
}

fn best(m: &mut Machine<'_>, user: &str, sign: f32, score: Term, goal: Goal<'_>) -> Flow {
    m.expect_variable(user, score)?;
    let (mark, mut highest) = (m.mark(), None);
    m.with_buffer(|m, winner: &mut Snapshot| {
        each_solution(m, mark, goal, &mut |m| {
            let score = sign * m.expect_bound_number(user, score)?;
            if highest.is_none_or(|highest| score > highest) {
                highest = Some(score);
                winner.capture(m, mark)?;
            }
            FAIL
        })?;
        winner.replay(m);
        test(highest.is_some())
    })
}

/// `[Maximal ?score goal...]`
pub fn maximal(m: &mut Machine<'_>, arguments: &[Term], goal: Goal<'_>) -> Flow {
    best(m, "`Maximal`", 1.0, arguments[0], goal)
}

/// `[Minimal ?score goal...]`
pub fn minimal(m: &mut Machine<'_>, arguments: &[Term], goal: Goal<'_>) -> Flow {
    best(m, "`Minimal`", -1.0, arguments[0], goal)
}

/// `[DoAll goal...]`
pub fn do_all(m: &mut Machine<'_>, _: &[Term], goal: Goal<'_>) -> Flow {
    let mark = m.mark();
    m.with_buffer(|m, texts: &mut Stash| {
        each_solution(m, mark, goal, &mut |m| {
            let text = m.pieces_since(mark)?;
            texts.put(m, mark, &mut [text], Sharing::value_at(mark)).and(FAIL)
        })?;
        m.with_terms(|m, all| {
            let base = m.shop.stack.len();
            texts.take_all(m, mark);
            all.extend(m.shop.stack.drain(base..));
            all.iter().try_for_each(|&text| m.write_text(text, false))
        })
    })
}

/// `[ExactlyOnce goal]`
pub fn exactly_once(m: &mut Machine<'_>, _: &[Term], goal: Goal<'_>) -> Flow {
    if m.first_solution(goal)? {
        Ok(())
    } else {
        Err(m.raise(ErrorKind::CallFailed, "the goal of `ExactlyOnce` failed"))
    }
}

/// `[SaveText goal ?text]`
pub fn save_text(m: &mut Machine<'_>, arguments: &[Term], goal: Goal<'_>) -> Flow {
    let (mark, history) = (m.mark(), m.slot(HISTORY));
    test(m.first_solution(goal)?)?;
    // The history is kept although the bindings are not, so the new entries are copied with theirs filled in.
    let base = m.shop.stack.len();
    let mut rest = m.slot(HISTORY);
    while let Some([call, earlier]) = m.heap.split(rest).filter(|_| rest != history) {
        m.shop.stack.push(call);
        rest = earlier;
    }
    let mut kept = [m.build_from_stack(Tag::Tuple, base)?, m.pieces_since(mark)?, m.slot(FRAMES)];
    m.with_buffer(|m, stash: &mut Stash| {
        stash.put(m, mark, &mut kept, Sharing::value_at(mark))?;
        m.undo(mark);
        stash.take(m, mark, 0);
        kept.copy_from_slice(&m.shop.stack[base..]);
        m.shop.stack.truncate(base);
        Ok(())
    })?;
    let [calls, pieces, frames] = kept;
    let history = (0..calls.size()).rfold(history, |earlier, index| m.cons(m.heap.cell(calls, index), earlier));
    m.set_slot(HISTORY, history);
    m.set_slot(FRAMES, frames);
    let text = m.spell_out(pieces)?;
    m.unify(arguments[0], text)
}

/// `[IgnoreOutput goal...]`
pub fn ignore_output(m: &mut Machine<'_>, _: &[Term], goal: Goal<'_>, k: Next<'_>) -> Flow {
    let start = m.output.len();
    goal(m, &mut |m| m.unsay_from(start).and_then(|()| m.succeed(k)))
}

/// `[CallDiscardingStateChanges goal x ...]`
pub fn call_discarding_state_changes(m: &mut Machine<'_>, _: &[Term], goal: Goal<'_>, k: Next<'_>) -> Flow {
    let mark = m.mark();
    goal(m, &mut |m| m.revert_state(mark).and_then(|()| m.succeed(k)))
}

/// `[Parse goal text]`
pub fn parse(m: &mut Machine<'_>, arguments: &[Term], goal: Goal<'_>, k: Next<'_>) -> Flow {
    match m.resolve(arguments[0]) {
        text if text.is(Tag::Text) => m.parse(text, goal, k),
        other => Err(m.wrong_type("`Parse`", "quoted text", other)),
    }
}
