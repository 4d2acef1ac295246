//! Builds a state from the body of a save.

use std::collections::HashSet;
use std::sync::Arc;

use rand_pcg::Pcg64Mcg;

use super::damage::{damaged, require};
use super::decode::Decoder;
use super::format::{Body, Record};
use super::report::{LoadReport, Losses};
use super::{botl, counters, exclusion, expectations, facts, globals};
use crate::Error;
use crate::program::{Expectation, register};
use crate::state::{Collector, Facts, Random, State};
use crate::term::Term;

/// What has come of loading a save.
pub(crate) struct Restored {
    pub state: State,
    pub report: LoadReport,
    pub(super) losses: Losses,
}

/// A copy of the state as `initially` left it, so that what has happened since takes up none of the memory limit.
fn initial_state(running: &State) -> State {
    let mut state = State::new(Arc::clone(&running.program), running.random.clone());
    state.heap.clone_from(&running.heap);
    state.initial.clone_from(&running.initial);
    state.objects.clone_from(&running.objects);
    state.identities = running.identities;
    state.initial_arrays.clone_from(&running.initial_arrays);
    state.reset();
    Collector::default().collect_if_due(&mut state, usize::MAX);
    state.collect_objects();
    state
}

/// Neither the module's call limit nor cancelling applies. Each step is linear in the save's size.
pub(super) fn restore(
    body: &Body,
    running: &State,
    expectations: &[Expectation],
    memory_bytes: usize,
) -> Result<Restored, Error> {
    let mut state = initial_state(running);
    let mut losses = fill(body, &mut state, memory_bytes)?;
    state.fact_bytes = state.facts.iter().map(Facts::bytes).sum();
    let mut dropped = std::mem::take(&mut losses.dropped);
    dropped.extend(expectations::check(body, expectations, &state.program));
    Ok(Restored { state, report: LoadReport { dropped }, losses })
}

fn fill(body: &Body, state: &mut State, memory_bytes: usize) -> Result<Losses, Error> {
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

    let (mut seen, mut losses, mut saved_counters) = (HashSet::new(), Losses::default(), Vec::new());
    let unassigned = body.unassigned();
    for record in &body.records {
        let mut once = |kind, name, arity| require(seen.insert((kind, name, arity)), "it lists something twice");
        match record {
            Record::Global(global) => {
                once("global", global.name.as_str(), 0)?;
                globals::load(global, !unassigned.contains(&*global.name), &mut decoder, &mut losses)?;
            }
            Record::Facts(table) => {
                once("facts", table.task.as_str(), table.arity)?;
                facts::load(table, &mut decoder, &mut losses)?;
            }
            Record::Collection(_) | Record::Unassigned(_) | Record::Renames(_) => {}
            Record::Counter(counter) => saved_counters.push(counter),
            Record::Exclusion(keys) => {
                once("exclusion", "", 0)?;
                decoder.state.slots[register::TREE as usize] = exclusion::load(keys, &mut decoder, &mut losses)?;
            }
            &Record::CallLimit(calls) => {
                require(calls >= 0, "the limit on calls is negative")?;
                decoder.state.slots[register::CALL_LIMIT as usize] = Term::int(calls);
            }
        }
    }
    for (saved, collection) in collections.into_iter().zip(decoder.collections.clone()) {
        botl::load(saved, collection, &mut decoder, &mut losses.dropped)?;
    }
    #[cfg(feature = "botl")]
    {
        let values = decoder.to_keep;
        botl::keep(state, values, memory_bytes)?;
    }
    counters::load(&saved_counters, state, &mut losses)?;
    Ok(losses)
}

fn generator(digits: &str) -> Result<Random, Error> {
    // The generator's state is always odd.
    let state = u128::from_str_radix(digits, 16).ok().filter(|state| digits.len() == 32 && state % 2 == 1);
    state.map(|state| Random(Pcg64Mcg::new(state))).ok_or_else(|| damaged("the generator's state is not valid"))
}
