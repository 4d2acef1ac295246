//! Sets of values that stand apart from any path: all that is ever stored in a place, and the elements of a list.

use rustc_hash::{FxHashMap, FxHashSet};
use step_runtime::internal::Term;

use super::admission::{Admission, Precision, Verdict};
use super::shape::{BagId, Part, Shape};
use super::state::State;

/// A bag that grows as more of the program is followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Store {
    /// What `initially` gives the global in this slot.
    Initial(u32),
    /// What play gives it.
    Assigned(u32),
    /// What `add` puts in the list or queue there.
    Elements(u32),
    /// The facts that are made true in this table.
    Facts(u32),
    /// Those that are made false, or removed.
    Denials(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Item {
    pub values: Shape,
    /// Whether only doubtful paths put it there.
    pub is_doubtful: bool,
}

#[derive(Default)]
struct Bag {
    items: Vec<Item>,
    positions: FxHashMap<Shape, usize>,
    /// The positions of the items that are not all atoms.
    inexact: Vec<usize>,
    admission: Admission,
    /// The procedures to follow again when it grows, by number.
    readers: Vec<u32>,
    known_readers: FxHashSet<u32>,
}

#[derive(Default)]
pub(crate) struct Bags {
    bags: Vec<Bag>,
    stores: FxHashMap<Store, BagId>,
    fixed: FxHashMap<Vec<Item>, BagId>,
}

impl Bags {
    pub fn of(&mut self, store: Store) -> BagId {
        *self.stores.entry(store).or_insert_with(|| {
            self.bags.push(Bag::default());
            self.bags.len() as BagId - 1
        })
    }

    /// A bag that never grows. The same items give the same bag.
    pub fn fixed(&mut self, mut items: Vec<Item>) -> BagId {
        items.sort_by_key(|item| (item.values.order(), item.is_doubtful));
        items.dedup_by(|later, earlier| later.values == earlier.values);
        *self.fixed.entry(items).or_insert_with_key(|items| {
            self.bags.push(Bag { items: items.clone(), ..Bag::default() });
            self.bags.len() as BagId - 1
        })
    }

    pub fn items(&self, bag: BagId) -> &[Item] {
        &self.bags[bag as usize].items
    }

    /// The items that may unify with these values, and some that do not. `work` is charged for each that is looked at.
    pub fn candidates(&self, bag: BagId, values: &Shape, work: &mut usize) -> Vec<Item> {
        let Bag { items, positions, inexact, .. } = &self.bags[bag as usize];
        if values.is_all_atoms() && positions.len() == items.len() {
            return positions.get(values).into_iter().chain(inexact).map(|&position| items[position].clone()).collect();
        }
        *work += items.len() / 4;
        let key = |value: &[Part]| value[0].node.constant().filter(|constant| constant.is_key());
        let keys: Vec<_> = values.values().map(key).collect();
        let admits = |(value, wanted): (&[Part], &Option<Term>)| {
            key(value).zip(*wanted).is_none_or(|(own, wanted)| own == wanted)
        };
        items.iter().filter(|item| item.values.values().zip(&keys).all(admits)).cloned().collect()
    }

    pub fn stored(&self, store: Store) -> &[Item] {
        self.stores.get(&store).map_or(&[], |&bag| self.items(bag))
    }

    pub fn note_reader(&mut self, bag: BagId, procedure: u32) {
        let bag = &mut self.bags[bag as usize];
        bag.readers.extend(bag.known_readers.insert(procedure).then_some(procedure));
    }

    /// Adds an item. If that is news, it gives the readers so far, who must read it again to hear of more.
    pub fn add(&mut self, bag: BagId, mut item: Item) -> Vec<u32> {
        let bag = &mut self.bags[bag as usize];
        if let Verdict::Blur(values) = bag.admission.judge(&item.values, &State::default(), false, Precision::Full) {
            item = Item { values, is_doubtful: true };
        }
        match bag.positions.get(&item.values) {
            Some(&position) if item.is_doubtful || !bag.items[position].is_doubtful => return Vec::new(),
            Some(&position) => bag.items[position] = item,
            None => {
                bag.positions.insert(item.values.clone(), bag.items.len());
                bag.inexact.extend((!item.values.is_all_atoms()).then_some(bag.items.len()));
                bag.items.push(item);
            }
        }
        bag.known_readers.clear();
        std::mem::take(&mut bag.readers)
    }
}
