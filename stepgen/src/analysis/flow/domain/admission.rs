//! Bounds how many different sets of values are followed at one point.
//!
//! The first few are followed exactly. After them, a set is followed exactly only if it has a constant that this point
//! has not seen at that position. So the work grows with the sum of the numbers of values, not with their product, and
//! each single value is still followed wherever it goes. The other sets are blurred, which soon makes them alike.

use rustc_hash::FxHashSet;
use step_runtime::internal::Tag;

use super::shape::{Node, Shape};
use super::state::{Place, State};

/// How many sets are followed exactly whether or not they have anything new.
const EXACT_VALUES: usize = 24;
const EXACT_STATES: usize = 6;
/// How many are followed with their states for the sake of something new in the state.
const NOVEL_STATES: usize = 24;
/// How many are followed for the sake of a new constant. Past that, it takes a new kind of value.
const NOVEL_VALUES: usize = 5000;
const BLURRED_VALUES: usize = 16;
/// Blurring what is nearly known would only lead to more paths.
const COARSE_VALUES: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Exact,
    /// Forget the state, and ask again.
    Loosen,
    /// Follow these values in their place, as a doubtful path.
    Blur(Shape),
}

/// How closely a task is followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precision {
    Full,
    /// Exactly only for the sake of a new constant, and with the state only for that of a new symbol in a global.
    Sparing,
    /// Without constants either.
    Coarse,
}

/// The record of one point.
#[derive(Default)]
pub(crate) struct Admission {
    admitted: FxHashSet<(Shape, State)>,
    blurred: FxHashSet<Shape>,
    /// Each position with each constant and each kind of value that has stood there.
    features: FxHashSet<(u64, u64)>,
    with_states: usize,
    without_states: usize,
    /// The first set, and the positions at which some other has differed from it.
    first: Option<Shape>,
    varying: u64,
}

impl Admission {
    /// `knows_state` says whether loosening would forget anything.
    pub fn judge(&mut self, values: &Shape, state: &State, knows_state: bool, precision: Precision) -> Verdict {
        let candidate = (values.clone(), state.clone());
        if self.admitted.contains(&candidate) {
            return Verdict::Exact;
        }
        match precision {
            Precision::Sparing if knows_state && !self.has_new_symbol(state) => return Verdict::Loosen,
            Precision::Coarse if knows_state => return Verdict::Loosen,
            Precision::Coarse if self.admitted.len() >= COARSE_VALUES => return Verdict::Blur(values.flattened()),
            _ => self.note_differences(values),
        }
        let is_admitted = if knows_state {
            let has_new_state = self.with_states < NOVEL_STATES && self.note_state(state);
            self.note_values(values, 1) || has_new_state || self.with_states < EXACT_STATES
        } else {
            self.note_values(values, 0) || precision == Precision::Full && self.without_states < EXACT_VALUES
        };
        if is_admitted {
            *(if knows_state { &mut self.with_states } else { &mut self.without_states }) += 1;
            self.admitted.insert(candidate);
            return Verdict::Exact;
        }
        if knows_state {
            return Verdict::Loosen;
        }
        let blurred = values.blurred(|position| position >= 64 || self.varying >> position & 1 == 1);
        if self.blurred.len() < BLURRED_VALUES {
            self.blurred.insert(blurred.clone());
        }
        Verdict::Blur(if self.blurred.contains(&blurred) { blurred } else { values.flattened() })
    }

    fn note_differences(&mut self, values: &Shape) {
        let first = self.first.get_or_insert_with(|| values.clone());
        for (position, (value, first)) in values.values().zip(first.values()).enumerate().take(64) {
            let is_same = value.iter().map(|part| part.node).eq(first.iter().map(|part| part.node));
            self.varying |= u64::from(!is_same) << position;
        }
    }

    /// Whether any feature is new. Sets with a state and sets without are counted apart, by `series`.
    fn note_values(&mut self, values: &Shape, series: u64) -> bool {
        let counts_constants = self.admitted.len() < NOVEL_VALUES;
        let mut is_new = false;
        for (position, value) in (0..).zip(values.values()) {
            let position = position << 2 | series;
            is_new |= self.features.insert((position, kind_feature(value[0].node)));
            for constant in value.iter().filter_map(|part| part.node.constant()).filter(|_| counts_constants) {
                is_new |= self.features.insert((position, constant.word()));
            }
        }
        is_new
    }

    fn has_new_symbol(&self, state: &State) -> bool {
        let globals = state.entries().iter().filter(|entry| entry.key.is_none());
        let mut values =
            globals.filter_map(|entry| Some((entry.place, entry.value.as_ref()?.parts()[0].node.constant()?)));
        values
            .any(|(place, value)| value.is(Tag::Symbol) && !self.features.contains(&(position_of(place), value.word())))
    }

    fn note_state(&mut self, state: &State) -> bool {
        let mut is_new = false;
        for entry in state.entries() {
            let place = position_of(entry.place);
            for part in entry.value.iter().flat_map(Shape::parts) {
                is_new |=
                    self.features.insert((place, part.node.constant().map_or(kind_feature(part.node), |it| it.word())));
            }
        }
        is_new
    }
}

/// No argument has these low bits.
fn position_of(place: Place) -> u64 {
    match place {
        Place::Slot(slot) => u64::from(slot) << 2 | 2,
        Place::Table(table) => u64::from(table) << 2 | 3,
    }
}

/// No constant has these low bits.
fn kind_feature(node: Node) -> u64 {
    u64::from(node.kinds().bits()) << 16 | u64::from(matches!(node, Node::Variable(_))) << 8 | 0xff
}
