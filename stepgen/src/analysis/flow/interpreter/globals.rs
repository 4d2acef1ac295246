//! Globals, and the counters behind `[once]`, `[cool]` and `[sequence]`.
//!
//! Of loose globals that are tied to each other, a witness assumes the value of one at most. Which of their values can
//! go together is not known.

use rustc_hash::FxHashSet;
use step_runtime::internal::{Tag, Term};

use super::context::{Interpreter, Next};
use super::goals::Step;
use crate::analysis::flow::domain::{
    Cell, Certainty, Effects, Entry, Item, Kinds, Match, Node, Outcome, Part, Path, Place, Places, Reason, Ref, Rest,
    Shape, Source, Store, Unknown,
};
use crate::ir::{Goal, Kind};

/// Of a global with more values than this, only a few readers go through them all.
const MANY_VALUES: usize = 64;
const MOST_THOROUGH_READERS: usize = 12;

/// Goes on with one value of a global.
type WithValue<'k, 'p> = &'k mut dyn FnMut(&mut Interpreter<'p>, Ref, Path) -> Outcome;

impl<'p> Interpreter<'p> {
    /// The value of a global, if this path knows it.
    pub(super) fn known_global(&mut self, slot: u32, path: &Path) -> Option<Ref> {
        let shape = match path.state.entry(Place::Slot(slot), None) {
            Some(entry) => entry.value.clone()?,
            None if path.state.is_loose(Place::Slot(slot)) || self.is_set_by_game(slot) => return None,
            None => <[Item; 1]>::try_from(self.initial_values(slot)).ok().map(|[only]| only.values)?,
        };
        let value = self.heap.thaw(&shape)[0];
        self.suspect(Places::of(Place::Slot(slot)));
        if path.has_assumed {
            self.heap.blur_game_values(value);
        }
        Some(value)
    }

    /// All the values that a global is ever given, if each is an atom.
    pub fn atoms_of_global(&self, slot: u32) -> Option<Vec<Part>> {
        let initial = self.program.slot(slot).initial;
        let declared =
            (initial != Term::BLANK).then_some(Part { node: Node::Constant(initial), origin: self.nowhere() });
        let stored =
            [Store::Initial(slot), Store::Assigned(slot)].into_iter().flat_map(|store| self.bags.stored(store));
        let (mut values, mut seen) = (Vec::new(), FxHashSet::default());
        for value in declared.into_iter().chain(stored.map(|item| item.values.parts()[0])) {
            value.node.constant().filter(|constant| constant.is_key())?;
            values.extend(seen.insert(value.node).then_some(value));
        }
        (!self.is_set_by_game(slot)).then_some(values)
    }

    fn is_set_by_game(&self, slot: u32) -> bool {
        self.world.is_open() || self.world.lacks_slot(slot) || self.program.host_globals.contains(&slot)
    }

    fn initial_values(&mut self, slot: u32) -> Vec<Item> {
        let (initial, bag) = (self.program.slot(slot).initial, self.watch(Store::Initial(slot)));
        let is_doubtful = !self.bags.items(bag).is_empty();
        let declared = (initial != Term::BLANK)
            .then(|| Item { values: Shape::of_constants(&[initial], self.here()), is_doubtful });
        declared.into_iter().chain(self.bags.items(bag).iter().cloned()).collect()
    }

    pub(super) fn read_global(&mut self, slot: u32, path: &Path, k: WithValue<'_, 'p>) -> Outcome {
        if let Some(value) = self.known_global(slot, path) {
            self.is_only_way = true;
            return k(self, value, path.clone());
        }
        let is_suspect = path.has_assumed && self.frame.suspects.has(Place::Slot(slot));
        self.suspect(Places::of(Place::Slot(slot)));
        let mut values = if self.is_too_much_to_go_through(slot, is_suspect) {
            self.note(Effects::ERRS);
            vec![self.unknown_item(Kinds::BOUND, Source::Blurred)]
        } else {
            self.possible_values(slot)
        };
        let is_one_of_several = values.len() > 1 && self.survey.assigned_in_play.contains(&slot);
        if is_one_of_several && is_suspect {
            let kinds = values.iter().fold(Kinds::NONE, |kinds, item| kinds.with(item.values.parts()[0].node.kinds()));
            values = vec![self.unknown_item(kinds, Source::Blurred)];
        }
        let (mut each, mut real_failure) = (Outcome::NOTHING_YET, None);
        for Item { values: value, is_doubtful } in &values {
            let mut next = Path { is_doubtful: path.is_doubtful || *is_doubtful, ..path.clone() };
            if values.len() > 1 {
                let entry = Entry { place: Place::Slot(slot), key: None, value: Some(value.clone()) };
                next = Path {
                    state: next.state.with_entry(entry),
                    has_assumed: next.has_assumed || is_one_of_several,
                    ..next.at_most(Certainty::Possible)
                };
            }
            let is_real = !next.is_doubtful;
            let outcome = self.undoing(|this| {
                let value = this.heap.thaw(value)[0];
                this.is_only_way = values.len() == 1;
                k(this, value, next)
            });
            (each, real_failure) = (each.or(outcome), real_failure.or(outcome.failure.filter(|_| is_real)));
        }
        Outcome { failure: real_failure.or(each.failure).filter(|_| each.may_fail), ..each }
    }

    /// Going through very many values for each of very many readers would take quadratic time.
    fn is_too_much_to_go_through(&mut self, slot: u32, is_suspect: bool) -> bool {
        if self.bags.stored(Store::Assigned(slot)).len() <= MANY_VALUES {
            return false;
        }
        let (reader, readers) =
            (self.frame.goal.map(std::ptr::from_ref), self.thorough_readers.entry(slot).or_default());
        readers.extend(
            (!is_suspect && readers.len() < MOST_THOROUGH_READERS && !readers.contains(&reader)).then_some(reader),
        );
        is_suspect || !readers.contains(&reader)
    }

    fn unknown_item(&self, kinds: Kinds, source: Source) -> Item {
        Item { values: Shape::of_unknowns([Unknown::ground(kinds, source)], self.here()), is_doubtful: false }
    }

    /// All that a loose global may hold.
    fn possible_values(&mut self, slot: u32) -> Vec<Item> {
        if self.world.is_open() {
            self.note(Effects::ERRS);
            return vec![self.unknown_item(Kinds::BOUND, Source::Game)];
        }
        let (mut values, assigned) = (self.initial_values(slot), self.watch(Store::Assigned(slot)));
        let mut assigned = self.bags.items(assigned).to_vec();
        for item in &mut assigned {
            // Putting a placeholder back is like starting afresh.
            let is_word =
                item.values.parts()[0].node.constant().is_some_and(|it| it.is(Tag::Symbol) || it == Term::NULL);
            item.is_doubtful |= is_word
                && values.iter().any(|initial| initial.values == item.values)
                && self.is_placeholder(&item.values);
        }
        if values.is_empty() {
            self.note(Effects::ERRS.with(Effects::STOPS));
        }
        // Only the path from a new game is a witness for a placeholder.
        let is_replaced = !assigned.is_empty() || self.is_set_by_game(slot);
        values.retain(|initial| !assigned.iter().any(|item| item.values == initial.values));
        values
            .iter_mut()
            .for_each(|initial| initial.is_doubtful |= is_replaced && self.is_placeholder(&initial.values));
        values.extend(assigned);
        self.heap.work += values.len();

        let kinds = values.iter().fold(Kinds::NONE, |kinds, item| kinds.with(item.values.parts()[0].node.kinds()));
        let is_constant = !self.survey.assigned_in_play.contains(&slot) && !self.key().mode.is_starting;
        if self.is_set_by_game(slot) {
            values.push(self.unknown_item(Kinds::BOUND, Source::Game));
        } else if values.is_empty() && !self.survey.assigned.contains(&slot) {
            values.push(self.unknown_item(Kinds::BOUND, Source::Missing));
        } else if is_constant && !values.is_empty() && !kinds.meets(Kinds::SEQUENCE.with(Kinds::one(Kind::Task))) {
            // A game may set a global that the script only reads, without declaring it.
            values.retain(|_| !kinds.is_within(Kinds::NUMBER));
            values.push(
                self.unknown_item(
                    if kinds.is_within(Kinds::NUMBER) { Kinds::NUMBER } else { Kinds::BOUND },
                    Source::Game,
                ),
            );
        } else if values.len() > 1 {
            return self.merged(slot, values, kinds);
        }
        values
    }

    /// Whether a first value looks as if it only waits for play to replace it.
    fn is_placeholder(&self, value: &Shape) -> bool {
        const WORDS: [&str; 10] =
            ["", "none", "nobody", "noone", "nothing", "nowhere", "nil", "unknown", "unset", "undefined"];
        let symbol = value.parts()[0].node.constant().filter(|constant| constant.is(Tag::Symbol));
        symbol
            .is_none_or(|symbol| WORDS.contains(&&*self.program.pool.spelling(symbol).to_lowercase().replace('_', "")))
    }

    /// One value in the place of several, where telling them apart would show nothing.
    fn merged(&mut self, slot: u32, mut values: Vec<Item>, kinds: Kinds) -> Vec<Item> {
        let top = |item: &Item| item.values.parts()[0].node;
        let is_number = |item: &Item| top(item).kinds().is_within(Kinds::NUMBER);
        if values.iter().any(|item| is_number(item) && top(item).constant().is_none()) {
            values.retain(|item| !is_number(item));
            values.push(self.unknown_item(kinds.within(Kinds::NUMBER), Source::Computed));
        }
        let list = Node::Many(Kind::List, self.bags.of(Store::Elements(slot)));
        if values.iter().any(|item| top(item) == list) {
            values.retain(|item| top(item) != Node::Constant(Term::EMPTY_LIST));
        }
        if values
            .iter()
            .any(|item| matches!(top(item), Node::Unknown(_, unknown) if unknown.kinds == Kinds::one(Kind::List)))
        {
            values.retain(|item| !top(item).constant().is_some_and(|constant| constant.is(Tag::Queue)));
        }
        values
    }

    pub(super) fn assign(&mut self, slot: u32, value: Ref, path: &mut Path) -> Step {
        if let ended @ Step::Ended(_) = self.require_ground(value, "`set`", path) {
            return ended;
        }
        if matches!(self.heap.get(value), Cell::Unknown(unknown) if unknown.kinds.has(Kind::List)) {
            self.store_anything(Store::Elements(slot), 1);
        }
        self.put(slot, value, path);
        Step::Passed
    }

    /// Gives a global a value that is ground.
    pub(super) fn put(&mut self, slot: u32, value: Ref, path: &mut Path) {
        self.note(Effects::CHANGES);
        let exact = self.heap.freeze(&[value]);
        let stored = match self.store_elements(slot, value, path) {
            Some(list) => Shape::new(&[Part { node: list, origin: self.heap.origin(value) }]),
            None => exact.clone(),
        };
        self.store(
            if self.key().mode.is_starting { Store::Initial(slot) } else { Store::Assigned(slot) },
            &stored,
            path,
        );
        path.state = path.state.with_entry(Entry { place: Place::Slot(slot), key: None, value: Some(exact) });
    }

    /// How often a counter has been passed, if this path knows.
    fn count(path: &Path, slot: u32) -> Option<i32> {
        match path.state.entry(Place::Slot(slot), None) {
            Some(entry) => entry.value.as_ref()?.parts()[0].node.constant().map(Term::as_int),
            None => (!path.state.is_loose(Place::Slot(slot))).then_some(0),
        }
    }

    fn set_count(&self, path: &mut Path, slot: u32, count: i32) {
        let value = Some(Shape::of_constants(&[Term::int(count)], self.here()));
        path.state = path.state.with_entry(Entry { place: Place::Slot(slot), key: None, value });
    }

    /// `[cool N]`, or with no rest `[once]`.
    pub(super) fn cool(&mut self, slot: u32, rest: Option<i32>, path: &mut Path) -> Step {
        self.note(Effects::CHANGES);
        let calls = rest.map_or(u32::MAX, |calls| calls.max(0).unsigned_abs());
        path.rest = path.rest.max(Some(Rest { calls, slot }));
        match Self::count(path, slot).filter(|_| rest.is_none()) {
            Some(0) => self.set_count(path, slot, 1),
            Some(_) => return Step::Ended(self.fail_for(Reason::Spent)),
            None => return self.test(Match::Maybe, &[], path),
        }
        Step::Passed
    }

    pub(super) fn sequence(&mut self, slot: u32, branches: &'p [Vec<Goal>], path: &Path, k: Next<'_, 'p>) -> Outcome {
        self.note(Effects::CHANGES);
        let mut path = Path { rest: path.rest.max(Some(Rest { calls: u32::MAX, slot })), ..path.clone() };
        let Some(position) = Self::count(&path, slot) else {
            return self.one_of(branches, &path.guessed(), k).or_failing();
        };
        let Some(branch) = branches.get(position as usize) else { return self.fail_for(Reason::Spent) };
        self.set_count(&mut path, slot, position + 1);
        self.solve(branch, path, k)
    }
}
