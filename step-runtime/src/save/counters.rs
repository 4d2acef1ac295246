//! Saves sequence positions, cooldowns and call counts, and finds their places again in an edited script.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::damage::require;
use super::format::{Count, Counter, Record};
use super::report::Dropped;
use crate::Error;
use crate::program::Program;
use crate::state::State;
use crate::term::Term;

const ZERO: Term = Term::bits(0);
const SPENT: Term = Term::bits(u64::MAX);
/// No game gets this far, and counting on from here cannot overflow.
const COUNT_BOUND: u64 = 1 << 53;

/// What a counter is known by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Key<'k> {
    task: &'k str,
    kind: &'k str,
    head: &'k str,
    fingerprint: &'k str,
    ordinal: u32,
}

impl<'k> Key<'k> {
    /// Reads the name of a counter's slot, which has a line for each part.
    fn parse(name: &'k str) -> Option<Self> {
        let mut lines = name.splitn(5, '\n');
        let (task, kind, head, fingerprint) = (lines.next()?, lines.next()?, lines.next()?, lines.next()?);
        Some(Self { task, kind, head, fingerprint, ordinal: lines.next()?.parse().ok()? })
    }

    fn of(counter: &'k Counter) -> Self {
        let Counter { task, kind, head, fingerprint, ordinal, .. } = counter;
        Self { task, kind, head, fingerprint, ordinal: *ordinal }
    }

    /// What is left of the key when the body of its method is edited.
    fn loose(self) -> Self {
        Self { fingerprint: "", ..self }
    }
}

fn slots(program: &Program) -> BTreeMap<Key<'_>, usize> {
    let counters = program.numbered_slots().filter(|(_, slot)| slot.is_counter);
    counters.filter_map(|(number, slot)| Some((Key::parse(program.spelling(slot.name))?, number as usize))).collect()
}

/// A counter at zero is saved only beside one that it could be taken for, so that it never inherits the other's count.
pub(super) fn save(state: &State) -> Vec<Record> {
    let counters: Vec<_> = slots(&state.program).into_iter().map(|(key, slot)| (key, state.slots[slot])).collect();
    let in_use: HashSet<_> = counters.iter().filter(|(_, value)| *value != ZERO).map(|(key, _)| key.loose()).collect();
    let record = |(key, value): (Key<'_>, Term)| {
        Record::Counter(Counter {
            task: key.task.to_owned(),
            kind: key.kind.to_owned(),
            head: key.head.to_owned(),
            fingerprint: key.fingerprint.to_owned(),
            ordinal: key.ordinal,
            value: if value == SPENT { Count::Spent } else { Count::Count(value.as_bits().min(COUNT_BOUND - 1)) },
        })
    };
    counters.into_iter().filter(|(key, _)| in_use.contains(&key.loose())).map(record).collect()
}

pub(super) fn load(saved: &[&Counter], state: &mut State, dropped: &mut Vec<Dropped>) -> Result<(), Error> {
    let (mut vacant, mut seen, mut unplaced) = (slots(&state.program), HashSet::new(), Vec::new());
    for counter in saved {
        let (key, value) = (Key::of(counter), value_of(counter)?);
        require(seen.insert(key), "it lists a counter twice")?;
        match vacant.remove(&key) {
            Some(slot) => state.slots[slot] = value,
            None => unplaced.push((key, value)),
        }
    }

    let (mut candidates, mut claims) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, usize>::new());
    vacant.into_iter().for_each(|(key, slot)| candidates.entry(key.loose()).or_default().push(slot));
    unplaced.iter().for_each(|(key, _)| *claims.entry(key.loose()).or_default() += 1);
    for (key, value) in unplaced {
        match candidates.get(&key.loose()).map(Vec::as_slice) {
            Some(&[slot]) if claims[&key.loose()] == 1 => state.slots[slot] = value,
            _ if value == ZERO => {}
            _ => dropped.push(Dropped::Counter { task: key.task.into(), kind: key.kind.into(), head: key.head.into() }),
        }
    }
    Ok(())
}

fn value_of(counter: &Counter) -> Result<Term, Error> {
    match counter.value {
        Count::Count(count) => require(count < COUNT_BOUND, "a count is too high").map(|()| Term::bits(count)),
        Count::Spent => require(counter.kind == "once", "only a [once] can be spent").map(|()| SPENT),
    }
}
