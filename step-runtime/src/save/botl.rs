//! Saves and loads what BotL keeps outside the arena. A save shows no boxes, so loading makes them anew.

use super::Dropped;
use super::decode::{Decoder, Destination};
use super::encode::Encoder;
use super::format::{Collection, CollectionKind, Record};
use crate::Error;
use crate::state::State;
use crate::state::objects::Kind;
use crate::term::{Tag, Term};

/// Whether a table has just the rows that its script gives it. Those are not saved, so that editing them has an effect.
pub(super) fn is_as_written(state: &State, table: usize) -> bool {
    let facts = &state.facts[table];
    let mut written = state.program.initial_rows().filter(|(number, _)| *number == table).map(|(_, row)| row);
    let is_same = |(&cell, &written): (&Term, &Term)| match (cell.tag(), written.tag()) {
        (Tag::Object, Tag::Tuple) => {
            state.objects[cell].kind == Kind::Array && state.objects[cell].items[..] == *state.heap.cells(written)
        }
        _ => cell == written,
    };
    let mut rows = facts.current_rows().map(|row| facts.arguments(row));
    written.all(|written| rows.next().is_some_and(|row| row.iter().zip(written).all(is_same))) && rows.next().is_none()
}

/// Every collection that the encoder has met, and those that they hold.
pub(super) fn save(state: &State, encoder: &mut Encoder<'_>) -> Vec<Record> {
    let mut records = Vec::new();
    while let Some(object) = encoder.collection(records.len()).map(|collection| &state.objects[collection]) {
        let kind = match object.kind {
            Kind::Array => CollectionKind::Array,
            Kind::HashSet => CollectionKind::HashSet,
            _ => CollectionKind::ArrayList,
        };
        let items = object.items.iter().map(|&item| encoder.value(item)).collect();
        records.push(Record::Collection(Collection { kind, items }));
    }
    records
}

impl Collection {
    /// An empty one, for values to refer to.
    pub fn allocate(&self, state: &mut State) -> Term {
        let kind = match self.kind {
            CollectionKind::Array => Kind::Array,
            CollectionKind::ArrayList => Kind::ArrayList,
            CollectionKind::HashSet => Kind::HashSet,
        };
        state.objects.add(kind, 0)
    }
}

pub(super) fn load<'s>(
    saved: &'s Collection,
    collection: Term,
    decoder: &mut Decoder<'s>,
    dropped: &mut Vec<Dropped>,
) -> Result<(), Error> {
    let mut elements = Vec::new();
    for item in &saved.items {
        match decoder.value(item)? {
            Ok(element) => elements.push(element),
            Err(missing) => dropped.push(Dropped::Element { missing: missing.to_string() }),
        }
    }
    decoder.to_keep.push((Destination::Collection(collection), elements));
    Ok(())
}

/// Boxing needs a machine, since equal values must share a box.
#[cfg(feature = "botl")]
pub(super) fn keep(state: &mut State, values: Vec<(Destination, Vec<Term>)>, memory_bytes: usize) -> Result<(), Error> {
    use crate::builtins::botl::{insert, to_kept_form};
    use crate::machine::{Flow, Functions, Transaction, Workspace};
    use crate::operations::take_error;

    let (program, no_functions) = (std::sync::Arc::clone(&state.program), Functions::default());
    let mut workspace = Workspace::default();
    workspace.settings.limits.memory_bytes = memory_bytes;
    // Nothing that BotL keeps is on the trail, so there is nothing to commit.
    let m = &mut Transaction::begin(&program, &no_functions, state, &mut workspace, None).machine;
    let flow = values.into_iter().try_for_each(|(destination, values)| -> Flow {
        let kept = values.into_iter().map(|value| to_kept_form(m, "a save", value)).collect::<Result<Vec<_>, _>>()?;
        match destination {
            Destination::Slot(slot) => m.state.slots[slot as usize] = kept[0],
            Destination::Row(table) => m.state.facts[table as usize].append(&m.heap, &kept),
            Destination::Collection(collection) => {
                kept.into_iter().try_for_each(|element| insert(m, "a save", collection, element))?;
            }
        }
        Ok(())
    });
    flow.map_err(|_| take_error(m))
}
