//! Asking what has been called on the present solution path.

use crate::machine::{FAIL, Flow, Machine, Next, test};
use crate::operations::{
    are_unifiable, call_value, calls_up_to, charge_work, compound_from_stack, count_calls, each_member, index_history,
    succeed, test_or_each_member, try_each, type_error, unbound_error, unify, with_goal,
};
use crate::program::Traits;
use crate::program::register::FRAMES;
use crate::term::{Tag, Term};

/// How many equal calls are looked for at first.
const FIRST_BATCH: usize = 4;

/// `[PreviousCall call]`
pub fn previous_call(m: &mut Machine<'_>, call: Term, k: Next<'_>) -> Flow {
    let call = m.resolve(call);
    match call.tag() {
        Tag::Variable => {}
        Tag::Tuple | Tag::Cons | Tag::Text => {
            test(m.heap.split(call).is_some_and(|[task, _]| m.resolve(task).is(Tag::Task)))?
        }
        _ => return Err(type_error(m, "`PreviousCall`", "a call in brackets", call)),
    }
    // Equal calls are counted a batch at a time, since the first is usually enough.
    let (mut given, mut most) = (0, FIRST_BATCH);
    while !call.is_variable()
        && index_history(m)?
        && let Some((count, is_all)) = count_calls(m, call, m.history, most)?
    {
        match try_each(m, given..count, |m, _| succeed(m, k)) {
            FAIL if !is_all => (given, most) = (count.max(given), most * 2),
            flow => return flow,
        }
    }
    each_member(m, call, calls_up_to(m.history), &mut |m| {
        let is_new = given == 0;
        given = given.saturating_sub(1);
        if is_new { succeed(m, k) } else { FAIL }
    })
}

/// `[UniqueCall goal x ...]`
pub fn unique_call(m: &mut Machine<'_>, arguments: &[Term], k: Next<'_>) -> Flow {
    let history = m.history;
    with_goal(m, arguments[0], &arguments[1..], |m, callee, arguments| {
        if !callee.is(Tag::Task) || m.program.tasks[callee.index()].traits.has(Traits::BUILTIN) {
            return call_value(m, callee, arguments, k);
        }
        let base = m.stack.height();
        m.stack.push(callee);
        m.stack.extend_from_slice(arguments);
        let call = compound_from_stack(m, Tag::Tuple, base)?;
        // Indexing now makes the earlier calls depend on no binding that the goal makes and takes back.
        let is_indexed = index_history(m)?;
        call_value(m, callee, arguments, &mut |m| {
            match if is_indexed && index_history(m)? { count_calls(m, call, history, FIRST_BATCH)? } else { None } {
                Some((0, false)) | None => require_new(m, call, history)?,
                Some((count, _)) => test(count == 0)?,
            }
            succeed(m, k)
        })
    })
}

/// Fails if a call up to this position of the history unifies with `call`.
fn require_new(m: &mut Machine<'_>, call: Term, position: u32) -> Flow {
    let (task, mut rest, mut count) = (m.heap.cell(call, 0), calls_up_to(position), 0);
    while rest != Term::NIL {
        let [earlier, next] = m.heap.fields(rest);
        if m.heap.cell(earlier, 0) == task && are_unifiable(m, earlier, call)? {
            break;
        }
        (rest, count) = (next, count + 1);
    }
    charge_work(m, count)?;
    test(rest == Term::NIL)
}

/// `[LastMethodCallFrame ?frame]`
pub fn last_method_call_frame(m: &mut Machine<'_>, out: Term) -> Flow {
    test(m.slot(FRAMES) != Term::NIL)?;
    unify(m, out, m.slot(FRAMES))
}

/// Each method along the chain of frames that the cell at `link` makes.
fn ancestors(m: &mut Machine<'_>, user: &str, link: usize, [frame, method]: [Term; 2], k: Next<'_>) -> Flow {
    let mut frame = m.resolve(frame);
    match frame.tag() {
        Tag::Frame => {}
        Tag::Variable => return Err(unbound_error(m, user, frame)),
        _ => return Err(type_error(m, user, "a frame", frame)),
    }
    let base = m.stack.height();
    while frame.is(Tag::Frame) {
        m.stack.push(m.heap.cell(frame, 0));
        frame = m.heap.cell(frame, link);
    }
    let methods = compound_from_stack(m, Tag::Tuple, base)?;
    test_or_each_member(m, method, methods, k)
}

/// `[GoalChainAncestor frame ?method]`
pub fn goal_chain_ancestor(m: &mut Machine<'_>, frame: Term, method: Term, k: Next<'_>) -> Flow {
    ancestors(m, "`GoalChainAncestor`", 1, [frame, method], k)
}

/// `[CallerChainAncestor frame ?method]`
pub fn caller_chain_ancestor(m: &mut Machine<'_>, frame: Term, method: Term, k: Next<'_>) -> Flow {
    ancestors(m, "`CallerChainAncestor`", 2, [frame, method], k)
}
