//! The values of Steps.

use std::rc::Rc;

use super::collections::{List, Table};
use super::error::{Outcome, Stop};
use super::{limits, notation};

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
}

impl Text {
    pub(super) fn push(&mut self, more: &str) {
        self.string.push_str(more);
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
        Self::Text(Rc::new(Text { characters: string.chars().count(), string }))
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

    /// `user` is the operator or the step that needs it.
    #[inline]
    pub(super) fn number_for(&self, user: &str) -> Outcome<f64> {
        if let Self::Number(number) = self { Ok(*number) } else { Err(Stop::wrong_type(user, "a number", self)) }
    }

    /// A number truncated toward zero, and held to the range of the result.
    pub(super) fn whole_for(&self, user: &str) -> Outcome<i64> {
        Ok(self.number_for(user)? as i64)
    }

    /// A number truncated, with anything below zero taken as zero.
    pub(super) fn size_for(&self, user: &str) -> Outcome<usize> {
        Ok(self.number_for(user)? as usize)
    }

    pub(super) fn text_for(&self, user: &str) -> Outcome<&str> {
        self.as_str().ok_or_else(|| Stop::wrong_type(user, "text", self))
    }

    #[inline]
    pub(super) fn list_for(&self, user: &str) -> Outcome<&List> {
        if let Self::List(list) = self { Ok(list) } else { Err(Stop::wrong_type(user, "a list", self)) }
    }

    /// A text whose size the program chose.
    pub(super) fn checked_text(string: String) -> Outcome<Self> {
        limits::check_text(string.len()).map(|()| Self::from(string))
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
            Self::Number(number) => format!("the number {}", notation::number(*number)),
            _ => format!("a {}", self.kind().name()),
        }
    }
}
