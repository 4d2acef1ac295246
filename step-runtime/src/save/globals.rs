//! Saves and loads global variables.

use std::collections::HashSet;

use super::decode::{Decoder, Destination};
use super::encode::Encoder;
use super::format::{Body, Global, Record};
use super::report::{Dropped, Losses};
use crate::Error;
use crate::state::State;
use crate::term::Term;

pub(super) fn save(state: &State, encoder: &mut Encoder<'_>) -> Vec<Record> {
    let mut globals = Vec::new();
    for (number, slot) in state.program.numbered_slots().filter(|(_, slot)| !slot.is_counter) {
        let (value, initial) = (state.slots[number as usize], state.initial[number as usize]);
        // A task's name that nothing has assigned must go on meaning whatever the script says.
        let is_assigned = state.is_assigned[number as usize];
        let is_untouched = value == slot.initial && initial == slot.initial && !is_assigned;
        if value != Term::BLANK && !is_untouched {
            globals.push((state.program.spelling(slot.name), value, is_assigned));
        }
    }
    globals.sort_unstable_by_key(|&(name, ..)| name);
    let unassigned = Vec::from_iter(globals.iter().filter(|global| !global.2).map(|global| global.0.to_owned()));
    let record =
        |(name, value, _): (&str, _, _)| Record::Global(Global { name: name.into(), value: encoder.value(value) });
    globals.into_iter().map(record).chain((!unassigned.is_empty()).then_some(Record::Unassigned(unassigned))).collect()
}

pub(super) fn load<'s>(
    global: &'s Global,
    is_assigned: bool,
    decoder: &mut Decoder<'s>,
    losses: &mut Losses,
) -> Result<(), Error> {
    losses.dropped.push(match (decoder.program.global_named(&global.name), decoder.value(&global.value)?) {
        (None, _) => Dropped::Global { name: global.name.clone() },
        (_, Err(missing)) => Dropped::Value { global: global.name.clone(), missing: missing.to_string() },
        (Some(slot), Ok(value)) => {
            (decoder.state.slots[slot as usize], decoder.state.is_assigned[slot as usize]) = (value, is_assigned);
            decoder.to_keep.extend(global.name.starts_with('$').then(|| (Destination::Slot(slot), vec![value])));
            return Ok(());
        }
    });
    losses.records.push(Record::Global(global.clone()));
    losses.records.extend((!is_assigned).then(|| Record::Unassigned(vec![global.name.clone()])));
    Ok(())
}

impl Body {
    pub fn globals(&self) -> impl Iterator<Item = &Global> {
        self.records.iter().filter_map(|record| if let Record::Global(global) = record { Some(global) } else { None })
    }

    /// The names of the globals that play has never assigned.
    pub fn unassigned(&self) -> HashSet<&str> {
        let lists = self
            .records
            .iter()
            .filter_map(|record| if let Record::Unassigned(names) = record { Some(names) } else { None });
        lists.flatten().map(String::as_str).collect()
    }

    pub fn assigned(&self) -> HashSet<String> {
        let unassigned = self.unassigned();
        self.globals().map(|global| global.name.clone()).filter(|name| !unassigned.contains(&**name)).collect()
    }

    pub fn remove_globals(&mut self, is_removed: impl Fn(&str) -> bool) {
        self.records.retain_mut(|record| match record {
            Record::Global(global) => !is_removed(&global.name),
            Record::Unassigned(names) => {
                names.retain(|name| !is_removed(name));
                !names.is_empty()
            }
            _ => true,
        });
    }
}
