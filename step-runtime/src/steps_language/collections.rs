//! What a building does with lists and tables.

use std::cell::RefCell;
use std::rc::Rc;

use super::equality::are_equal;
use super::error::{Outcome, Stop};
use super::memory::Charge;
use super::numbers::number_text;
use super::value::{List, Table, Value};
use super::{limits, notation};

impl Table {
    /// Gives a key its value. A key of any other type becomes a text first.
    pub(super) fn insert(&self, key: &Value, value: Value) -> Outcome<()> {
        self.set(notation::as_text(key)?, value, limits::check_items)?;
        limits::check_room(0)
    }
}

/// `[a, b]`
pub fn list(items: Vec<Value>) -> Outcome<Value> {
    let charge = Charge::new(size_of_val(items.as_slice()));
    limits::check_room(0).map(|()| Value::List(Rc::new(List { items: RefCell::new(items), charge })))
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
    let message = format!("there is no position {} in a {holder} of length {length}", number_text(index.trunc()));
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
            limits::check_room(0)
        }
        Value::Table(table) => table.insert(key, value),
        _ => Err(Stop::wrong_type("set ...[...]", "a list or a table", holder)),
    }
}

/// `add item to list`
pub fn add_item(item: Value, list: &Value) -> Outcome<()> {
    let list = list.list_for("add")?;
    let mut items = list.items.borrow_mut();
    limits::check_items(items.len() + 1)?;
    items.push(item);
    list.charge.add(size_of::<Value>());
    Ok(())
}

/// `remove item from list`
pub fn remove_item(item: &Value, list: &Value) -> Outcome<()> {
    let List { items, charge } = list.list_for("remove")?;
    let found = items.borrow().iter().position(|held| are_equal(held, item));
    if let Some(position) = found {
        items.borrow_mut().remove(position);
        charge.subtract(size_of::<Value>());
    }
    Ok(())
}

/// What `repeat for each` walks. The copy counts as memory until the loop ends.
pub fn items_of(collection: &Value) -> Outcome<impl Iterator<Item = Value> + use<>> {
    let items = elements(collection)?;
    let charge = Charge::new(size_of_val(items.as_slice()));
    limits::check_room(0)?;
    Ok(items.into_iter().inspect(move |_| _ = &charge))
}

pub(super) fn elements(collection: &Value) -> Outcome<Vec<Value>> {
    match (collection, collection.as_str()) {
        (Value::List(list), _) => Ok(list.items.borrow().clone()),
        (Value::Table(table), _) => Ok(table.entries().iter().map(|(key, _)| key.clone()).collect()),
        (_, Some(text)) => {
            limits::check_texts(text.chars().count())?;
            Ok(text.chars().map(|character| Value::from(character.to_string())).collect())
        }
        _ => Err(Stop::wrong_type("repeat for each", "a list, a text or a table", collection)),
    }
}
