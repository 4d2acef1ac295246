//! Saves and loads global variables.

use super::Dropped;
use super::decode::{Decoder, Destination};
use super::encode::Encoder;
use super::format::{Global, Record};
use crate::Error;
use crate::state::State;
use crate::term::Term;

pub(super) fn save(state: &State, encoder: &mut Encoder<'_>) -> Vec<Record> {
    let mut globals = Vec::new();
    for (number, slot) in state.program.numbered_slots().filter(|(_, slot)| !slot.is_counter) {
        let (value, initial) = (state.slots[number as usize], state.initial[number as usize]);
        // A task's name that nothing has assigned must go on meaning whatever the script says.
        let is_untouched = value == slot.initial && initial == slot.initial;
        if value != Term::BLANK && !is_untouched {
            globals.push((state.program.spelling(slot.name), value));
        }
    }
    globals.sort_unstable_by_key(|&(name, _)| name);
    let record = |(name, value): (&str, _)| Record::Global(Global { name: name.into(), value: encoder.value(value) });
    globals.into_iter().map(record).collect()
}

pub(super) fn load<'s>(global: &'s Global, decoder: &mut Decoder<'s>) -> Result<Option<Dropped>, Error> {
    Ok(match (decoder.program.global_named(&global.name), decoder.value(&global.value)?) {
        (None, _) => Some(Dropped::Global { name: global.name.clone() }),
        (_, Err(missing)) => Some(Dropped::Value { global: global.name.clone(), missing: missing.to_string() }),
        (Some(slot), Ok(value)) => {
            decoder.state.slots[slot as usize] = value;
            decoder.to_keep.extend(global.name.starts_with('$').then(|| (Destination::Slot(slot), vec![value])));
            None
        }
    })
}
