//! Saves and loads what BotL keeps outside the arena. A save shows no boxes: they are opened here, and made anew.

use std::borrow::Cow;
use std::collections::HashMap;

use super::Dropped;
use super::decode::Decoder;
use super::encode::Encoder;
use super::format::{Collection, CollectionKind, Record};
use crate::Error;
use crate::machine::moved;
use crate::state::State;
use crate::state::objects::Kind;
use crate::term::{Heap, Term};

/// The arena with the value of every box after it.
pub(super) struct Opened<'s> {
    pub heap: Cow<'s, Heap>,
    pub values: HashMap<Term, Term>,
}

impl<'s> Opened<'s> {
    pub fn new(state: &'s State) -> Self {
        let (mut heap, mut values) = (Cow::Borrowed(&state.heap), HashMap::new());
        for (boxed, object) in state.objects.iter().filter(|(_, object)| object.kind == Kind::Box) {
            let (top, heap) = (heap.len(), heap.to_mut());
            heap.extend(object.items.iter().map(|&cell| moved(cell, 0, top)));
            values.extend(heap.pop().map(|value| (boxed, value)));
        }
        Self { heap, values }
    }
}

/// Whether a table has just the rows that its script gives it. Those are not saved, so that editing them has an effect.
pub(super) fn is_as_written(state: &State, table: usize) -> bool {
    let facts = &state.facts[table];
    let written = state.program.initial_rows().filter(|(number, _)| *number == table).map(|(_, row)| row);
    facts.current_rows().map(|row| facts.arguments(row)).eq(written)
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

/// Where loaded values belong once they are in their kept forms.
#[cfg_attr(not(feature = "botl"), allow(dead_code))]
pub(super) enum Place {
    Slot(u32),
    Row(u32),
    Collection(Term),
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
    decoder.to_keep.push((Place::Collection(collection), elements));
    Ok(())
}

/// Boxing needs a machine, since equal values must share a box.
#[cfg(feature = "botl")]
pub(super) fn keep(state: &mut State, values: Vec<(Place, Vec<Term>)>, memory_bytes: usize) -> Result<(), Error> {
    use crate::machine::{Flow, Machine, Workshop};

    let (program, mut shop) = (std::sync::Arc::clone(&state.program), Workshop::default());
    shop.limits.memory_bytes = memory_bytes;
    let mut m = Machine::new(&program, state, &mut shop);
    let flow = values.into_iter().try_for_each(|(place, values)| -> Flow {
        let kept = values.into_iter().map(|value| m.keep("a save", value)).collect::<Result<Vec<_>, _>>()?;
        match place {
            Place::Slot(slot) => m.state.slots[slot as usize] = kept[0],
            Place::Row(table) => m.state.facts[table as usize].append(&m.heap, &kept),
            Place::Collection(collection) => {
                let insert = |element| crate::builtins::botl::insert(&mut m, "a save", collection, element);
                kept.into_iter().try_for_each(insert)?;
            }
        }
        Ok(())
    });
    flow.map_err(|_| m.take_error())
}
