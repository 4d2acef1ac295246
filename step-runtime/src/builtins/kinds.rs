//! Tests of what a value is.

use crate::machine::{FAIL, Flow, Machine, test};
use crate::operations::{self, Comparison, compare, expect_int, fresh_copy, is_binary, is_reading};
use crate::term::{Tag, Term};

/// `[Fail]`
pub fn fail(_: &mut Machine<'_>) -> Flow {
    FAIL
}

/// `[Break]`, which has no debugger to stop in.
pub fn pass(_: &mut Machine<'_>, _: &[Term]) -> Flow {
    Ok(())
}

/// `[= a b]`
pub fn unify(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    operations::unify(m, a, b)
}

/// `[Different a b]`
pub fn different(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    operations::different(m, a, b)
}

/// `[< a b]`
pub fn less(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    compare(m, Comparison::Less, a, b)
}

/// `[<= a b]`
pub fn at_most(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    compare(m, Comparison::AtMost, a, b)
}

/// `[> a b]`
pub fn greater(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    compare(m, Comparison::Greater, a, b)
}

/// `[>= a b]`
pub fn at_least(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    compare(m, Comparison::AtLeast, a, b)
}

/// `[BitSetsIntersect a b]`
pub fn bit_sets_intersect(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    test(expect_int(m, "`BitSetsIntersect`", a)? & expect_int(m, "`BitSetsIntersect`", b)? != 0)
}

/// `[Var x]`
#[inline]
pub fn is_variable(m: &mut Machine<'_>, x: Term) -> Flow {
    test(m.resolve(x).is_variable())
}

/// `[NonVar x]`
#[inline]
pub fn is_bound(m: &mut Machine<'_>, x: Term) -> Flow {
    test(!m.resolve(x).is_variable())
}

/// `[Ground x]`
pub fn is_ground(m: &mut Machine<'_>, x: Term) -> Flow {
    test(operations::is_ground(m, x)?)
}

/// `[Nonground x]`
pub fn is_nonground(m: &mut Machine<'_>, x: Term) -> Flow {
    test(!operations::is_ground(m, x)?)
}

/// `[String x]`
pub fn is_string(m: &mut Machine<'_>, x: Term) -> Flow {
    test(m.resolve(x).is_string())
}

/// `[Number x]`
pub fn is_number(m: &mut Machine<'_>, x: Term) -> Flow {
    test(matches!(m.resolve(x).tag(), Tag::Int | Tag::Float))
}

/// `[Tuple x]`
pub fn is_tuple(m: &mut Machine<'_>, x: Term) -> Flow {
    test(operations::is_tuple(m, x)?)
}

/// `[FeatureStructure x]`
pub fn is_structure(m: &mut Machine<'_>, x: Term) -> Flow {
    test(m.resolve(x).is(Tag::Structure))
}

/// `[BinaryTask x]`
pub fn is_binary_task(m: &mut Machine<'_>, x: Term) -> Flow {
    test(is_binary(m, x))
}

/// `[ParseMode]`
pub fn parse_mode(m: &mut Machine<'_>) -> Flow {
    test(is_reading(m))
}

/// `[CopyTerm x ?copy]`
pub fn copy_term(m: &mut Machine<'_>, x: Term, out: Term) -> Flow {
    let copy = fresh_copy(m, x)?;
    operations::unify(m, out, copy)
}
