//! Best-first search.

use crate::error::ErrorKind;
use crate::machine::{FAIL, Flow, Frontier, Machine, Mark, Next, Queued, Snapshot, Stop};
use crate::operations::{
    borrow_buffer, call_value, capture, done, expect_bound_number, expect_variable, first_solution, new_variable,
    replay, retry, return_buffer, show_call, succeed, type_error, undo, unify, with_buffer, would_succeed,
};
use crate::term::{Tag, Term};

const USER: &str = "`TreeSearch`";

struct Search<'s> {
    start: Mark,
    found: [Term; 2],
    goal: Term,
    utility: Term,
    frontier: &'s mut Frontier,
    queued: u64,
    k: Next<'s>,
}

/// `[TreeSearch start ?node ?utility Next Goal Utility]`
pub fn tree_search(m: &mut Machine<'_>, arguments: &[Term], k: Next<'_>) -> Flow {
    let &[root, node, score, next, goal, utility] = arguments else { return FAIL };
    expect_variable(m, USER, node)?;
    if let Some(other) =
        [next, goal, utility].into_iter().find(|&task| !matches!(m.resolve(task).tag(), Tag::Task | Tag::Lambda))
    {
        return Err(type_error(m, USER, "tasks as its last three arguments", other));
    }
    with_buffer(m, |m, frontier: &mut Frontier| {
        let flow =
            Search { start: m.mark(), found: [node, score], goal, utility, frontier, queued: 0, k }.run(m, root, next);
        frontier.drain().for_each(|queued| return_buffer(m, queued.path));
        flow
    })
}

impl Search<'_> {
    fn run(&mut self, m: &mut Machine<'_>, root: Term, next: Term) -> Flow {
        let mut flow = self.visit(m, root);
        while flow == FAIL {
            let Queued { node, path, .. } = self.frontier.pop().ok_or(Stop::Fail)?;
            retry(m, self.start)?;
            replay(m, &path);
            return_buffer(m, path);
            let child = new_variable(m, Term::HOLE);
            flow = call_value(m, next, &[node, child], &mut |m| self.visit(m, child));
        }
        flow
    }

    fn visit(&mut self, m: &mut Machine<'_>, node: Term) -> Flow {
        let mark = m.mark();
        let is_goal = would_succeed(m, |m| call_value(m, self.goal, &[node], &mut done))?;
        let score = new_variable(m, Term::HOLE);
        if !first_solution(m, &mut |m, k| call_value(m, self.utility, &[node, score], k))? {
            let call = show_call(m, self.utility, &[node, score]);
            return Err(
                m.raise(ErrorKind::CallFailed, format!("{USER} needs a score for each node, but {call} failed"))
            );
        }
        let utility = expect_bound_number(m, USER, score)?;
        undo(m, mark);
        if is_goal {
            let flow = unify(m, self.found[0], node).and_then(|()| unify(m, self.found[1], Term::float(utility)));
            match flow.and_then(|()| succeed(m, self.k)) {
                FAIL => undo(m, mark),
                flow => return flow,
            }
        }
        let mut path: Box<Snapshot> = borrow_buffer(m);
        let captured = capture(m, &mut path, self.start);
        self.queued += 1;
        self.frontier.push(Queued { utility, number: self.queued, node, path });
        captured.and(FAIL)
    }
}
