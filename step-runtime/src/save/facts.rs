//! Saves and loads the tables of fluent and remembered tasks.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::botl;
use super::damage::require;
use super::decode::{Decoder, Destination, Missing};
use super::encode::Encoder;
use super::format::{Body, Item, Record, Row, Table};
use super::report::{Dropped, Losses};
use crate::Error;
use crate::program::{Task, Traits};
use crate::state::{Entry, Facts, State, Truth};
use crate::term::{Tag, Term};

pub(super) fn save(state: &State, encoder: &mut Encoder<'_>) -> Vec<Record> {
    let program = &*state.program;
    let owners = program.fluents.iter().map(|&task| &program.tasks[task as usize]);
    let mut tables: Vec<_> = owners.zip(state.facts.iter().enumerate()).collect();
    tables.sort_by_key(|(task, _)| program.spelling(task.name));
    let mut records = Vec::new();
    for (task, (number, facts)) in tables {
        if task.traits.has(Traits::TABLE) && botl::is_as_written(state, number) {
            continue;
        }
        let rows: Vec<_> = facts.current_rows().map(|row| save_row(facts, row, encoder)).collect();
        let updated = task.traits.has(Traits::TABLE) || was_updated(task, facts, !rows.is_empty());
        if updated || !rows.is_empty() {
            let task = program.spelling(task.name).to_owned();
            records.push(Record::Facts(Table { task, arity: facts.arity as u32, updated, rows }));
        }
    }
    records
}

/// A declared fluent shows that `now` has updated it only by rows that cannot have been remembered.
fn was_updated(task: &Task, facts: &Facts, has_rows: bool) -> bool {
    if task.traits.has(Traits::FLUENT) { has_rows && !task.traits.has(Traits::REMEMBERED) } else { facts.is_fluent }
}

fn save_row(facts: &Facts, row: u32, encoder: &mut Encoder<'_>) -> Row {
    let entry = facts.entry(row);
    Row {
        arguments: facts.arguments(row).iter().map(|&argument| encoder.value(argument)).collect(),
        holds: entry.truth == Truth::True,
        text: (entry.text.size() > 0).then(|| encoder.value(entry.text)),
    }
}

/// A row that refers to nothing missing.
struct Fact<'s> {
    saved: &'s [Item],
    arguments: Vec<Term>,
    entry: Entry,
}

pub(super) fn load<'s>(
    table: &'s Table,
    decoder: &mut Decoder<'s>,
    Losses { dropped, records, .. }: &mut Losses,
) -> Result<(), Error> {
    let (mut sound, mut lost, mut losses) = (Vec::new(), Vec::new(), HashMap::<_, usize>::new());
    for row in &table.rows {
        require(row.arguments.len() == table.arity as usize, "a fact has the wrong number of arguments")?;
        match load_row(row, decoder)? {
            Ok(fact) => sound.push(fact),
            Err(missing) => {
                *losses.entry(missing).or_default() += 1;
                lost.push(row.clone());
            }
        }
    }

    let (program, task, rows) = (decoder.program, || table.task.clone(), table.rows.len());
    let Some(number) = program.task_named(&table.task).and_then(|task| program.tasks[task as usize].facts) else {
        dropped.extend((rows > 0).then(|| Dropped::Table { task: task(), rows }));
        records.push(Record::Facts(table.clone()));
        return Ok(());
    };
    let facts = &mut decoder.state.facts[number as usize];
    if facts.arity != table.arity as usize {
        let (saved, now) = (table.arity as usize, facts.arity);
        dropped.extend((rows > 0).then(|| Dropped::ArgumentCount { task: task(), rows, saved, now }));
        records.push(Record::Facts(table.clone()));
        return Ok(());
    }
    records.extend((!lost.is_empty()).then(|| Record::Facts(Table { task: task(), rows: lost, ..*table })));
    let losses: BTreeMap<_, _> = losses.into_iter().map(|(missing, rows)| (missing.to_string(), rows)).collect();
    dropped.extend(losses.into_iter().map(|(missing, rows)| Dropped::Facts { task: task(), rows, missing }));

    if program.tasks[program.fluents[number as usize] as usize].traits.has(Traits::TABLE) {
        facts.clear();
        decoder.to_keep.extend(sound.into_iter().map(|fact| (Destination::Row(number), fact.arguments)));
        return Ok(());
    }

    // Comparing items is enough, since a save writes equal values alike, and comparing terms could take for ever.
    let (mut keys, count) = (HashSet::new(), HashSet::<&[Item]>::from_iter(sound.iter().map(|fact| fact.saved)).len());
    let newest: Vec<_> = sound.into_iter().rev().filter(|fact| keys.insert(&fact.saved[..facts.key_length])).collect();
    dropped.extend((newest.len() < count).then(|| Dropped::Superseded { task: task(), rows: count - newest.len() }));
    for fact in newest.iter().rev() {
        facts.push(&decoder.state.heap, &fact.arguments, fact.entry);
    }
    facts.is_fluent |= table.updated;
    Ok(())
}

fn load_row<'s>(row: &'s Row, decoder: &mut Decoder<'s>) -> Result<Result<Fact<'s>, Missing<'s>>, Error> {
    let text = match &row.text {
        Some(text) => decoder.value(text)?.unwrap_or(Term::NULL),
        None => Term::NIL,
    };
    require(row.text.is_none() || text.is(Tag::Text), "what a fact remembers is not text")?;
    let entry = Entry { truth: if row.holds { Truth::True } else { Truth::False }, text, previous: None };
    let arguments = row.arguments.iter().map(|argument| decoder.value(argument)).collect::<Result<Vec<_>, _>>()?;
    let arguments: Result<_, _> = arguments.into_iter().collect();
    Ok(arguments.map(|arguments| Fact { saved: &row.arguments, arguments, entry }))
}

impl Body {
    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.records.iter().filter_map(|record| if let Record::Facts(table) = record { Some(table) } else { None })
    }
}
