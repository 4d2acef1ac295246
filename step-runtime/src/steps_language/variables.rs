//! Finding variables and steps, and the errors when they are not there.
//!
//! Whether a variable exists can depend on the path taken, so a name has a slot in each scope that might create it.

use super::error::{Outcome, Stop};
use super::value::{Type, Value};

/// The first of the slots that holds a value.
#[inline]
pub fn read<'v>(name: &str, slots: &[&'v Option<Value>]) -> Outcome<&'v Value> {
    slots.iter().find_map(|slot| slot.as_ref()).ok_or_else(|| missing_variable(name))
}

#[cold]
fn missing_variable(name: &str) -> Stop {
    let hint = "check its spelling, and `set` it first; a step cannot see its caller's variables, \
                and those first set inside `repeat for each` last for one pass";
    Stop::coded("E301", format!("the variable `{name}` has no value here"), hint)
}

/// Updates whichever slot holds a value, or else fills the innermost.
#[inline]
pub fn store(value: Value, innermost: &mut Option<Value>, outer: &mut [&mut Option<Value>]) {
    match outer.iter_mut().find(|slot| slot.is_some()) {
        Some(slot) if innermost.is_none() => **slot = Some(value),
        _ => *innermost = Some(value),
    }
}

/// Lets a value through if a `fixed` variable may hold it.
#[inline]
pub fn fixed(name: &str, kind: Type, value: Value) -> Outcome<Value> {
    if value.kind() == kind { Ok(value) } else { Err(not_its_type(name, kind, &value)) }
}

#[cold]
fn not_its_type(name: &str, kind: Type, value: &Value) -> Stop {
    let message = format!("`{name}` is fixed as a {}, so it cannot hold {}", kind.name(), value.describe());
    Stop::coded("E203", message, "convert the value with `as`, or take `fixed` off the declaration")
}

/// A call of a step that does not exist.
pub fn missing_step(name: &str) -> Outcome<Value> {
    let hint = "check its spelling and capitals, and list it in its floor's file; only its own step can call a riser";
    Err(Stop::coded("E302", format!("there is no step `{name}`"), hint))
}

/// A call with too many or too few arguments.
pub fn wrong_argument_count(message: &str) -> Outcome<Value> {
    Err(Stop::failure(message, "after `with`, give one value for each name that the step expects"))
}
