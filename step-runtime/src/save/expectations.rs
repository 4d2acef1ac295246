//! Finds the saved values that the program's types or methods have no room for.

use std::collections::{HashMap, HashSet};

use super::format::{Body, Item};
use super::report::Dropped;
use super::values::Reader;
use crate::Value;
use crate::program::{Expectation, Program, Wanted};

/// How many characters of a string a report shows.
const SHOWN: usize = 40;

/// A value that cannot cross to Rust is not looked at. Each different value is reported once for each place.
pub(super) fn check(body: &Body, expectations: &[Expectation], program: &Program) -> Vec<Dropped> {
    let globals: HashMap<&str, &Item> = body.globals().map(|global| (&*global.name, &global.value)).collect();
    let tables: HashMap<_, _> = body.tables().map(|table| ((&*table.task, table.arity), table)).collect();
    let (mut reader, mut seen, mut found) = (Reader::new(body), HashSet::new(), Vec::new());
    for Expectation { name, argument, pattern, wanted, fault } in expectations {
        let mut fits = |item: &Item, wanted: &Wanted| match reader.value(item) {
            Ok(value) if !admits(wanted, &value) => Err(value),
            _ => Ok(()),
        };
        let mut unfit = Vec::new();
        if let Some(argument) = *argument {
            let arity = program.task_named(name).map_or(0, |task| program.tasks[task as usize].arity.into());
            for row in tables.get(&(&**name, arity)).iter().flat_map(|table| &table.rows).filter(|row| row.holds) {
                if row
                    .arguments
                    .iter()
                    .zip(pattern)
                    .all(|(item, like)| *like == Wanted::Any || fits(item, like).is_ok())
                {
                    unfit.extend(row.arguments.get(argument as usize).and_then(|item| fits(item, wanted).err()));
                }
            }
        } else {
            unfit.extend(globals.get(&**name).and_then(|item| fits(item, wanted).err()));
        }
        for value in unfit.iter().map(shown).filter(|value| seen.insert((name, argument, value.clone()))) {
            found.push(Dropped::Unfit {
                name: name.clone(),
                argument: argument.map(|it| it as usize),
                value,
                fault: fault.clone(),
            });
        }
    }
    found
}

fn admits(wanted: &Wanted, value: &Value) -> bool {
    use Value::{List, MaxQueue, MinQueue, Queue, Set, Stack, Tuple};
    match (wanted, value) {
        (Wanted::Any, _)
        | (Wanted::Null, Value::Null)
        | (Wanted::Bool, Value::Bool(_))
        | (Wanted::Int | Wanted::Number, Value::Int(_))
        | (Wanted::Number, Value::Float(_))
        | (Wanted::String | Wanted::Items(_) | Wanted::Tuple(_), Value::Text(_))
        | (Wanted::String, Value::String(_))
        | (Wanted::Items(_), MaxQueue(_) | MinQueue(_)) => true,
        (Wanted::Handle(kind), Value::Handle(handle)) => handle.kind == *kind,
        (Wanted::Words(words), Value::String(word)) => words.contains(word),
        (Wanted::Words(words), Value::Int(number)) => words.contains(&number.to_string()),
        (Wanted::Items(wanted), Tuple(items) | List(items) | Set(items) | Stack(items) | Queue(items)) => {
            items.iter().all(|item| admits(wanted, item))
        }
        (Wanted::Tuple(wanted), Tuple(items) | List(items)) => {
            wanted.len() == items.len() && wanted.iter().zip(items).all(|(wanted, item)| admits(wanted, item))
        }
        (Wanted::Map(sides), Value::Map(pairs)) => {
            pairs.iter().all(|(key, value)| admits(&sides[0], key) && admits(&sides[1], value))
        }
        (Wanted::Map(sides), Value::Structure(features)) => features.iter().all(|(_, value)| admits(&sides[1], value)),
        (Wanted::Either(choices), _) => choices.iter().any(|choice| admits(choice, value)),
        _ => false,
    }
}

fn shown(value: &Value) -> String {
    match value {
        Value::String(text) => {
            let start: String = text.chars().take(SHOWN).map(|it| if it.is_control() { ' ' } else { it }).collect();
            format!("`{start}{}`", if text.chars().nth(SHOWN).is_some() { "..." } else { "" })
        }
        Value::Int(number) => format!("`{number}`"),
        Value::Float(number) => format!("`{number:?}`"),
        other => other.kind().to_owned(),
    }
}
