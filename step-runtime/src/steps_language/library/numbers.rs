//! Arithmetic, chance and the clock.

use std::time::SystemTime;

use crate::steps_language::error::{Outcome, Stop};
use crate::steps_language::numbers::number_text;
use crate::steps_language::run::Run;
use crate::steps_language::value::Value;

macro_rules! of_one_number {
    ($($(#[$doc:meta])* $name:ident $function:expr;)*) => {$(
        $(#[$doc])*
        pub fn $name(_: &mut Run<'_>, [number]: [Value; 1]) -> Outcome<Value> {
            let number = number.number_for(stringify!($name))?;
            defined(stringify!($name), &[number], $function(number))
        }
    )*};
}

of_one_number! {
    /// The size without the sign.
    abs f64::abs;
    /// The nearest whole number. Halves go up.
    round |number: f64| number.floor() + f64::from(number - number.floor() >= 0.5);
    /// The square.
    sqr |number: f64| number * number;
    /// The square root.
    sqrt f64::sqrt;
    /// The natural logarithm.
    log f64::ln;
    /// The logarithm to base 10.
    log10 f64::log10;
    /// The logarithm to base 2.
    log2 f64::log2;
    /// A power of e.
    exp f64::exp;
    /// The sine of radians.
    sin f64::sin;
    /// The cosine of radians.
    cos f64::cos;
    /// The tangent of radians.
    tan f64::tan;
    /// The inverse sine.
    asin f64::asin;
    /// The inverse cosine.
    acos f64::acos;
    /// The inverse tangent.
    atan f64::atan;
    /// Degrees from radians.
    degrees f64::to_degrees;
    /// Radians from degrees.
    radians f64::to_radians;
}

macro_rules! of_two_numbers {
    ($($(#[$doc:meta])* $name:ident $function:expr;)*) => {$(
        $(#[$doc])*
        pub fn $name(_: &mut Run<'_>, [first, second]: [Value; 2]) -> Outcome<Value> {
            let (first, second) = (first.number_for(stringify!($name))?, second.number_for(stringify!($name))?);
            defined(stringify!($name), &[first, second], $function(first, second))
        }
    )*};
}

of_two_numbers! {
    /// The larger.
    max f64::max;
    /// The smaller.
    min f64::min;
    /// The first to the power of the second.
    pow f64::powf;
    /// The angle of a point, from its y and its x.
    atan2 f64::atan2;
}

/// A result that is not finite is an error, unless an argument was infinite already.
fn defined(step: &str, arguments: &[f64], result: f64) -> Outcome<Value> {
    if result.is_finite() || !result.is_nan() && arguments.iter().any(|number| number.is_infinite()) {
        return Ok(Value::Number(result));
    }
    let arguments: Vec<_> = arguments.iter().copied().map(number_text).collect();
    let message = format!("`{step}` has no answer for {}", arguments.join(" and "));
    Err(Stop::failure(message, "test the number with `if` before the call"))
}

/// The number π.
pub fn pi(_: &mut Run<'_>, []: [Value; 0]) -> Outcome<Value> {
    Ok(Value::Number(std::f64::consts::PI))
}

/// A whole number from one to another, both included.
pub fn random_int(run: &mut Run<'_>, [lowest, highest]: [Value; 2]) -> Outcome<Value> {
    let (lowest, highest) = (lowest.whole_for("random_int")?, highest.whole_for("random_int")?);
    if lowest > highest {
        return Err(Stop::failure(format!("no number lies from {lowest} up to {highest}"), "give the lower one first"));
    }
    let offset = run.random.below(highest.abs_diff(lowest).saturating_add(1));
    Ok(Value::Number(lowest.saturating_add_unsigned(offset) as f64))
}

/// Seconds since 1970.
pub fn time(_: &mut Run<'_>, []: [Value; 0]) -> Outcome<Value> {
    Ok(Value::Number(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()))
}
