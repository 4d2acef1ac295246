//! Built-ins that run one goal and keep some part of its solutions.

use std::cmp::Ordering;

use crate::ErrorKind;
use crate::machine::{Distinct, FAIL, Flow, Machine, Mark, Next, Snapshot, Solver, Stash, succeeds, test};
use crate::operations::{
    Operator, Sharing, begin_watch, calls_since, capture, catch_up, compound_from_stack, compute, end_watch,
    expect_bound_number, expect_int, expect_variable, first_solution, insert_distinct, new_variable, note_calls,
    parse_text, pieces_since, replay, retract_output_from, revert_state, set_slot, solution, spell_out, stash_terms,
    succeed, type_error, undo, unify, unstash, unstash_all, with_buffer, with_terms, write_text,
};
use crate::program::register::FRAMES;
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

/// Reads what each solution has made of a template. Where a variable is returned in place of being bound, all the
/// solutions that leave it unbound still give the same one.
#[inline]
fn gathered(m: &mut Machine<'_>, template: Term) -> impl Fn(&Machine<'_>) -> Term + use<> {
    let unbound = template.is(Tag::Hole).then(|| new_variable(m, template));
    move |m| match (m.resolve(solution(m, template)), unbound) {
        (found, Some(unbound)) if found.is_variable() && found.index() > unbound.index() => unbound,
        (found, _) => found,
    }
}

/// `[FindAll x goal ?all]`
pub fn find_all(m: &mut Machine<'_>, arguments: &[Term], goal: Solver<'_>) -> Flow {
    let (found, mark) = (gathered(m, arguments[0]), m.mark());
    with_buffer(m, |m, stash: &mut Stash| {
        each_solution(m, mark, goal, &mut |m| {
            stash_terms(m, stash, mark, &mut [found(m)], Sharing::value_at(mark)).and(FAIL)
        })?;
        unify_with_all(m, arguments[1], stash, mark)
    })
}

fn find_distinct(m: &mut Machine<'_>, arguments: &[Term], least: usize, most: usize, goal: Solver<'_>) -> Flow {
    let (value, mark) = (gathered(m, arguments[0]), m.mark());
    with_buffer(m, |m, found: &mut Distinct| {
        if most > 0 {
            each_solution(m, mark, goal, &mut |m| {
                insert_distinct(m, found, mark, value(m))?;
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

fn expect_template(m: &mut Machine<'_>, user: &str, template: Term) -> Flow {
    if template.is(Tag::Hole) { Ok(()) } else { expect_variable(m, user, template) }
}

fn fold(
    m: &mut Machine<'_>,
    user: &str,
    operator: Operator,
    mut total: Term,
    arguments: &[Term],
    goal: Solver<'_>,
) -> Flow {
    expect_template(m, user, arguments[0])?;
    let mark = m.mark();
    each_solution(m, mark, goal, &mut |m| {
        let number = solution(m, arguments[0]);
        expect_bound_number(m, user, number)?;
        total = compute(m, operator, total, number)?;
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
    /// Past this size, a winner is brought up to date in place of being captured afresh.
    const MOST_BYTES_COPIED: usize = 4096;
    expect_template(m, user, score)?;
    let (mark, mut highest, mut returned, mut is_watching) = (m.mark(), None, m.returned, false);
    with_buffer(m, |m, winner: &mut Box<Snapshot>| {
        let flow = each_solution(m, mark, goal, &mut |m| {
            let score = sign * expect_bound_number(m, user, solution(m, score))?;
            if highest.is_some_and(|highest| score.partial_cmp(&highest) != Some(Ordering::Greater)) {
                return FAIL;
            }
            (highest, returned) = (Some(score), m.returned);
            if is_watching {
                return catch_up(m, winner).and(FAIL);
            }
            capture(m, winner, mark)?;
            if winner.held_bytes() > MOST_BYTES_COPIED {
                is_watching = true;
                begin_watch(m);
            }
            FAIL
        });
        if is_watching {
            end_watch(m);
        }
        flow?;
        replay(m, winner);
        m.returned = returned;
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
    let mark = m.mark();
    test(first_solution(m, goal)?)?;
    // The history is kept although the bindings are not, so the new entries are copied with theirs filled in.
    let base = m.stack.height();
    let mut kept = [calls_since(m, mark.history)?, pieces_since(m, mark)?, m.slot(FRAMES)];
    with_buffer(m, |m, stash: &mut Stash| {
        stash_terms(m, stash, mark, &mut kept, Sharing::value_at(mark))?;
        undo(m, mark);
        unstash(m, stash, mark, 0);
        kept.copy_from_slice(m.stack.above(base));
        m.stack.truncate(base);
        Ok(())
    })?;
    let [calls, pieces, frames] = kept;
    note_calls(m, calls);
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
