//! Equality by content, for values that may nest deeply or hold themselves.

use std::collections::HashSet;

use super::value::{Value, identity};

#[inline]
pub(super) fn are_equal(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => left == right,
        (Value::Boolean(left), Value::Boolean(right)) => left == right,
        (Value::Nothing, Value::Nothing) => true,
        (Value::List(_), Value::List(_)) | (Value::Table(_), Value::Table(_)) => have_equal_parts(left, right),
        _ => left.as_str().is_some_and(|text| Some(text) == right.as_str()),
    }
}

fn have_equal_parts(left: &Value, right: &Value) -> bool {
    // A pair met again needs no second look: any difference in it is found by the first.
    let mut met = HashSet::new();
    let mut pending = vec![(left.clone(), right.clone())];
    while let Some((left, right)) = pending.pop() {
        let mut may_be_equal = |left: &Value, right: &Value| match identity(left).zip(identity(right)) {
            Some(pair) => {
                pending.extend(met.insert(pair).then(|| (left.clone(), right.clone())));
                true
            }
            None => are_equal(left, right),
        };
        let matches = left.length() == right.length()
            && match (&left, &right) {
                (Value::List(left), Value::List(right)) => {
                    left.items.borrow().iter().zip(&*right.items.borrow()).all(|(a, b)| may_be_equal(a, b))
                }
                (Value::Table(left), Value::Table(right)) => left.entries().iter().all(|(key, value)| {
                    key.as_str().and_then(|key| right.get(key)).is_some_and(|other| may_be_equal(value, &other))
                }),
                _ => false,
            };
        if !matches {
            return false;
        }
    }
    true
}
