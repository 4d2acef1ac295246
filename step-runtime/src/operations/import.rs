//! Turns [`Value`]s into terms.

use std::collections::HashSet;

use super::buffers::with_terms;
use super::building::{new_compound, new_structure, new_tuple, new_variable, push_front};
use super::collections::{new_dictionary, new_queue};
use super::copying::stored_form;
use super::recursion::with_stack;
use super::strings::{new_handle, new_string};
use crate::error::ErrorKind;
use crate::machine::{Machine, Stop};
use crate::term::{Discipline, Tag, Term};
use crate::value::{Text, Token, Value};

/// A Rust value as a term.
pub(crate) fn import_value(m: &mut Machine<'_>, value: &Value) -> Result<Term, Stop> {
    with_stack(m, |m| match value {
        Value::Unbound => Ok(new_variable(m, Term::HOLE)),
        Value::Null => Ok(Term::NULL),
        Value::Bool(value) => Ok(Term::bool(*value)),
        Value::Int(value) => Ok(Term::int(*value)),
        Value::Float(value) => Ok(Term::float(*value)),
        Value::String(text) => new_string(m, text),
        Value::Text(text) => import_text(m, text),
        Value::Tuple(items) => import_each(m, items, import_value, |m, terms| new_compound(m, Tag::Tuple, terms)),
        Value::List(items) => import_each(m, items, import_value, |m, terms| {
            Ok(terms.iter().rfold(Term::EMPTY_LIST, |list, &item| push_front(m, list, item)))
        }),
        Value::Structure(features) => with_terms(m, |m, terms| {
            let mut names = HashSet::new();
            for (name, value) in features.iter().filter(|(name, _)| names.insert(name)) {
                terms.extend([new_string(m, name)?, import_value(m, value)?]);
            }
            Ok(new_structure(m, terms))
        }),
        Value::Map(entries) => {
            import_each(m, entries.iter().flat_map(|(key, value)| [key, value]), import_value, new_dictionary)
        }
        Value::Set(items) => import_queue(m, Discipline::Set, items, import_value),
        Value::Stack(items) => import_queue(m, Discipline::Stack, items, import_value),
        Value::Queue(items) => import_queue(m, Discipline::Queue, items, import_value),
        Value::MaxQueue(items) => import_queue(m, Discipline::Highest, items, import_prioritised),
        Value::MinQueue(items) => import_queue(m, Discipline::Lowest, items, import_prioritised),
        Value::Task(name) => task_value_named(m, name),
        Value::Handle(handle) => new_handle(m, &handle.kind, handle.bits),
    })
}

/// The task with this name, as a value.
pub(crate) fn task_value_named(m: &mut Machine<'_>, name: &str) -> Result<Term, Stop> {
    let task = m.program.task_named(name).map(Term::task);
    task.ok_or_else(|| m.raise(ErrorKind::Undefined, format!("the program has no task `{name}`")))
}

pub(crate) fn import_text(m: &mut Machine<'_>, text: &Text) -> Result<Term, Stop> {
    with_terms(m, |m, cells| {
        cells.resize(text.0.len() * 2, Term::int(0));
        for (index, token) in text.0.iter().enumerate() {
            match token {
                Token::Marker(marker) => cells[index] = Term::marker(*marker),
                Token::Word(word, style) => {
                    cells[index] = new_string(m, word)?;
                    cells[text.0.len() + index] = Term::int(style.0.into());
                }
            }
        }
        new_compound(m, Tag::Text, cells)
    })
}

/// Imports each item, and hands the terms to `build`.
pub(crate) fn import_each<T>(
    m: &mut Machine<'_>,
    items: impl IntoIterator<Item = T>,
    import: impl Fn(&mut Machine<'_>, T) -> Result<Term, Stop>,
    build: impl FnOnce(&mut Machine<'_>, &[Term]) -> Result<Term, Stop>,
) -> Result<Term, Stop> {
    with_terms(m, |m, terms| {
        for item in items {
            terms.push(import(m, item)?);
        }
        build(m, terms)
    })
}

fn import_queue<'v, T>(
    m: &mut Machine<'_>,
    discipline: Discipline,
    items: &'v [T],
    import: fn(&mut Machine<'_>, &'v T) -> Result<Term, Stop>,
) -> Result<Term, Stop> {
    let stored = |m: &mut Machine<'_>, item| import(m, item).and_then(|term| stored_form(m, term));
    import_each(m, items, stored, |m, terms| {
        if discipline != Discipline::Set {
            return new_queue(m, discipline, terms);
        }
        // A dictionary's keys are the distinct items, in order.
        let keys =
            import_each(m, terms.iter().flat_map(|&item| [item, Term::NULL]), |_, term| Ok(term), new_dictionary)?;
        import_each(
            m,
            0..m.heap.entries(keys).len(),
            |m, entry| Ok(m.heap.entries(keys)[entry][0]),
            |m, terms| new_queue(m, discipline, terms),
        )
    })
}

fn import_prioritised(m: &mut Machine<'_>, (item, priority): &(Value, f32)) -> Result<Term, Stop> {
    let item = import_value(m, item)?;
    Ok(new_tuple(m, &[item, Term::float(*priority)]))
}
