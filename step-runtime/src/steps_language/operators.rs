//! One function for each operator. Generated code has evaluated the operands already.

use std::rc::Rc;

use super::collections::{list, position};
use super::equality::are_equal;
use super::error::{Outcome, Stop};
use super::numbers::{number_text, parse_number};
use super::value::{Type, Value};
use super::{limits, notation};

macro_rules! on_numbers {
    ($($name:ident $spelling:literal $operator:tt $result:ident,)*) => {$(
        #[doc = concat!("`left ", $spelling, " right`")]
        #[inline]
        pub fn $name(left: &Value, right: &Value) -> Outcome<Value> {
            Ok(Value::$result(left.number_for($spelling)? $operator right.number_for($spelling)?))
        }
    )*};
}

on_numbers! {
    add "+" + Number,
    subtract "-" - Number,
    multiply "*" * Number,
    is_less "is less than" < Boolean,
    is_at_most "is less than or equal to" <= Boolean,
    is_greater "is greater than" > Boolean,
    is_at_least "is greater than or equal to" >= Boolean,
}

#[inline]
fn divisor(value: &Value, user: &str) -> Outcome<f64> {
    let number = value.number_for(user)?;
    if number == 0.0 { Err(division_by_zero()) } else { Ok(number) }
}

#[cold]
fn division_by_zero() -> Stop {
    Stop::coded("E303", "a number cannot be divided by zero".to_owned(), "test the divisor with `if` before dividing")
}

/// `left / right`
#[inline]
pub fn divide(left: &Value, right: &Value) -> Outcome<Value> {
    Ok(Value::Number(left.number_for("/")? / divisor(right, "/")?))
}

/// `left % right`, which has the sign of `right`.
pub fn modulo(left: &Value, right: &Value) -> Outcome<Value> {
    let (left, right) = (left.number_for("%")?, divisor(right, "%")?);
    let (whole_left, whole_right) = (left as i64, right as i64);
    // Integers divide many times faster, and exactly while they fit in a float.
    let are_whole = whole_left as f64 == left && whole_right as f64 == right && left.abs().max(right.abs()) < 9e15;
    let rest = if are_whole { (whole_left % whole_right) as f64 } else { left % right };
    Ok(Value::Number(if rest != 0.0 && (rest < 0.0) != (right < 0.0) { rest + right } else { rest }))
}

/// `-operand`
#[inline]
pub fn negate(operand: &Value) -> Outcome<Value> {
    Ok(Value::Number(-operand.number_for("-")?))
}

/// `not operand`
#[inline]
#[must_use]
pub fn not(operand: &Value) -> Value {
    Value::Boolean(!operand.is_true())
}

/// `left and right`
#[inline]
#[must_use]
pub fn and(left: &Value, right: &Value) -> Value {
    Value::Boolean(left.is_true() && right.is_true())
}

/// `left or right`
#[inline]
#[must_use]
pub fn or(left: &Value, right: &Value) -> Value {
    Value::Boolean(left.is_true() || right.is_true())
}

/// `left equals right`
#[inline]
#[must_use]
pub fn equals(left: &Value, right: &Value) -> Value {
    Value::Boolean(are_equal(left, right))
}

/// `left is not equal to right`
#[inline]
#[must_use]
pub fn differs(left: &Value, right: &Value) -> Value {
    Value::Boolean(!are_equal(left, right))
}

/// `item is in holder`
pub fn is_in(item: &Value, holder: &Value) -> Outcome<Value> {
    match (holder, holder.as_str()) {
        (Value::List(list), _) => Ok(Value::Boolean(list.items.borrow().iter().any(|held| are_equal(held, item)))),
        (_, Some(text)) => Ok(Value::Boolean(text.contains(&*notation::shown(item)?))),
        _ => Err(Stop::wrong_type("is in", "a list or a text to search", holder)),
    }
}

/// `text contains part`
pub fn contains(text: &Value, part: &Value) -> Outcome<Value> {
    Ok(Value::Boolean(text.text_for("contains")?.contains(&*notation::shown(part)?)))
}

/// `text starts with part`
pub fn starts_with(text: &Value, part: &Value) -> Outcome<Value> {
    Ok(Value::Boolean(text.text_for("starts with")?.starts_with(&*notation::shown(part)?)))
}

/// `text ends with part`
pub fn ends_with(text: &Value, part: &Value) -> Outcome<Value> {
    Ok(Value::Boolean(text.text_for("ends with")?.ends_with(&*notation::shown(part)?)))
}

/// `text split by separator`
pub fn split(text: &Value, separator: &Value) -> Outcome<Value> {
    let (text, separator) = (text.text_for("split by")?, notation::shown(separator)?);
    if separator.is_empty() {
        return Err(Stop::failure(
            "a text cannot be split by an empty text",
            "call `characters` to get each character",
        ));
    }
    if text.len() >= 1 << 20 {
        limits::check_texts(text.split(&*separator).count())?;
    }
    list(text.split(&*separator).map(|piece| Value::from(piece.to_owned())).collect())
}

/// `a added to b added to c`
pub fn join(parts: &[&Value]) -> Outcome<Value> {
    let mut text = String::new();
    parts.iter().try_for_each(|part| notation::write(part, &mut text))?;
    Value::checked_text(text)
}

/// `set target to target added to more`, without copying a text that nothing else holds.
pub fn append(target: &mut Value, more: &Value) -> Outcome<()> {
    let bytes = target.as_str().map_or(0, str::len);
    if let Value::Text(text) = target
        && let Some(text) = Rc::get_mut(text)
    {
        let more = notation::shown(more)?;
        limits::check_text(bytes + more.len())?;
        text.push(&more);
    } else {
        *target = join(&[target, more])?;
    }
    Ok(())
}

/// `length of operand`
pub fn length_of(operand: &Value) -> Outcome<Value> {
    operand.length().map(Value::count).ok_or_else(|| Stop::wrong_type("length of", "text, a list or a table", operand))
}

/// `character at index of text`
pub fn character_at(index: &Value, text: &Value) -> Outcome<Value> {
    let (string, length) = (text.text_for("character at")?, text.length().unwrap_or_default());
    let position = position(index.number_for("character at")?, length, "text")?;
    let character =
        if length == string.len() { string[position..].chars().next() } else { string.chars().nth(position) };
    Ok(Value::from(String::from_iter(character)))
}

/// `type of operand`
#[must_use]
pub fn type_of(operand: &Value) -> Value {
    Value::Literal(operand.kind().name())
}

/// `operand is a kind`
#[inline]
#[must_use]
pub fn is_a(operand: &Value, kind: Type) -> Value {
    Value::Boolean(operand.kind() == kind)
}

/// `operand as kind`
pub fn convert(operand: &Value, kind: Type) -> Outcome<Value> {
    let converted = match (kind, operand) {
        _ if operand.kind() == kind => Some(operand.clone()),
        (Type::Text, _) => Some(notation::as_text(operand)?),
        (Type::Boolean, _) => Some(Value::Boolean(operand.is_true())),
        (Type::Number, Value::Boolean(truth)) => Some(Value::count(usize::from(*truth))),
        (Type::Number, _) => operand.as_str().and_then(parse_number).map(Value::Number),
        _ => None,
    };
    converted.ok_or_else(|| {
        let hint = match kind {
            Type::Number => "a number looks like 42, -7 or 2.5; use `attempt:` to recover from other input",
            _ => "values convert only to a number, text or a boolean",
        };
        Stop::coded("E202", format!("{} cannot be converted to a {}", operand.describe(), kind.name()), hint)
    })
}

/// `number as decimal(places)`
pub fn decimal(number: &Value, places: &Value) -> Outcome<Value> {
    let (number, places) = (number.number_for("as decimal")?, places.size_for("as decimal")?);
    if !number.is_finite() {
        return Ok(Value::from(number_text(number)));
    }
    limits::check_text(places)?;
    let significant = places.min(limits::DECIMAL_PLACES);
    Value::checked_text(format!("{number:.significant$}") + &"0".repeat(places - significant))
}

/// The count of `repeat count times`.
pub fn times(count: &Value) -> Outcome<u64> {
    Ok(count.number_for("repeat ... times")? as u64)
}
