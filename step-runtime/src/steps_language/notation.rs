//! The display form of values.

use std::borrow::Cow;
use std::collections::HashSet;

use super::error::Outcome;
use super::limits;
use super::numbers::write_number;
use super::value::{Value, identity};

pub(super) fn shown(value: &Value) -> Outcome<Cow<'_, str>> {
    if let Some(text) = value.as_str() {
        return Ok(Cow::Borrowed(text));
    }
    let mut text = String::new();
    write(value, &mut text).map(|()| Cow::Owned(text))
}

/// The display form, as a value.
pub(super) fn as_text(value: &Value) -> Outcome<Value> {
    if value.as_str().is_some() { Ok(value.clone()) } else { shown(value).map(|text| Value::from(text.into_owned())) }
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
