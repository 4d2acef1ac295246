//! Making lists and summing them up.

use crate::steps_language::collections::list;
use crate::steps_language::error::{Outcome, Stop};
use crate::steps_language::limits;
use crate::steps_language::run::Run;
use crate::steps_language::value::Value;

/// A list that holds one value many times.
pub fn create_list(_: &mut Run<'_>, [size, item]: [Value; 2]) -> Outcome<Value> {
    if size.whole_for("create_list")? < 0 {
        return Err(Stop::failure("a list cannot have fewer than no items", "give a size of 0 or more"));
    }
    let size = size.size_for("create_list")?;
    limits::check_items(size)?;
    limits::check_room(size * size_of::<Value>())?;
    list(vec![item; size])
}

/// One item of a list.
pub fn random_choice(run: &mut Run<'_>, [items]: [Value; 1]) -> Outcome<Value> {
    let items = items.list_for("random_choice")?.items.borrow();
    items.get(run.random.below(items.len() as u64) as usize).cloned().ok_or_else(|| empty("random_choice"))
}

/// The total of a list of numbers.
pub fn list_sum(_: &mut Run<'_>, [items]: [Value; 1]) -> Outcome<Value> {
    Ok(Value::Number(reduce("list_sum", &items, |sum, number| sum + number)?.unwrap_or(0.0)))
}

/// The smallest of a list of numbers.
pub fn list_min(_: &mut Run<'_>, [items]: [Value; 1]) -> Outcome<Value> {
    reduce("list_min", &items, f64::min)?.map(Value::Number).ok_or_else(|| empty("list_min"))
}

/// The largest of a list of numbers.
pub fn list_max(_: &mut Run<'_>, [items]: [Value; 1]) -> Outcome<Value> {
    reduce("list_max", &items, f64::max)?.map(Value::Number).ok_or_else(|| empty("list_max"))
}

fn reduce(step: &str, items: &Value, combine: fn(f64, f64) -> f64) -> Outcome<Option<f64>> {
    items.list_for(step)?.items.borrow().iter().try_fold(None, |so_far, item| {
        let number = item.number_for(step)?;
        Ok(Some(so_far.map_or(number, |so_far| combine(so_far, number))))
    })
}

fn empty(step: &str) -> Stop {
    Stop::failure(format!("`{step}` was given an empty list"), "test `length of` the list before the call")
}
