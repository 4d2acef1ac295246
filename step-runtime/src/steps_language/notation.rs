//! The display form of values, and numbers read back from text.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt::Write;

use super::collections::identity;
use super::error::Outcome;
use super::limits;
use super::value::Value;

pub(super) fn shown(value: &Value) -> Outcome<Cow<'_, str>> {
    if let Some(text) = value.as_str() {
        return Ok(Cow::Borrowed(text));
    }
    let mut text = String::new();
    write(value, &mut text).map(|()| Cow::Owned(text))
}

pub(super) fn write(value: &Value, out: &mut String) -> Outcome<()> {
    match value {
        Value::Nothing => out.push_str("nothing"),
        Value::Boolean(truth) => out.push_str(if *truth { "true" } else { "false" }),
        Value::Number(number) => write_number(*number, out),
        Value::Literal(_) | Value::Text(_) => out.push_str(value.as_str().unwrap_or_default()),
        Value::List(_) | Value::Table(_) => write_collection(value, out)?,
    }
    limits::check_text(out.len())
}

/// A list or table inside itself shows as `[...]`.
fn write_collection(outermost: &Value, out: &mut String) -> Outcome<()> {
    let mut open = vec![(outermost.clone(), 0)];
    let mut enclosing = HashSet::from([identity(outermost)]);
    out.push('[');
    while let Some((holder, position)) = open.last_mut() {
        let part = match &*holder {
            Value::List(list) => list.items.borrow().get(*position).map(|item| (None, item.clone())),
            Value::Table(table) => table.entries().get(*position).map(|(key, item)| (Some(key.clone()), item.clone())),
            _ => None,
        };
        let Some((key, item)) = part else {
            out.push(']');
            enclosing.remove(&identity(holder));
            open.pop();
            continue;
        };
        if *position > 0 {
            out.push_str(", ");
        }
        *position += 1;
        if let Some(key) = key {
            out.extend(["\"", key.as_str().unwrap_or_default(), "\": "]);
        }
        match identity(&item) {
            None => write(&item, out)?,
            inner if enclosing.insert(inner) => {
                out.push('[');
                open.push((item, 0));
            }
            _ => out.push_str("[...]"),
        }
        limits::check_text(out.len())?;
    }
    Ok(())
}

pub(super) fn number(number: f64) -> String {
    let mut text = String::new();
    write_number(number, &mut text);
    text
}

fn write_number(number: f64, out: &mut String) {
    let _ = if number.is_nan() {
        out.write_str("nan")
    } else if number == (number as i32).into() {
        write!(out, "{}", number as i32)
    } else if number == number.trunc() {
        write!(out, "{number:.0}")
    } else if number.abs() < 1e-4 {
        let scientific = format!("{number:e}");
        let (digits, exponent) = scientific.split_once("e-").unwrap_or_default();
        write!(out, "{digits}e-{exponent:0>2}")
    } else {
        write!(out, "{number}")
    };
}

/// Rust's own reader takes the same forms, and also words such as `inf`, which are not finite.
pub(super) fn parse_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}
