//! What one path knows of the globals, the fact tables and the counters.

use std::rc::Rc;

use super::shape::Shape;

/// How many entries a state keeps. Past that, it forgets the place that has the most.
const MOST_ENTRIES: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Place {
    /// A global or a counter.
    Slot(u32),
    Table(u32),
}

/// A set of places, which may hold more than were put in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Places(u128);

impl Places {
    pub const ALL: Self = Self(u128::MAX);
    pub const BITS: usize = u128::BITS as usize;

    pub fn of(place: Place) -> Self {
        // The two kinds start at opposite ends, so that in a small program no two places share a bit.
        Self(match place {
            Place::Slot(slot) => 1 << (slot % u128::BITS),
            Place::Table(table) => 1 << (u128::BITS - 1 - table % u128::BITS),
        })
    }

    /// The first so many tables.
    pub fn of_tables(count: usize) -> Self {
        Self(!u128::MAX.checked_shr(count.min(Self::BITS) as u32).unwrap_or(0))
    }

    pub fn has(self, place: Place) -> bool {
        self.meets(Self::of(place))
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn within(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn bits(self) -> impl Iterator<Item = usize> {
        let without_lowest = |&bits: &u128| Some(bits & bits.wrapping_sub(1));
        let rests = std::iter::successors(Some(self.0), without_lowest).take_while(|&bits| bits != 0);
        rests.map(|bits| bits.trailing_zeros() as usize)
    }
}

/// The value of a slot, or the entry of a table for one key.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Entry {
    pub place: Place,
    /// For a table, the exact values that the entry is found by.
    pub key: Option<Shape>,
    /// A slot's value, or all the arguments of a fact. There is none for a fact that is false.
    pub value: Option<Shape>,
}

/// A place with no entry is as it is when the game starts, unless it is loose.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    /// The places that may hold anything that is ever stored in them. A table that is loose has no entries.
    loose: Places,
    /// In order of place.
    entries: Option<Rc<[Entry]>>,
}

impl State {
    pub fn with_loose(loose: Places) -> Self {
        Self { loose, entries: None }
    }

    fn new(mut loose: Places, mut entries: Vec<Entry>) -> Self {
        entries.retain(|entry| entry.key.is_none() || !loose.has(entry.place));
        entries.sort_by_key(|entry| (entry.place, entry.key.as_ref().map(Shape::order)));
        while entries.len() > MOST_ENTRIES {
            let fullest = entries.chunk_by(|a, b| a.place == b.place).max_by_key(|run| run.len());
            let forgotten = fullest.map_or(Places::ALL, |run| Places::of(run[0].place));
            loose = loose.with(forgotten);
            entries.retain(|entry| !forgotten.has(entry.place));
        }
        Self { loose, entries: (!entries.is_empty()).then(|| entries.into()) }
    }

    pub fn entries(&self) -> &[Entry] {
        self.entries.as_deref().unwrap_or_default()
    }

    pub fn is_loose(&self, place: Place) -> bool {
        self.loose.has(place)
    }

    pub fn loose(&self) -> Places {
        self.loose
    }

    /// Whether loosening would forget anything, for code that reads these places.
    pub fn knows_any(&self, reads: Places) -> bool {
        self.entries.is_some() || self.loose.within(reads) != reads
    }

    /// Those of these places that it knows something about.
    pub fn known(&self, places: Places) -> Places {
        self.entries()
            .iter()
            .fold(places.without(self.loose), |known, entry| known.with(Places::of(entry.place)))
            .within(places)
    }

    /// The same entries, for a caller that already knows how loose the other places are.
    pub fn loose_only_within(self, places: Places) -> Self {
        Self { loose: self.loose.within(places), ..self }
    }

    pub fn entry(&self, place: Place, key: Option<&Shape>) -> Option<&Entry> {
        self.entries().iter().find(|entry| entry.place == place && entry.key.as_ref() == key)
    }

    pub fn with_entry(&self, new: Entry) -> Self {
        self.overlaid(&Self { loose: Places::default(), entries: Some(Rc::new([new])) })
    }

    /// Forgets all that is known of these places.
    pub fn loosened(&self, places: Places) -> Self {
        self.overlaid(&Self::with_loose(places))
    }

    /// What is known of these places alone.
    pub fn restricted(&self, places: Places) -> Self {
        let loose = self.loose.within(places);
        if self.entries().iter().all(|entry| places.has(entry.place)) {
            return Self { loose, entries: self.entries.clone() };
        }
        Self::new(loose, self.entries().iter().filter(|entry| places.has(entry.place)).cloned().collect())
    }

    /// This state, after a call that has ended in `later`.
    pub fn overlaid(&self, later: &Self) -> Self {
        let loose = self.loose.with(later.loose);
        if later.entries.is_none() && !self.entries().iter().any(|entry| later.loose.has(entry.place)) {
            return Self { loose, entries: self.entries.clone() };
        }
        let stands =
            |entry: &&Entry| !later.loose.has(entry.place) && later.entry(entry.place, entry.key.as_ref()).is_none();
        Self::new(loose, self.entries().iter().filter(stands).chain(later.entries()).cloned().collect())
    }
}
