//! Best-first search.

use crate::machine::{FAIL, Flow, Frontier, Machine, Mark, Next, Queued, Snapshot, Stop, done};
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
    m.expect_variable(USER, node)?;
    if let Some(other) =
        [next, goal, utility].into_iter().find(|&task| !matches!(m.resolve(task).tag(), Tag::Task | Tag::Lambda))
    {
        return Err(m.wrong_type(USER, "tasks as its last three arguments", other));
    }
    m.with_buffer(|m, frontier: &mut Frontier| {
        let flow =
            Search { start: m.mark(), found: [node, score], goal, utility, frontier, queued: 0, k }.run(m, root, next);
        frontier.drain().for_each(|queued| m.give_back(queued.path));
        flow
    })
}

impl Search<'_> {
    fn run(&mut self, m: &mut Machine<'_>, root: Term, next: Term) -> Flow {
        let mut flow = self.visit(m, root);
        while flow == FAIL {
            let Queued { node, path, .. } = self.frontier.pop().ok_or(Stop::Fail)?;
            m.retry(self.start)?;
            path.replay(m);
            m.give_back(path);
            let child = m.variable(Term::HOLE);
            flow = m.call(next, &[node, child], &mut |m| self.visit(m, child));
        }
        flow
    }

    fn visit(&mut self, m: &mut Machine<'_>, node: Term) -> Flow {
        let mark = m.mark();
        let is_goal = m.probe(|m| m.call(self.goal, &[node], &mut done))?;
        let score = m.variable(Term::HOLE);
        if !m.first_solution(&mut |m, k| m.call(self.utility, &[node, score], k))? {
            return m.call_failed(self.utility, &[node, score]);
        }
        let utility = m.expect_bound_number(USER, score)?;
        m.undo(mark);
        if is_goal {
            let flow = m.unify(self.found[0], node).and_then(|()| m.unify(self.found[1], Term::float(utility)));
            match flow.and_then(|()| m.succeed(self.k)) {
                FAIL => m.undo(mark),
                flow => return flow,
            }
        }
        let mut path: Snapshot = m.borrow();
        let captured = path.capture(m, self.start);
        self.queued += 1;
        self.frontier.push(Queued { utility, number: self.queued, node, path });
        captured.and(FAIL)
    }
}
