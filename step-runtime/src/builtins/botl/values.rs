//! Type tests, numeric functions, and calls by name.

use crate::ErrorKind;
use crate::machine::{Flow, Machine, Next, Stop, test};
use crate::number_format::write_int;
use crate::operations::{call_value, expect_bound_number, expect_int, push_characters, type_error, unify, with_buffer};
use crate::term::{Tag, Term};

pub(super) fn is_quoted(term: Term) -> bool {
    term.is(Tag::Quoted) || term.is_quoted_symbol()
}

pub(super) fn expect_symbol(m: &mut Machine<'_>, user: &str, term: Term) -> Result<Term, Stop> {
    let term = m.resolve(term);
    if is_symbol(m, term).is_ok() { Ok(term) } else { Err(type_error(m, user, "a symbol", term)) }
}

/// `symbol(X)`
pub fn is_symbol(m: &mut Machine<'_>, x: Term) -> Flow {
    test(m.resolve(x).is_string() && !is_quoted(m.resolve(x)))
}

/// `string(X)`
pub fn is_string(m: &mut Machine<'_>, x: Term) -> Flow {
    test(is_quoted(m.resolve(x)))
}

/// `integer(X)`
pub fn is_integer(m: &mut Machine<'_>, x: Term) -> Flow {
    test(m.resolve(x).is(Tag::Int))
}

/// `float(X)`
pub fn is_float(m: &mut Machine<'_>, x: Term) -> Flow {
    test(m.resolve(x).is(Tag::Float))
}

/// `missing(X)`
pub fn is_missing(m: &mut Machine<'_>, x: Term) -> Flow {
    test(m.resolve(x) == Term::PADDING)
}

/// Whether `x` is one of the game's values, of the type with this name.
pub fn is_of_type(m: &mut Machine<'_>, name: Term, x: Term) -> Flow {
    let x = m.resolve(x);
    test(x.is(Tag::Handle) && m.heap.cell(x, 0) == name)
}

/// Raises an error that the compiler foresaw: the number of its kind in [`FORESEEN`], and its message.
pub fn raise(m: &mut Machine<'_>, kind: Term, message: Term) -> Flow {
    Err(m.raise(FORESEEN[kind.index()], m.program.spelling(message)))
}

/// The kinds of error that [`raise`] can raise.
pub const FORESEEN: [ErrorKind; 3] = [ErrorKind::Undefined, ErrorKind::Type, ErrorKind::Other];

/// `abs(X)`
pub fn abs(m: &mut Machine<'_>, x: Term, out: Term) -> Flow {
    let (float, x) = (expect_bound_number(m, "`abs`", x)?, m.resolve(x));
    unify(m, out, if x.is(Tag::Int) { Term::int(x.as_int().wrapping_abs()) } else { Term::float(float.abs()) })
}

/// `pow(X, Y)`
pub fn pow(m: &mut Machine<'_>, x: Term, y: Term, out: Term) -> Flow {
    let (x, y) = (expect_bound_number(m, "`pow`", x)?, expect_bound_number(m, "`pow`", y)?);
    unify(m, out, Term::float(f64::from(x).powf(y.into()) as f32))
}

/// `atan(Y, X)`
pub fn atan2(m: &mut Machine<'_>, y: Term, x: Term, out: Term) -> Flow {
    let (y, x) = (expect_bound_number(m, "`atan`", y)?, expect_bound_number(m, "`atan`", x)?);
    unify(m, out, Term::float(f64::from(y).atan2(x.into()) as f32))
}

/// `random_integer(Low, High)`, which is below `High`.
pub fn random_integer(m: &mut Machine<'_>, low: Term, high: Term, out: Term) -> Flow {
    let (low, high) = (expect_int(m, "`random_integer`", low)?, expect_int(m, "`random_integer`", high)?);
    if low >= high {
        return Err(m.raise(ErrorKind::Other, format!("`random_integer` has nothing from {low} to just below {high}")));
    }
    let drawn = low.wrapping_add(m.state.random.below(high.abs_diff(low).into()) as i32);
    unify(m, out, Term::int(drawn))
}

/// `random_float(Low, High)`
pub fn random_float(m: &mut Machine<'_>, low: Term, high: Term, out: Term) -> Flow {
    let low = f64::from(expect_bound_number(m, "`random_float`", low)?);
    let high = f64::from(expect_bound_number(m, "`random_float`", high)?);
    let drawn = low + m.state.random.fraction() * (high - low);
    unify(m, out, Term::float(drawn as f32))
}

// Working in doubles keeps the last digit of a platform's library out of nearly every result.
macro_rules! float_functions {
    ($($name:ident $method:ident)*) => {$(
        #[doc = concat!("`", stringify!($name), "(X)`")]
        pub fn $name(m: &mut Machine<'_>, x: Term, out: Term) -> Flow {
            let x = expect_bound_number(m, concat!("`", stringify!($name), "`"), x)?;
            unify(m, out, Term::float(f64::from(x).$method() as f32))
        }
    )*};
}

float_functions!(floor floor ceiling ceil sqrt sqrt exp exp log ln sin sin cos cos tan tan atan atan);

/// `call(Name, Argument...)`, with a name that is known only now.
pub fn call(m: &mut Machine<'_>, arguments: &[Term], k: Next<'_>) -> Flow {
    let (name, arguments) = (expect_symbol(m, "`call`", arguments[0])?, &arguments[1..]);
    let task = with_buffer(m, |m, indicator: &mut String| {
        push_characters(m, name, indicator);
        indicator.push('/');
        write_int(arguments.len() as i32, indicator);
        m.program
            .task_named(indicator)
            .ok_or_else(|| m.raise(ErrorKind::Undefined, format!("there is no predicate `{indicator}`")))
    })?;
    call_value(m, Term::task(task), arguments, k)
}
