//! Saves sequence positions, cooldowns and call counts, and finds their places again in an edited script.

use std::collections::{HashMap, HashSet};

use super::damage::require;
use super::format::{Count, Counter, Record};
use super::report::{Dropped, Losses};
use crate::Error;
use crate::program::Program;
use crate::state::State;
use crate::term::Term;

const ZERO: Term = Term::bits(0);
const SPENT: Term = Term::bits(u64::MAX);
/// No game gets this far, and counting on from here cannot overflow.
const COUNT_BOUND: u64 = 1 << 53;

/// Ends the fingerprint of a counter that hot reload has set aside. Such a one goes back only to its own text.
const SET_ASIDE: &str = "/aside";
/// Where edited methods and their counters would make more pairs than this, none is matched.
const MOST_PAIRS: usize = 1 << 16;

/// What a counter is known by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Key<'k> {
    task: &'k str,
    kind: &'k str,
    head: &'k str,
    /// Up to three hashes of its method: of the text as typed, of that without the names of variables, and for a
    /// `[once]` a MinHash of its words.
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

    fn hash(self, part: usize) -> Option<&'k str> {
        self.fingerprint.split('/').nth(part).filter(|hash| part == 0 || !hash.is_empty())
    }

    /// What is left of the key when nothing in its method has changed.
    fn exact(self) -> Option<Self> {
        Some(Self { fingerprint: self.hash(0)?, ..self })
    }

    /// What is left when only names have.
    fn worded(self) -> Option<Self> {
        Some(Self { fingerprint: self.hash(1)?, head: "", ..self })
    }

    /// What is left when the body of its method is edited.
    fn loose(self) -> (&'k str, &'k str, String, u32) {
        let without_name = |piece: &'k str| piece.trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
        let mut pieces = self.head.split('?');
        let head = Vec::from_iter(pieces.next().into_iter().chain(pieces.map(without_name))).join("?");
        (self.task, self.kind, head, self.ordinal)
    }

    /// Whether the two methods seem to share half of their words, or it is not known that they do not.
    fn may_resemble(self, other: Self) -> bool {
        let (Some(own), Some(other)) = (self.hash(2), other.hash(2)) else { return true };
        let pairs = own.as_bytes().chunks(2).zip(other.as_bytes().chunks(2));
        2 * pairs.clone().filter(|(own, other)| own == other).count() >= pairs.len()
    }

    fn to_record(self, value: Term) -> Record {
        Record::Counter(Counter {
            task: self.task.to_owned(),
            kind: self.kind.to_owned(),
            head: self.head.to_owned(),
            fingerprint: self.fingerprint.to_owned(),
            ordinal: self.ordinal,
            value: if value == SPENT { Count::Spent } else { Count::Count(value.as_bits().min(COUNT_BOUND - 1)) },
        })
    }
}

/// Each counter of a program and its slot, in order of key.
fn slots(program: &Program) -> Vec<(Key<'_>, usize)> {
    let counters = program.numbered_slots().filter(|(_, slot)| slot.is_counter);
    let mut slots = Vec::from_iter(
        counters.filter_map(|(number, slot)| Some((Key::parse(program.spelling(slot.name))?, number as usize))),
    );
    slots.sort_unstable();
    slots
}

/// A counter at zero is saved only beside one that it could be taken for, so that it never inherits the other's count.
pub(super) fn save(state: &State) -> Vec<Record> {
    let counters: Vec<_> = slots(&state.program).into_iter().map(|(key, slot)| (key, state.slots[slot])).collect();
    let in_use: HashSet<_> = counters.iter().filter(|(_, value)| *value != ZERO).map(|(key, _)| key.loose()).collect();
    counters
        .into_iter()
        .filter(|(key, _)| in_use.contains(&key.loose()))
        .map(|(key, value)| key.to_record(value))
        .collect()
}

pub(super) fn load(saved: &[&Counter], state: &mut State, losses: &mut Losses) -> Result<(), Error> {
    let (mut vacant, mut seen, mut unplaced) = (slots(&state.program), HashSet::new(), Vec::new());
    for counter in saved {
        require(seen.insert(Key::of(counter)), "it lists a counter twice")?;
        unplaced.push((Key::of(counter), value_of(counter)?));
    }
    for known_by in [Key::exact, Key::worded] {
        let mut alike = HashMap::<_, Vec<usize>>::new();
        vacant
            .iter()
            .rev()
            .filter_map(|&(key, slot)| Some((known_by(key)?, slot)))
            .for_each(|(key, slot)| alike.entry(key).or_default().push(slot));
        let mut taken = HashSet::new();
        unplaced.retain(|&(key, value)| {
            let Some(slot) = known_by(key).and_then(|key| alike.get_mut(&key)?.pop()) else { return true };
            state.slots[slot] = value;
            !taken.insert(slot)
        });
        vacant.retain(|(_, slot)| !taken.contains(slot));
    }
    let heirs = heirs(&unplaced, &vacant);
    for (key, value) in unplaced.into_iter().filter(|&(_, value)| value != ZERO) {
        let (task, kind, head) = (key.task.into(), key.kind.into(), key.head.into());
        if let Some(&slot) = heirs.get(&key) {
            state.slots[slot] = value;
            losses.dropped.push(Dropped::MovedCounter { task, kind, head });
        } else {
            let fingerprint = [key.hash(0), key.hash(1), None].map(Option::unwrap_or_default).join("/") + SET_ASIDE;
            losses.dropped.push(Dropped::Counter { task, kind, head });
            losses.records.push(Key { fingerprint: &fingerprint, ..key }.to_record(value));
        }
    }
    Ok(())
}

/// The slot of each counter whose method has been edited, where neither has a rival.
fn heirs<'k>(unplaced: &[(Key<'k>, Term)], vacant: &[(Key<'k>, usize)]) -> HashMap<Key<'k>, usize> {
    let mut groups = HashMap::<_, (Vec<Key<'k>>, Vec<(Key<'k>, usize)>)>::new();
    for &(key, _) in unplaced.iter().filter(|(key, _)| !key.fingerprint.ends_with(SET_ASIDE)) {
        groups.entry(key.loose()).or_default().0.push(key);
    }
    vacant.iter().for_each(|&(key, slot)| groups.entry(key.loose()).or_default().1.push((key, slot)));
    let mut heirs = HashMap::new();
    for (saved, vacant) in groups.values().filter(|(saved, vacant)| saved.len() * vacant.len() <= MOST_PAIRS) {
        for &key in saved {
            let mut candidates = vacant.iter().filter(|(new, _)| key.may_resemble(*new));
            if let (Some(&(new, slot)), None) = (candidates.next(), candidates.next())
                && saved.iter().filter(|rival| rival.may_resemble(new)).take(2).count() == 1
            {
                heirs.insert(key, slot);
            }
        }
    }
    heirs
}

fn value_of(counter: &Counter) -> Result<Term, Error> {
    match counter.value {
        Count::Count(count) => require(count < COUNT_BOUND, "a count is too high").map(|()| Term::bits(count)),
        Count::Spent => require(counter.kind == "once", "only a [once] can be spent").map(|()| SPENT),
    }
}
