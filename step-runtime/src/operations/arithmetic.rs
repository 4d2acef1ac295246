//! Arithmetic and comparison.

use super::arguments::{expect_bound_number, expect_number};
use crate::error::ErrorKind;
use crate::machine::{Flow, Machine, Stop, test};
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

    /// Whether it gives an int for any ints.
    pub fn keeps_ints(self) -> bool {
        !matches!(self, Self::Divide | Self::Quotient | Self::Remainder)
    }

    /// The result of an operator that [keeps ints](Self::keeps_ints).
    #[inline(always)]
    pub fn of_ints(self, a: Term, b: Term) -> Term {
        Term::int(self.on_ints(a.as_int(), b.as_int()).unwrap_or(0))
    }

    /// The result, if it is an int.
    #[inline(always)]
    fn on_ints(self, a: i32, b: i32) -> Option<i32> {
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
    /// Whether it holds of two ints. They are compared as floats, which only large ones are changed by.
    #[inline(always)]
    pub fn of_ints(self, a: Term, b: Term) -> bool {
        self.holds(a.as_int() as f32, b.as_int() as f32)
    }

    #[inline(always)]
    fn holds(self, a: f32, b: f32) -> bool {
        match self {
            Self::Less => a < b,
            Self::AtMost => a <= b,
            Self::Greater => a > b,
            Self::AtLeast => a >= b,
        }
    }
}

/// `[< a b]` and its kin.
pub fn compare(m: &mut Machine<'_>, comparison: Comparison, a: Term, b: Term) -> Flow {
    compare_inline(m, comparison, a, b)
}

/// [`compare`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn compare_inline(m: &mut Machine<'_>, comparison: Comparison, a: Term, b: Term) -> Flow {
    let (a, b) = (m.heap.resolve(a), m.heap.resolve(b));
    if a.is(Tag::Int) && b.is(Tag::Int) { test(comparison.of_ints(a, b)) } else { compare_mixed(m, comparison, a, b) }
}

#[inline(never)]
fn compare_mixed(m: &mut Machine<'_>, comparison: Comparison, a: Term, b: Term) -> Flow {
    test(comparison.holds(expect_number(m, "a comparison", a)?, expect_number(m, "a comparison", b)?))
}

/// One step of arithmetic. An operator of one operand takes it twice.
pub fn compute(m: &mut Machine<'_>, operator: Operator, a: Term, b: Term) -> Result<Term, Stop> {
    compute_inline(m, operator, a, b)
}

/// [`compute`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn compute_inline(m: &mut Machine<'_>, operator: Operator, a: Term, b: Term) -> Result<Term, Stop> {
    let (a, b) = (m.heap.resolve(a), m.heap.resolve(b));
    if a.is(Tag::Int)
        && b.is(Tag::Int)
        && let Some(result) = operator.on_ints(a.as_int(), b.as_int())
    {
        return Ok(Term::int(result));
    }
    compute_mixed(m, operator, a, b)
}

#[inline(never)]
fn compute_mixed(m: &mut Machine<'_>, operator: Operator, a: Term, b: Term) -> Result<Term, Stop> {
    let (x, y) = (expect_bound_number(m, "arithmetic", a)?, expect_bound_number(m, "arithmetic", b)?);
    if a.is(Tag::Int) && b == Term::int(0) {
        return Err(m.raise(ErrorKind::Other, format!("{} is divided by zero", a.as_int())));
    }
    Ok(operator.on_floats(x, y))
}
