//! Reads a value as the type that its user needs, and makes a text within the limits.

use super::error::{Outcome, Stop};
use super::limits;
use super::value::{List, Value};

impl Value {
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
}
