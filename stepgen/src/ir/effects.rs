//! Which planned goals leave the machine as they found it.

use step_runtime::internal::Term;

use super::{Action, BlockKind, Goal, GoalKind, Known, Method, Operand, Part, Pattern, Program, Value};

impl Program {
    /// Whether a goal of a method changes nothing that backtracking would have to undo, however it ends.
    pub fn is_test(&self, method: &Method, goal: &Goal) -> bool {
        let is_settled = |operand: Operand| method.known(operand) >= Known::Settled;
        let bind_nothing = |parts: &[Part]| parts.iter().filter_map(|part| part.to_unify()).all(is_settled);
        match &goal.kind {
            GoalKind::Let(_, value) => matches!(
                value,
                Value::Copy(_) | Value::Resolved(_) | Value::Compute(..) | Value::Global(_) | Value::HeadGlobal(_)
            ),
            GoalKind::Act(Action::Unify, sides) => {
                [[sides[0], sides[1]], [sides[1], sides[0]]].into_iter().any(|[one, other]| {
                    is_key(method, one) && method.known(other) >= Known::Bound
                        || is_settled(one) && (is_settled(other) || is_global(method, other))
                })
            }
            GoalKind::Act(action, _) => matches!(
                action,
                Action::Compare(_)
                    | Action::Different
                    | Action::HasFact(_)
                    | Action::RequireGround
                    | Action::RequireNegatable
                    | Action::RequireSet(_)
            ),
            GoalKind::Match(subject, Pattern::Cons, parts) => {
                let only_reads = parts.iter().all(|part| part.to_unify().is_none());
                is_settled(*subject) && bind_nothing(parts) || method.known(*subject) >= Known::Bound && only_reads
            }
            GoalKind::FirstRow(table, parts) => {
                // A draw by several columns may list its rows in the arena.
                let given = parts.iter().filter(|part| part.to_unify().is_some()).count();
                let is_read = |part: &Part| part.to_unify().is_none_or(|it| is_settled(it) || is_global(method, it));
                parts.iter().all(is_read) && (given <= 1 || !self.tables[*table as usize].random)
            }
            GoalKind::Builtin(builtin, _) => builtin.function.starts_with("is_") && !builtin.searches(),
            GoalKind::Block(BlockKind::Not, bodies) => bodies[0].iter().all(|goal| self.is_test(method, goal)),
            _ => false,
        }
    }

    /// Whether some goals have changed nothing if one of them fails. The last may change anything once it is sure to
    /// succeed.
    pub fn fail_cleanly(&self, method: &Method, goals: &[Goal]) -> bool {
        let Some((last, others)) = goals.split_last() else { return true };
        let acts_last = match &last.kind {
            GoalKind::Act(Action::Unify, sides) => {
                sides.iter().any(|&side| is_key(method, side) || side == Operand::Constant(Term::NIL))
            }
            GoalKind::Act(Action::Cool(..), _) => true,
            GoalKind::Match(_, Pattern::Cons, parts) => parts.iter().all(|part| part.to_unify().is_none()),
            _ => false,
        };
        (acts_last || self.is_test(method, last)) && others.iter().all(|goal| self.is_test(method, goal))
    }
}

fn is_key(method: &Method, operand: Operand) -> bool {
    method.known(operand) == Known::Int || operand.constant().is_some_and(Term::is_key)
}

/// Whether an operand was read from a global among the first few goals. What that leaves open is a copy, which nothing
/// older refers to.
fn is_global(method: &Method, operand: Operand) -> bool {
    const MOST_SEARCHED: usize = 16;
    method.goals.iter().take(MOST_SEARCHED).any(|goal| {
        matches!(goal.kind, GoalKind::Let(local, Value::Global(_) | Value::HeadGlobal(_)) if operand == Operand::Local(local))
    })
}
