//! Draws the solutions of a predicate of two arguments.

use std::collections::HashMap;

use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, Error, Limits, Module, Out, Value};
use stepgen::internal::Checked;

use super::drawing::{Arrow, Drawing};
use crate::driver::AnyScript;

pub fn draw(checked: &Checked, task: &str, seed: u64, limit: u64) -> Result<Drawing, Error> {
    let mut limits = Limits::default();
    limits.calls = limit;
    let mut module = Module::<AnyScript>::from_program_within(checked.to_program(), seed, limits);
    let solutions: Vec<(Value, Value)> = module.all(Call::<_, _>::named(task, (Out, Out)))?;

    let (mut drawing, mut nodes) = (Drawing::default(), HashMap::new());
    // Not by label, since a number and a string may look alike.
    let mut node = |value: &Value| {
        *nodes.entry(format!("{value:?}")).or_insert_with(|| {
            drawing.labels.push(label(value));
            drawing.labels.len() - 1
        })
    };
    let arrow = |(from, to): &(Value, Value)| Arrow { from: node(from), to: node(to), is_dashed: false };
    drawing.arrows = solutions.iter().map(arrow).collect();
    Ok(drawing)
}

fn label(value: &Value) -> String {
    let spaced = |parts: &mut dyn Iterator<Item = String>| parts.collect::<Vec<_>>().join(" ");
    match value {
        Value::Unbound => "?".to_owned(),
        Value::Null => "null".to_owned(),
        Value::Bool(truth) => truth.to_string(),
        Value::Int(number) => number.to_string(),
        Value::Float(number) => number.to_string(),
        Value::String(name) | Value::Task(name) => name.clone(),
        Value::Text(text) => text.to_string(),
        Value::Tuple(items) | Value::List(items) | Value::Set(items) | Value::Stack(items) | Value::Queue(items) => {
            format!("[{}]", spaced(&mut items.iter().map(label)))
        }
        Value::MaxQueue(items) | Value::MinQueue(items) => {
            format!("[{}]", spaced(&mut items.iter().map(|(item, _)| label(item))))
        }
        Value::Structure(features) => {
            format!("{{{}}}", spaced(&mut features.iter().map(|(name, value)| format!("{name}:{}", label(value)))))
        }
        Value::Map(pairs) => {
            format!("{{{}}}", spaced(&mut pairs.iter().map(|(key, value)| format!("{}:{}", label(key), label(value)))))
        }
        other => format!("{other:?}"),
    }
}
