//! Arithmetic and comparison.

use super::{Flow, Machine, Stop, test};
use crate::ErrorKind;
use crate::term::{Tag, Term};

/// An arithmetic operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `//`
    Quotient,
    /// `%`
    Remainder,
    /// `min`
    Min,
    /// `max`
    Max,
    /// Prefix `-`, of one operand.
    Negate,
    /// `round`, of one operand.
    Round,
    /// One operand, which must be a number and is the result.
    Identity,
}

impl Operator {
    /// Every operator, so that `ALL[operator as usize] == operator`.
    pub const ALL: [Self; 11] = {
        use Operator::{Add, Divide, Identity, Max, Min, Multiply, Negate, Quotient, Remainder, Round, Subtract};
        [Add, Subtract, Multiply, Divide, Quotient, Remainder, Min, Max, Negate, Round, Identity]
    };

    /// The result, if it is an int.
    #[inline(always)]
    pub(super) fn on_ints(self, a: i32, b: i32) -> Option<i32> {
        match self {
            Self::Add => Some(a.wrapping_add(b)),
            Self::Subtract => Some(a.wrapping_sub(b)),
            Self::Multiply => Some(a.wrapping_mul(b)),
            Self::Divide => (b != 0 && a.wrapping_rem(b) == 0).then(|| a.wrapping_div(b)),
            Self::Quotient => (b != 0).then(|| a.wrapping_div(b)),
            Self::Remainder => (b != 0).then(|| a.wrapping_rem(b)),
            Self::Min => Some(a.min(b)),
            Self::Max => Some(a.max(b)),
            Self::Negate => Some(a.wrapping_neg()),
            Self::Round | Self::Identity => Some(a),
        }
    }

    fn on_floats(self, a: f32, b: f32) -> Term {
        // `f32::min` may return either zero, and results must not depend on the platform.
        let pick = |first: bool| if a.is_nan() || first { a } else { b };
        Term::float(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Quotient => return Term::int((a / b) as i32),
            Self::Remainder => a % b,
            Self::Min => pick(a <= b),
            Self::Max => pick(a >= b),
            Self::Negate => -a,
            Self::Round => return Term::int(a.round_ties_even() as i32),
            Self::Identity => a,
        })
    }
}

/// An order test on numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `>`
    Greater,
    /// `>=`
    AtLeast,
}

impl Comparison {
    #[inline(always)]
    pub(super) fn holds(self, a: f32, b: f32) -> bool {
        match self {
            Self::Less => a < b,
            Self::AtMost => a <= b,
            Self::Greater => a > b,
            Self::AtLeast => a >= b,
        }
    }
}

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn compare_mixed(&mut self, comparison: Comparison, a: Term, b: Term) -> Flow {
        test(comparison.holds(self.expect_number("a comparison", a)?, self.expect_number("a comparison", b)?))
    }

    #[inline(never)]
    pub(super) fn compute_mixed(&mut self, operator: Operator, a: Term, b: Term) -> Result<Term, Stop> {
        let (x, y) = (self.expect_bound_number("arithmetic", a)?, self.expect_bound_number("arithmetic", b)?);
        if a.is(Tag::Int) && b == Term::int(0) {
            return Err(self.raise(ErrorKind::Other, format!("{} is divided by zero", a.as_int())));
        }
        Ok(operator.on_floats(x, y))
    }
}
