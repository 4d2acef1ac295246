//! State as data that outlives the program it came from.

mod botl;
mod counters;
mod decode;
mod encode;
#[cfg(feature = "serde")]
mod envelope;
mod exclusion;
mod facts;
mod format;
mod globals;
mod names;
mod report;
mod survey;

use std::collections::HashSet;
use std::sync::Arc;

use rand_pcg::Pcg64Mcg;
pub use report::{Dropped, LoadReport};

use crate::program::register;
use crate::state::{Collector, Facts, Random, State};
use crate::{Error, ErrorKind};
use decode::Decoder;
use encode::Encoder;
use format::{Body, Record, VERSION};

/// A module's state, described by names, so that it also fits later versions of the script.
///
/// [`State::to_save`] makes one and [`Module::load`](crate::Module::load) restores it. With the `serde` feature it can be written and read
/// in any serde format, and a [`State`] serialises as its save.
///
/// ```
/// # use step_runtime::{Error, Module};
/// /// Carries a game over to the script as the writers have now left it.
/// fn carry_over<Old, New>(old: &Module<Old>, new: &mut Module<New>) -> Result<(), Error> {
///     let report = new.load(&old.state().to_save())?;
///     if !report.is_empty() {
///         eprintln!("{report}");
///     }
///     Ok(())
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Save {
    version: u32,
    /// Empty if the version is one that this release cannot read.
    body: Body,
}

impl State {
    /// Describes the state in a form that does not depend on how the script was compiled.
    pub fn to_save(&self) -> Save {
        let opened = botl::Opened::new(self);
        let mut encoder = Encoder::new(self, &opened);
        let mut records = globals::save(self, &mut encoder);
        records.extend(facts::save(self, &mut encoder));
        records.extend(counters::save(self));
        records.extend(exclusion::save(self, &mut encoder));
        records.extend(botl::save(self, &mut encoder));
        let generator = format!("{:032x}", self.random.0.state());
        Save { version: VERSION, body: Body { generator, records, entries: encoder.finish() } }
    }
}

impl Save {
    /// The saved state, for the program of the running one.
    pub(crate) fn to_state(&self, running: &State, memory_bytes: usize) -> Result<(State, LoadReport), Error> {
        let mut state = initial_state(running);
        let report = restore(self.readable_body()?, &mut state, memory_bytes)?;
        state.fact_bytes = state.facts.iter().map(Facts::bytes).sum();
        Ok((state, report))
    }

    fn readable_body(&self) -> Result<&Body, Error> {
        match self.version {
            VERSION => Ok(&self.body),
            0 => Err(damaged("its version is 0")),
            newer => Err(Error::new(
                ErrorKind::Save,
                format!("the save is from a newer release: it has version {newer}, and this one reads {VERSION}"),
            )),
        }
    }
}

/// A copy of the state as `initially` left it, so that what has happened since takes up none of the memory limit.
fn initial_state(running: &State) -> State {
    let mut state = State::new(Arc::clone(&running.program), running.random.clone());
    state.heap.clone_from(&running.heap);
    state.initial.clone_from(&running.initial);
    state.objects.clone_from(&running.objects);
    state.identities = running.identities;
    state.reset();
    Collector::default().collect_if_due(&mut state, usize::MAX);
    state.collect_objects();
    state
}

/// Neither the module's call limit nor cancelling applies. Each step is linear in the save's size.
fn restore(body: &Body, state: &mut State, memory_bytes: usize) -> Result<LoadReport, Error> {
    state.random = generator(&body.generator)?;
    let program = Arc::clone(&state.program);
    let mut decoder = Decoder::new(&program, state, memory_bytes);
    let collections: Vec<_> = body
        .records
        .iter()
        .filter_map(|record| if let Record::Collection(saved) = record { Some(saved) } else { None })
        .collect();
    decoder.collections = collections.iter().map(|saved| saved.allocate(decoder.state)).collect();
    decoder.read_entries(&body.entries)?;

    let (mut seen, mut dropped, mut saved_counters) = (HashSet::new(), Vec::new(), Vec::new());
    for record in &body.records {
        let mut once = |kind, name| require(seen.insert((kind, name)), "it lists something twice");
        match record {
            Record::Global(global) => {
                once("global", global.name.as_str())?;
                dropped.extend(globals::load(global, &mut decoder)?);
            }
            Record::Facts(table) => {
                once("facts", table.task.as_str())?;
                facts::load(table, &mut decoder, &mut dropped)?;
            }
            Record::Collection(_) => {}
            Record::Counter(counter) => saved_counters.push(counter),
            Record::Exclusion(keys) => {
                once("exclusion", "")?;
                decoder.state.slots[register::TREE as usize] = exclusion::load(keys, &mut decoder, &mut dropped)?;
            }
        }
    }
    for (saved, collection) in collections.into_iter().zip(decoder.collections.clone()) {
        botl::load(saved, collection, &mut decoder, &mut dropped)?;
    }
    #[cfg(feature = "botl")]
    {
        let values = decoder.to_keep;
        botl::keep(state, values, memory_bytes)?;
    }
    counters::load(&saved_counters, state, &mut dropped)?;
    Ok(LoadReport { dropped })
}

fn generator(digits: &str) -> Result<Random, Error> {
    // The generator's state is always odd.
    let state = u128::from_str_radix(digits, 16).ok().filter(|state| digits.len() == 32 && state % 2 == 1);
    state.map(|state| Random(Pcg64Mcg::new(state))).ok_or_else(|| damaged("the generator's state is not valid"))
}

fn damaged(fault: &str) -> Error {
    Error::new(ErrorKind::Save, format!("the save is damaged: {fault}"))
}

fn require(is_sound: bool, fault: &str) -> Result<(), Error> {
    if is_sound { Ok(()) } else { Err(damaged(fault)) }
}
