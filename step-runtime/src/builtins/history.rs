//! Asking what has been called on the present solution path.

use crate::machine::{Flow, Machine, Next, test};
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
        _ => return Err(m.wrong_type("`PreviousCall`", "a call in brackets", call)),
    }
    m.member(call, m.slot(HISTORY), k)
}

/// `[UniqueCall goal x ...]`
pub fn unique_call(m: &mut Machine<'_>, arguments: &[Term], k: Next<'_>) -> Flow {
    let history = m.slot(HISTORY);
    m.with_goal(arguments[0], &arguments[1..], |m, callee, arguments| {
        if !callee.is(Tag::Task) || m.program.tasks[callee.index()].traits.has(Traits::BUILTIN) {
            return m.call(callee, arguments, k);
        }
        let rest = m.build(Tag::Tuple, arguments)?;
        m.call(callee, arguments, &mut |m| {
            let mut earlier = history;
            while let Some([entry, next]) = m.heap.split(earlier) {
                m.work(1)?;
                test(m.heap.cell(entry, 0) != callee || !m.unifiable(entry.rest(), rest)?)?;
                earlier = next;
            }
            m.succeed(k)
        })
    })
}

/// `[LastMethodCallFrame ?frame]`
pub fn last_method_call_frame(m: &mut Machine<'_>, out: Term) -> Flow {
    test(m.slot(FRAMES) != Term::NIL)?;
    m.unify(out, m.slot(FRAMES))
}

/// Each method along the chain of frames that the cell at `link` makes.
fn ancestors(m: &mut Machine<'_>, user: &str, link: usize, [frame, method]: [Term; 2], k: Next<'_>) -> Flow {
    let mut frame = m.resolve(frame);
    match frame.tag() {
        Tag::Frame => {}
        Tag::Variable => return Err(m.unbound(user, frame)),
        _ => return Err(m.wrong_type(user, "a frame", frame)),
    }
    let base = m.shop.stack.len();
    while frame.is(Tag::Frame) {
        m.shop.stack.push(m.heap.cell(frame, 0));
        frame = m.heap.cell(frame, link);
    }
    let methods = m.build_from_stack(Tag::Tuple, base)?;
    m.fast_member(method, methods, k)
}

/// `[GoalChainAncestor frame ?method]`
pub fn goal_chain_ancestor(m: &mut Machine<'_>, frame: Term, method: Term, k: Next<'_>) -> Flow {
    ancestors(m, "`GoalChainAncestor`", 1, [frame, method], k)
}

/// `[CallerChainAncestor frame ?method]`
pub fn caller_chain_ancestor(m: &mut Machine<'_>, frame: Term, method: Term, k: Next<'_>) -> Flow {
    ancestors(m, "`CallerChainAncestor`", 2, [frame, method], k)
}
