//! Lists and tables.
//!
//! No borrow of one outlives the function that took it, and none is held mutably while another value is looked into,
//! since that value may hold the same list.

use std::cell::{Ref, RefCell};
use std::collections::HashMap;
use std::mem;
use std::rc::Rc;

use super::equality::are_equal;
use super::error::{Outcome, Stop};
use super::value::Value;
use super::{limits, notation, operators};

/// Up to this size, comparing each key is faster than hashing one.
const SMALL_TABLE: usize = 8;

#[derive(Default)]
pub struct List {
    pub(super) items: RefCell<Vec<Value>>,
}

#[derive(Default)]
pub struct Table {
    /// In order of first insertion. Each key is a text.
    entries: RefCell<Vec<(Value, Value)>>,
    /// Empty while the table is small.
    positions: RefCell<HashMap<Box<str>, usize>>,
}

impl Table {
    pub(super) fn entries(&self) -> Ref<'_, Vec<(Value, Value)>> {
        self.entries.borrow()
    }

    fn position(&self, key: &str) -> Option<usize> {
        match &*self.entries() {
            entries if entries.len() <= SMALL_TABLE => entries.iter().position(|(held, _)| held.as_str() == Some(key)),
            _ => self.positions.borrow().get(key).copied(),
        }
    }

    pub(super) fn get(&self, key: &str) -> Option<Value> {
        self.position(key).map(|position| self.entries()[position].1.clone())
    }

    pub(super) fn insert(&self, key: &Value, value: Value) -> Outcome<()> {
        let key = operators::as_text(key)?;
        if let Some(position) = self.position(key.as_str().unwrap_or_default()) {
            self.entries.borrow_mut()[position].1 = value;
            return Ok(());
        }
        let (mut entries, mut positions) = (self.entries.borrow_mut(), self.positions.borrow_mut());
        limits::check_items(entries.len() + 1)?;
        entries.push((key, value));
        if entries.len() > SMALL_TABLE {
            for (position, (key, _)) in entries.iter().enumerate().skip(positions.len()) {
                positions.insert(key.as_str().unwrap_or_default().into(), position);
            }
        }
        Ok(())
    }

    fn take_values(&mut self) -> impl Iterator<Item = Value> {
        self.entries.get_mut().drain(..).map(|(_, value)| value)
    }
}

impl Drop for List {
    fn drop(&mut self) {
        dismantle(mem::take(self.items.get_mut()));
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        dismantle(self.take_values().filter(|value| matches!(value, Value::List(_) | Value::Table(_))).collect());
    }
}

/// Drops values without recursion, however deeply they nest.
fn dismantle(mut pending: Vec<Value>) {
    while let Some(value) = pending.pop() {
        match value {
            Value::List(list) => {
                if let Some(mut list) = Rc::into_inner(list) {
                    pending.append(list.items.get_mut());
                }
            }
            Value::Table(table) => {
                if let Some(mut table) = Rc::into_inner(table) {
                    pending.extend(table.take_values());
                }
            }
            _ => {}
        }
    }
}

/// `[a, b]`
#[must_use]
pub fn list(items: Vec<Value>) -> Value {
    Value::List(Rc::new(List { items: RefCell::new(items) }))
}

/// `[key: value]`, from keys and values in turn.
pub fn table(keys_and_values: Vec<Value>) -> Outcome<Value> {
    let (table, mut parts) = (Table::default(), keys_and_values.into_iter());
    while let (Some(key), Some(value)) = (parts.next(), parts.next()) {
        table.insert(&key, value)?;
    }
    Ok(Value::Table(Rc::new(table)))
}

/// Checks an index into a list or a text.
#[inline]
pub(super) fn position(index: f64, length: usize, holder: &str) -> Outcome<usize> {
    if index > -1.0 && (index as usize) < length {
        Ok(index as usize)
    } else {
        Err(out_of_range(index, length, holder))
    }
}

#[cold]
fn out_of_range(index: f64, length: usize, holder: &str) -> Stop {
    let message = format!("there is no position {} in a {holder} of length {length}", notation::number(index.trunc()));
    Stop::coded("E304", message, "positions start at 0, so the last is one less than the length")
}

/// `holder[key]`
pub fn index(holder: &Value, key: &Value) -> Outcome<Value> {
    match holder {
        Value::List(list) => {
            let items = list.items.borrow();
            Ok(items[position(key.number_for("[...]")?, items.len(), "list")?].clone())
        }
        Value::Table(table) => table.get(&notation::shown(key)?).ok_or_else(|| {
            let message = format!("this table has no key that is {}", key.describe());
            Stop::failure(message, "check the key's spelling, or give it a value first with `set`")
        }),
        _ => Err(Stop::wrong_type("[...]", "a list or a table", holder)),
    }
}

/// `set holder[key] to value`
pub fn set_index(holder: &Value, key: &Value, value: Value) -> Outcome<()> {
    match holder {
        Value::List(list) => {
            let length = list.items.borrow().len();
            let position = position(key.number_for("[...]")?, length, "list")?;
            list.items.borrow_mut()[position] = value;
            Ok(())
        }
        Value::Table(table) => table.insert(key, value),
        _ => Err(Stop::wrong_type("set ...[...]", "a list or a table", holder)),
    }
}

/// `add item to list`
pub fn add_item(item: Value, list: &Value) -> Outcome<()> {
    let mut items = list.list_for("add")?.items.borrow_mut();
    limits::check_items(items.len() + 1)?;
    items.push(item);
    Ok(())
}

/// `remove item from list`
pub fn remove_item(item: &Value, list: &Value) -> Outcome<()> {
    let items = &list.list_for("remove")?.items;
    let found = items.borrow().iter().position(|held| are_equal(held, item));
    if let Some(position) = found {
        items.borrow_mut().remove(position);
    }
    Ok(())
}

/// What `repeat for each` walks.
pub fn items_of(collection: &Value) -> Outcome<Vec<Value>> {
    match (collection, collection.as_str()) {
        (Value::List(list), _) => Ok(list.items.borrow().clone()),
        (Value::Table(table), _) => Ok(table.entries().iter().map(|(key, _)| key.clone()).collect()),
        (_, Some(text)) => {
            limits::check_items(text.chars().count())?;
            Ok(text.chars().map(|character| Value::from(character.to_string())).collect())
        }
        _ => Err(Stop::wrong_type("repeat for each", "a list, a text or a table", collection)),
    }
}

/// Tells one list or table from another.
pub(super) fn identity(value: &Value) -> Option<usize> {
    match value {
        Value::List(list) => Some(Rc::as_ptr(list).addr()),
        Value::Table(table) => Some(Rc::as_ptr(table).addr()),
        _ => None,
    }
}
