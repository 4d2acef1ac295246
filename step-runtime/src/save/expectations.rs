//! Finds the saved values that the program's types or methods have no room for.

use std::collections::{HashMap, HashSet};

use super::format::{Body, Item, Table};
use super::report::Dropped;
use super::values::Reader;
use crate::Value;
use crate::program::{Expectation, Program, Wanted};

/// How many characters of a string a report shows.
const SHOWN: usize = 40;

/// The true facts of one task, each read once.
struct Rows {
    /// A value that cannot cross to Rust is `None`.
    all: Vec<Vec<Option<Value>>>,
    /// By column and word, the rows that have it there.
    by_word: HashMap<(usize, String), Vec<usize>>,
}

impl Rows {
    fn of(table: Option<&Table>, reader: &mut Reader<'_>) -> Self {
        let rows = table.iter().flat_map(|table| &table.rows).filter(|row| row.holds);
        let all =
            Vec::from_iter(rows.map(|row| Vec::from_iter(row.arguments.iter().map(|item| reader.value(item).ok()))));
        let mut by_word = HashMap::<_, Vec<usize>>::new();
        for (number, row) in all.iter().enumerate() {
            for (column, value) in row.iter().enumerate() {
                let word = match value {
                    Some(Value::String(word)) => word.clone(),
                    Some(Value::Int(number)) => number.to_string(),
                    _ => continue,
                };
                by_word.entry((column, word)).or_default().push(number);
            }
        }
        Self { all, by_word }
    }

    fn matching<'r>(&'r self, pattern: &[Wanted]) -> impl Iterator<Item = &'r Vec<Option<Value>>> {
        let listed = pattern.iter().enumerate().find_map(|(column, like)| {
            let Wanted::Words(words) = like else { return None };
            Some(Vec::from_iter(
                words.iter().filter_map(|word| self.by_word.get(&(column, word.clone()))).flatten().copied(),
            ))
        });
        let rows =
            listed.unwrap_or_else(|| Vec::from_iter(0..self.all.len())).into_iter().map(|number| &self.all[number]);
        rows.filter(move |row| {
            row.iter().zip(pattern).all(|(value, like)| value.as_ref().is_none_or(|value| admits(like, value)))
        })
    }
}

/// A value that cannot cross to Rust is not looked at. Each different value is reported once for each place.
pub(super) fn check(body: &Body, expectations: &[Expectation], program: &Program) -> Vec<Dropped> {
    let globals: HashMap<&str, &Item> = body.globals().map(|global| (&*global.name, &global.value)).collect();
    let tables: HashMap<_, _> = body.tables().map(|table| ((&*table.task, table.arity), table)).collect();
    let (mut reader, mut seen, mut found) = (Reader::new(body), HashSet::new(), Vec::new());
    let (mut read_globals, mut read_tables) = (HashMap::new(), HashMap::new());
    for Expectation { name, argument, pattern, wanted, fault } in expectations {
        let values: Vec<&Value> = if let Some(argument) = *argument {
            let arity = program.task_named(name).map_or(0, |task| program.tasks[task as usize].arity.into());
            let rows = read_tables
                .entry(name)
                .or_insert_with(|| Rows::of(tables.get(&(&**name, arity)).copied(), &mut reader));
            rows.matching(pattern).filter_map(|row| row.get(argument as usize)?.as_ref()).collect()
        } else {
            read_globals.entry(name).or_insert_with(|| reader.value(globals.get(&**name)?).ok()).iter().collect()
        };
        let unfit = values.into_iter().filter(|value| !admits(wanted, value)).map(shown);
        for value in unfit.filter(|value| seen.insert((name, argument, value.clone()))) {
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
