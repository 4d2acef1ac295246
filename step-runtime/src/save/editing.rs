//! Reads and changes a save's globals and facts, by name.

use super::Save;
use super::format::{Body, Global, Item, Record, Row, Table};
use super::values::{Reader, Writer};
use crate::program::Renamed;
use crate::{Error, ErrorKind, Value};

/// These migrate a save before it is loaded. Names are those that the save has: a script's own `renamed` declarations
/// are carried out later, by loading. A save that is damaged or from a newer release stays so.
impl Save {
    /// The names of the globals that it holds.
    pub fn globals(&self) -> impl Iterator<Item = &str> {
        self.body.globals().map(|global| global.name.as_str())
    }

    /// Leaves a global out, so that loading gives it its initial value.
    pub fn remove(&mut self, global: &str) {
        self.body.remove_globals(|name| name == global);
        self.body.drop_unreached();
    }

    /// Leaves out each global that play has never assigned, so that a changed initial value reaches it. A save of
    /// version 1 does not say which those are, and keeps them all.
    pub fn remove_unassigned(&mut self) {
        let mut assigned = self.body.assigned();
        // BotL changes a collection without assigning its global.
        let collections = self.body.globals().filter(|global| matches!(global.value, Item::Collection(_)));
        assigned.extend(collections.map(|global| global.name.clone()));
        self.body.remove_globals(|name| !assigned.contains(name));
        self.body.drop_unreached();
    }

    /// Does what `renamed global Old to New.` does in a script.
    pub fn rename_global(&mut self, old: &str, new: &str) {
        self.rename(Renamed::Global, old, new);
    }

    /// Does what `renamed task Old to New.` does in a script.
    pub fn rename_task(&mut self, old: &str, new: &str) {
        self.rename(Renamed::Task, old, new);
    }

    /// Does what `renamed symbol old to new.` does in a script.
    pub fn rename_symbol(&mut self, old: &str, new: &str) {
        self.rename(Renamed::Symbol, old, new);
    }

    fn rename(&mut self, kind: Renamed, old: &str, new: &str) {
        self.body.rename(kind, old, new);
        self.body.share_equal_parts();
    }

    /// The arguments of each fact that play has made true of a task, oldest first.
    ///
    /// # Errors
    /// If the save is damaged or from a newer release, or a value cannot cross to Rust.
    pub fn facts(&self, task: &str) -> Result<Vec<Vec<Value>>, Error> {
        let body = self.readable_body()?;
        let mut reader = Reader::new(body);
        rows(body, task)
            .filter(|row| row.holds)
            .map(|row| row.arguments.iter().map(|item| reader.value(item)).collect())
            .collect()
    }

    /// Lets `edit` change the arguments of each saved fact of a task, whether it is true or false, and keeps those
    /// for which it returns `true`. It may add or remove arguments. A remembered call keeps its text.
    ///
    /// # Errors
    /// As for [`facts`](Self::facts), or if the facts are left with different argument counts. The save is then as it was.
    pub fn edit_facts(&mut self, task: &str, mut edit: impl FnMut(&mut Vec<Value>) -> bool) -> Result<(), Error> {
        let body = self.readable_body()?;
        let (mut edited, mut reader, mut kept) = (body.clone(), Reader::new(body), Vec::new());
        let mut writer = Writer::new(&mut edited);
        for row in rows(body, task) {
            let old: Vec<Value> = row.arguments.iter().map(|item| reader.value(item)).collect::<Result<_, _>>()?;
            let mut new = old.clone();
            if !edit(&mut new) {
                continue;
            }
            // A value that is left alone keeps what Rust does not see of it, such as its identity.
            let item = |(place, value): (usize, &Value)| match [place]
                .into_iter()
                .chain(0..old.len())
                .find(|&at| old.get(at) == Some(value))
            {
                Some(at) => Ok(row.arguments[at].clone()),
                None => writer.item(value),
            };
            kept.push(Row { arguments: new.iter().enumerate().map(item).collect::<Result<_, _>>()?, ..row.clone() });
        }
        self.replace_rows(edited, task, kept, false)
    }

    pub(crate) fn global(&self, name: &str) -> Result<Value, Error> {
        let body = self.readable_body()?;
        let global = body.globals().find(|global| global.name == name);
        Reader::new(body)
            .value(&global.ok_or_else(|| Error::new(ErrorKind::Undefined, "the save has no such global"))?.value)
    }

    pub(crate) fn set_global(&mut self, name: &str, value: &Value) -> Result<(), Error> {
        self.readable_body()?;
        let value = Writer::new(&mut self.body).item(value);
        if let Ok(value) = &value {
            self.body.remove_globals(|other| other == name);
            self.body.records.push(Record::Global(Global { name: name.to_owned(), value: value.clone() }));
        }
        self.body.drop_unreached();
        self.body.share_equal_parts();
        value.map(drop)
    }

    /// Makes facts true of a task, as `now` would. Each row is the arguments of one.
    ///
    /// # Errors
    /// If the save is damaged or from a newer release, a value is unbound, or the task's facts would have different
    /// argument counts. The save is then as it was.
    pub fn add_facts(&mut self, task: &str, facts: impl IntoIterator<Item = Vec<Value>>) -> Result<(), Error> {
        let mut edited = self.readable_body()?.clone();
        let (mut all, mut writer) = (Vec::from_iter(rows(&self.body, task).cloned()), Writer::new(&mut edited));
        for arguments in facts {
            let arguments: Vec<Item> = arguments.iter().map(|value| writer.item(value)).collect::<Result<_, _>>()?;
            all.push(Row { arguments, holds: true, text: None });
        }
        self.replace_rows(edited, task, all, true)
    }

    fn replace_rows(&mut self, mut edited: Body, task: &str, rows: Vec<Row>, is_update: bool) -> Result<(), Error> {
        let old = self.body.tables().find(|table| table.task == task);
        let Some(arity) = rows.first().map(|row| row.arguments.len() as u32).or(old.map(|table| table.arity)) else {
            return Ok(());
        };
        if rows.iter().any(|row| row.arguments.len() != arity as usize) {
            return Err(Error::new(
                ErrorKind::Arity,
                format!("the facts of `{task}` must all have the same argument count"),
            ));
        }
        let updated = is_update || old.is_some_and(|table| table.updated);
        edited.records.retain(|record| !matches!(record, Record::Facts(table) if table.task == task));
        edited.records.push(Record::Facts(Table { task: task.to_owned(), arity, updated, rows }));
        edited.drop_unreached();
        edited.share_equal_parts();
        self.body = edited;
        Ok(())
    }
}

fn rows<'b>(body: &'b Body, task: &str) -> impl Iterator<Item = &'b Row> {
    body.tables().filter(move |table| table.task == task).flat_map(|table| &table.rows)
}
