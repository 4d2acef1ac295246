//! Searching and reshaping text.

use crate::steps_language::collections::{elements, list};
use crate::steps_language::error::Outcome;
use crate::steps_language::run::Run;
use crate::steps_language::value::Value;
use crate::steps_language::{limits, notation};

/// In capitals.
pub fn uppercase(_: &mut Run<'_>, [text]: [Value; 1]) -> Outcome<Value> {
    Value::checked_text(text.text_for("uppercase")?.to_uppercase())
}

/// In small letters.
pub fn lowercase(_: &mut Run<'_>, [text]: [Value; 1]) -> Outcome<Value> {
    Value::checked_text(text.text_for("lowercase")?.to_lowercase())
}

/// Without white space at either end.
pub fn trim(_: &mut Run<'_>, [text]: [Value; 1]) -> Outcome<Value> {
    Value::checked_text(text.text_for("trim")?.trim().to_owned())
}

/// Back to front.
pub fn reverse(_: &mut Run<'_>, [text]: [Value; 1]) -> Outcome<Value> {
    Value::checked_text(text.text_for("reverse")?.chars().rev().collect())
}

/// A value's display form, several times over.
pub fn repeat_text(_: &mut Run<'_>, [text, count]: [Value; 2]) -> Outcome<Value> {
    repeated(&notation::shown(&text)?, count.size_for("repeat_text")?).map(Value::from)
}

pub(super) fn repeated(text: &str, count: usize) -> Outcome<String> {
    limits::check_text(text.len().saturating_mul(count))?;
    Ok(if text.is_empty() { String::new() } else { text.repeat(count) })
}

/// From one position up to another. Negative positions count from the end.
pub fn slice(_: &mut Run<'_>, [text, from, to]: [Value; 3]) -> Outcome<Value> {
    let (string, length) = (text.text_for("slice")?, text.length().unwrap_or_default());
    let position =
        |given: i64| (if given < 0 { given + length as i64 } else { given }).clamp(0, length as i64) as usize;
    let (from, to) = (position(from.whole_for("slice")?), position(to.whole_for("slice")?));
    let to = to.max(from);
    let is_ascii = length == string.len();
    Value::checked_text(if is_ascii {
        string[from..to].to_owned()
    } else {
        string.chars().take(to).skip(from).collect()
    })
}

/// The first position of a part, or -1.
pub fn index_of(_: &mut Run<'_>, [text, part]: [Value; 2]) -> Outcome<Value> {
    let text = text.text_for("index_of")?;
    Ok(text.find(&*notation::shown(&part)?).map_or(Value::Number(-1.0), |at| Value::count(text[..at].chars().count())))
}

/// With every occurrence of one part changed for another.
pub fn replace(_: &mut Run<'_>, [text, old, new]: [Value; 3]) -> Outcome<Value> {
    let (text, old, new) = (text.text_for("replace")?, notation::shown(&old)?, notation::shown(&new)?);
    limits::check_text(text.matches(&*old).count().saturating_mul(new.len()))?;
    Value::checked_text(text.replace(&*old, &new))
}

/// A list of texts of one character each.
pub fn characters(_: &mut Run<'_>, [text]: [Value; 1]) -> Outcome<Value> {
    text.text_for("characters")?;
    elements(&text).and_then(list)
}
