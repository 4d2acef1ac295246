//! Asking what has been called on the present solution path.

use crate::machine::{Flow, Machine, Next, test};
use crate::operations::{
    are_unifiable, call_value, charge_work, compound_from_stack, each_member, new_compound, succeed,
    test_or_each_member, type_error, unbound_error, unify, with_goal,
};
use crate::program::Traits;
use crate::program::register::{FRAMES, HISTORY};
use crate::term::{Tag, Term};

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
    each_member(m, call, m.slot(HISTORY), k)
}

/// `[UniqueCall goal x ...]`
pub fn unique_call(m: &mut Machine<'_>, arguments: &[Term], k: Next<'_>) -> Flow {
    let history = m.slot(HISTORY);
    with_goal(m, arguments[0], &arguments[1..], |m, callee, arguments| {
        if !callee.is(Tag::Task) || m.program.tasks[callee.index()].traits.has(Traits::BUILTIN) {
            return call_value(m, callee, arguments, k);
        }
        let rest = new_compound(m, Tag::Tuple, arguments)?;
        call_value(m, callee, arguments, &mut |m| {
            let mut earlier = history;
            while let Some([entry, next]) = m.heap.split(earlier) {
                charge_work(m, 1)?;
                test(m.heap.cell(entry, 0) != callee || !are_unifiable(m, entry.rest(), rest)?)?;
                earlier = next;
            }
            succeed(m, k)
        })
    })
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
