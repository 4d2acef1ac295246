//! The values of Steps. Lists and tables hold values and are values, so they are defined together.
//!
//! No borrow of a list or table outlives the function that took it, and none is held mutably while another value is
//! looked into, since that value may hold the same list.

use std::cell::{Ref, RefCell};
use std::collections::HashMap;
use std::mem;
use std::rc::Rc;

use super::memory::Charge;
use super::numbers::number_text;

/// Cloning one shares its text, list or table.
#[derive(Clone)]
pub enum Value {
    /// `nothing`
    Nothing,
    /// `true` or `false`
    Boolean(bool),
    /// Every number is a float.
    Number(f64),
    /// A text written in the program. The second reference keeps a value to two words.
    Literal(&'static &'static str),
    /// Any other text.
    Text(Rc<Text>),
    /// A list.
    List(Rc<List>),
    /// A table.
    Table(Rc<Table>),
}

/// A string that knows its length in characters, since loops ask for it on every pass.
pub struct Text {
    string: String,
    characters: usize,
    charge: Charge,
}

impl Text {
    pub(super) fn push(&mut self, more: &str) {
        self.string.push_str(more);
        self.charge.add(more.len());
        self.characters += more.chars().count();
    }
}

/// What `type of` tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Type {
    Nothing,
    Boolean,
    Number,
    Text,
    List,
    Table,
}

impl Type {
    pub(super) fn name(self) -> &'static &'static str {
        match self {
            Self::Nothing => &"nothing",
            Self::Boolean => &"boolean",
            Self::Number => &"number",
            Self::Text => &"text",
            Self::List => &"list",
            Self::Table => &"table",
        }
    }

    /// What `declare:` gives.
    #[must_use]
    pub fn initial(self) -> Value {
        match self {
            Self::Nothing => Value::Nothing,
            Self::Boolean => Value::Boolean(false),
            Self::Number => Value::Number(0.0),
            Self::Text => Value::Literal(&""),
            Self::List => Value::List(Rc::default()),
            Self::Table => Value::Table(Rc::default()),
        }
    }
}

impl From<String> for Value {
    fn from(string: String) -> Self {
        Self::Text(Rc::new(Text { characters: string.chars().count(), charge: Charge::new(string.len()), string }))
    }
}

impl Value {
    /// Whether a condition holds.
    #[inline]
    #[must_use]
    pub fn is_true(&self) -> bool {
        match self {
            Self::Boolean(truth) => *truth,
            Self::Number(number) => *number != 0.0,
            Self::Nothing => false,
            _ => self.length() != Some(0),
        }
    }

    pub(super) fn count(count: usize) -> Self {
        Self::Number(count as f64)
    }

    #[inline]
    pub(super) fn kind(&self) -> Type {
        match self {
            Self::Nothing => Type::Nothing,
            Self::Boolean(_) => Type::Boolean,
            Self::Number(_) => Type::Number,
            Self::Literal(_) | Self::Text(_) => Type::Text,
            Self::List(_) => Type::List,
            Self::Table(_) => Type::Table,
        }
    }

    pub(super) fn length(&self) -> Option<usize> {
        match self {
            Self::Literal(text) => Some(text.chars().count()),
            Self::Text(text) => Some(text.characters),
            Self::List(list) => Some(list.items.borrow().len()),
            Self::Table(table) => Some(table.entries().len()),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn as_str(&self) -> Option<&str> {
        match self {
            Self::Literal(text) => Some(text),
            Self::Text(text) => Some(&text.string),
            _ => None,
        }
    }

    /// A few words for an error message.
    pub(super) fn describe(&self) -> String {
        const SHOWN: usize = 40;
        if let Some(text) = self.as_str() {
            let cut = text.char_indices().nth(SHOWN).map_or(text.len(), |(at, _)| at);
            return format!("the text {:?}{}", &text[..cut], if cut < text.len() { "..." } else { "" });
        }
        match self {
            Self::Nothing => "nothing".to_owned(),
            Self::Boolean(truth) => format!("the boolean {truth}"),
            Self::Number(number) => format!("the number {}", number_text(*number)),
            _ => format!("a {}", self.kind().name()),
        }
    }
}

/// Up to this size, comparing each key is faster than hashing one.
const SMALL_TABLE: usize = 8;

#[derive(Default)]
pub struct List {
    pub(super) items: RefCell<Vec<Value>>,
    pub(super) charge: Charge,
}

#[derive(Default)]
pub struct Table {
    /// In order of first insertion. Each key is a text.
    entries: RefCell<Vec<(Value, Value)>>,
    /// Empty while the table is small.
    positions: RefCell<HashMap<Box<str>, usize>>,
    charge: Charge,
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

    /// Gives a key, which must be a text, its value. If it is a new one, `check_size` may refuse the larger table.
    pub(super) fn set<E>(&self, key: Value, value: Value, check_size: fn(usize) -> Result<(), E>) -> Result<(), E> {
        if let Some(position) = self.position(key.as_str().unwrap_or_default()) {
            self.entries.borrow_mut()[position].1 = value;
            return Ok(());
        }
        let (mut entries, mut positions) = (self.entries.borrow_mut(), self.positions.borrow_mut());
        check_size(entries.len() + 1)?;
        // A large table has a second copy of each key.
        self.charge.add(4 * size_of::<Value>() + key.as_str().map_or(0, str::len));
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

/// Tells one list or table from another.
pub(super) fn identity(value: &Value) -> Option<usize> {
    match value {
        Value::List(list) => Some(Rc::as_ptr(list).addr()),
        Value::Table(table) => Some(Rc::as_ptr(table).addr()),
        _ => None,
    }
}
