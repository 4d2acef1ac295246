//! Cuts long bodies into several functions, so that closures nest only a few deep and frames stay small.

use std::collections::BTreeSet;

use crate::common::text::Span;
use crate::ir::{BlockKind, Goal, GoalKind, Local, Program};

/// How deep closures may nest in one function.
const MOST_DEPTH: usize = 8;
/// How many goals and operands one function may have.
pub(super) const MOST_WEIGHT: usize = 300;
/// How many locals one function may pass to the next. Passing them all along would make the code quadratic in size.
const MOST_PASSED: usize = 32;
/// How many the branches of one block may pass in all, since each takes room in the block's stack frame.
const MOST_PASSED_BY_BLOCK: usize = 512;

/// The parts that a body is cut into.
#[derive(Default)]
pub(super) struct Rests {
    /// What each [`GoalKind::Rest`] stands for.
    pub bodies: Vec<Vec<Goal>>,
    /// Whether the parts need too many locals to pass, and so must share an array of them.
    pub share_locals: bool,
}

#[derive(Default)]
struct Measure {
    depth: usize,
    weight: usize,
    /// The locals that are used and not defined.
    free: BTreeSet<Local>,
    searches: bool,
}

/// The body with its excess moved to `rests`.
pub(super) fn split(program: &Program, goals: Vec<Goal>, rests: &mut Rests) -> Vec<Goal> {
    cut(program, goals, rests).0
}

/// How many goals and operands a body has.
pub(super) fn weight(goals: &[Goal]) -> usize {
    let mut weight = 0;
    for goal in goals {
        goal.walk(&mut |goal| {
            weight += 1;
            goal.each_operand(&mut |_| weight += 1);
        });
    }
    weight
}

/// Works from the end backwards, since that is how continuations nest.
fn cut(program: &Program, goals: Vec<Goal>, rests: &mut Rests) -> (Vec<Goal>, Measure) {
    let (mut reversed, mut measure) = (Vec::new(), Measure::default());
    for mut goal in goals.into_iter().rev() {
        if measure.depth >= MOST_DEPTH || measure.weight >= MOST_WEIGHT {
            reversed.reverse();
            reversed = vec![move_out(reversed, goal.span, &mut measure, rests)];
        }
        goal.each_definition(&mut |local| {
            measure.free.remove(&local);
        });
        let (mut inner_depth, mut inner_weight, mut passed) = (0, 0, 0);
        // A loop over rows must keep its scan, and what follows that has been cut to size.
        let (span, is_row_loop) = (goal.span, matches!(goal.kind, GoalKind::Block(BlockKind::EachRow, _)));
        for body in goal.bodies_mut() {
            let (kept, mut inner) = cut(program, std::mem::take(body), rests);
            let is_too_big =
                inner.depth >= MOST_DEPTH || inner_weight + inner.weight >= MOST_WEIGHT && inner.weight > 4;
            let is_too_big = is_too_big && !is_row_loop;
            *body = if is_too_big { vec![move_out(kept, span, &mut inner, rests)] } else { kept };
            (inner_depth, inner_weight) = (inner_depth.max(inner.depth + 1), inner_weight + inner.weight);
            passed += if is_too_big { inner.free.len() } else { 0 };
            measure.free.extend(inner.free);
        }
        rests.share_locals |= passed > MOST_PASSED_BY_BLOCK;
        goal.each_operand(&mut |operand| {
            measure.weight += 1;
            measure.free.extend(operand.local());
        });
        let searches = program.searches(&goal);
        measure.searches |= searches;
        measure.depth = (measure.depth + usize::from(searches || goal.is_cut())).max(inner_depth);
        measure.weight += 1 + inner_weight;
        reversed.push(goal);
    }
    reversed.reverse();
    (reversed, measure)
}

fn move_out(goals: Vec<Goal>, span: Span, measure: &mut Measure, rests: &mut Rests) -> Goal {
    rests.bodies.push(goals);
    rests.share_locals |= measure.free.len() > MOST_PASSED;
    (measure.depth, measure.weight) = (0, 1);
    let locals = measure.free.iter().copied().take(MOST_PASSED).collect();
    GoalKind::Rest { number: rests.bodies.len() - 1, locals, searches: measure.searches }.at(span)
}
