//! Tries the branches of a block in order, and cuts.

use super::backtracking::retry;
use crate::machine::{FAIL, Flow, Machine};

/// `[firstOf]`: tries each of `count` branches in order.
pub fn first_of(m: &mut Machine<'_>, count: u32, branch: &mut dyn FnMut(&mut Machine<'_>, usize) -> Flow) -> Flow {
    let mark = m.mark();
    for number in 0..count as usize {
        let flow = branch(m, number);
        if let Some(flow) = unless_retrying(m, flow) {
            return flow;
        }
        retry(m, mark)?;
    }
    FAIL
}

/// BotL's `!`, given how all that follows it has ended. The method or branch that holds it must be the next
/// thing to hear of a failure, and must then ask [`was_cut`].
#[inline]
pub fn pass_cut(m: &mut Machine<'_>, rest: Flow) -> Flow {
    m.is_cut = rest == FAIL;
    rest
}

/// Whether a failure has just passed a cut.
#[inline]
pub fn was_cut(m: &mut Machine<'_>) -> bool {
    std::mem::take(&mut m.is_cut)
}

/// `None` for a failure that asks for the next method or branch.
#[inline]
pub(super) fn unless_retrying(m: &mut Machine<'_>, flow: Flow) -> Option<Flow> {
    (flow != FAIL || was_cut(m)).then_some(flow)
}
