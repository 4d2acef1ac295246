//! Arithmetic and comparisons.

use step_runtime::internal::{Comparison, Operator, Tag, Term};

use super::context::Interpreter;
use super::goals::Step;
use crate::analysis::flow::domain::{Cell, Effects, Kinds, Match, Outcome, Path, Ref, Source, Unknown};
use crate::ir::{Kind, NUMBER};

/// A result further from zero than this is not kept, so that counting ends.
const LARGEST_RESULT: u32 = 40;

impl Interpreter<'_> {
    pub(super) fn compute(&mut self, operator: Operator, [a, b]: [Ref; 2], path: &Path) -> Result<Ref, Outcome> {
        for operand in [a, b] {
            self.require_number(operand, "arithmetic", path)?;
        }
        let int = Kinds::one(Kind::Int);
        let are_ints = [a, b].iter().all(|&operand| self.heap.kinds(operand) == int);
        let divides = matches!(operator, Operator::Divide | Operator::Quotient | Operator::Remainder);
        if divides && self.heap.number(b).is_none_or(|divisor| as_float(divisor) == 0.0) {
            self.note(Effects::ERRS);
        }
        let exact = self.heap.number(a).zip(self.heap.number(b)).filter(|_| are_ints);
        let cell = match exact.and_then(|(a, b)| fold(operator, a.as_int(), b.as_int())) {
            Some(result) if result.unsigned_abs() <= LARGEST_RESULT => Cell::Constant(Term::int(result)),
            _ => {
                let is_int = matches!(operator, Operator::Round | Operator::Quotient)
                    || are_ints && operator != Operator::Divide;
                Cell::Unknown(Unknown::ground(if is_int { int } else { Kinds::NUMBER }, Source::Computed))
            }
        };
        Ok(self.heap.add(cell, self.computed_origin()))
    }

    /// Past this, the value is known to be a number.
    pub(super) fn require_number(&mut self, value: Ref, user: &str, path: &Path) -> Result<(), Outcome> {
        self.require(NUMBER, value, path, &|| user.to_owned())?;
        if let Cell::Unknown(Unknown { kinds, source, .. }) = self.heap.get(value) {
            if !kinds.meets(Kinds::NUMBER) {
                return Err(self.stop());
            }
            self.heap.set(value, Cell::Unknown(Unknown::ground(kinds.within(Kinds::NUMBER), source)));
        }
        Ok(())
    }

    pub(super) fn compare(&mut self, comparison: Comparison, sides: [Ref; 2], path: &mut Path) -> Step {
        if let Err(outcome) = sides.iter().try_for_each(|&side| self.require_number(side, "a comparison", path)) {
            return Step::Ended(outcome);
        }
        let [Some(a), Some(b)] = sides.map(|side| self.heap.number(side).map(as_float)) else {
            sides.into_iter().for_each(|side| self.heap.blur_game_values(side));
            return self.test(Match::Maybe, &sides, path);
        };
        let holds = match comparison {
            Comparison::Less => a < b,
            Comparison::AtMost => a <= b,
            Comparison::Greater => a > b,
            Comparison::AtLeast => a >= b,
        };
        self.test(Match::when(holds), &sides, path)
    }

    pub(super) fn different(&mut self, a: Ref, b: Ref, path: &mut Path) -> Step {
        let result = match self.heap.are_equal(a, b) {
            _ if [a, b].iter().any(|&side| self.heap.get(side) == Cell::Variable) => Match::No,
            Match::Yes => Match::No,
            Match::No => Match::Yes,
            Match::Maybe => Match::Maybe,
        };
        if result == Match::Maybe {
            [a, b].into_iter().for_each(|side| self.heap.blur_game_values(side));
        }
        self.test(result, &[a, b], path)
    }
}

pub(super) fn as_float(number: Term) -> f32 {
    if number.is(Tag::Int) { number.as_int() as f32 } else { number.as_float() }
}

/// The result, if it is an int and nothing wraps.
fn fold(operator: Operator, a: i32, b: i32) -> Option<i32> {
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Divide => a.checked_div(b).filter(|_| a % b == 0),
        Operator::Quotient => a.checked_div(b),
        Operator::Remainder => a.checked_rem(b),
        Operator::Min => Some(a.min(b)),
        Operator::Max => Some(a.max(b)),
        Operator::Negate => a.checked_neg(),
        Operator::Identity | Operator::Round => Some(a),
    }
}
