//! Puts a body that has been changed back into the form that loading relies on, in which equal values share an entry.

use std::collections::{HashMap, HashSet};
use std::mem;

use super::exclusion::Tree;
use super::format::{Body, CollectionKind, Count, Counter, Entry, Item, Order, Record, Table};

impl Entry {
    pub fn each_item(&mut self, visit: &mut dyn FnMut(&mut Item)) {
        match self {
            Self::String(_) | Self::Variable { .. } | Self::Handle { .. } => {}
            Self::Text(tokens) => tokens.iter_mut().for_each(|(token, _)| visit(token)),
            Self::Tuple(items) => items.iter_mut().for_each(visit),
            Self::Tail { of: item, .. } | Self::Quoted(item) => visit(item),
            Self::List { items, rest: last } | Self::BarList { items, tail: last } => {
                items.iter_mut().chain([last]).for_each(visit)
            }
            Self::Structure(pairs) | Self::Dictionary { pairs, .. } => {
                pairs.iter_mut().flat_map(|(key, value)| [key, value]).for_each(visit)
            }
            Self::Queue { items: first, priorities: second, .. }
            | Self::Lambda { patterns: first, goals: second, .. } => {
                first.iter_mut().chain(second).for_each(visit);
            }
            Self::Frame { before, caller, .. } => before.iter_mut().chain(caller).for_each(visit),
        }
    }

    pub fn identity_mut(&mut self) -> Option<&mut u32> {
        match self {
            Self::Dictionary { identity, .. } | Self::Queue { identity, .. } | Self::Lambda { identity, .. } => {
                Some(identity)
            }
            Self::Variable { number, .. } => Some(number),
            _ => None,
        }
    }

    /// Returns whether a value went with its key.
    fn drop_repeated_keys(&mut self) -> bool {
        let (mut seen, mut has_lost) = (HashMap::new(), false);
        match self {
            Self::Structure(pairs) | Self::Dictionary { pairs, .. } => pairs.retain(|(key, value)| {
                let count = seen.len();
                has_lost |= seen.entry(key.clone()).or_insert_with(|| value.clone()) != value;
                seen.len() > count
            }),
            Self::Queue { order: Order::Set, items, .. } => {
                items.retain(|item| seen.insert(item.clone(), Item::Null).is_none())
            }
            _ => {}
        }
        has_lost
    }
}

impl Record {
    pub fn each_item(&mut self, visit: &mut dyn FnMut(&mut Item)) {
        match self {
            Self::Global(global) => visit(&mut global.value),
            Self::Facts(table) => {
                table.rows.iter_mut().flat_map(|row| row.arguments.iter_mut().chain(&mut row.text)).for_each(visit)
            }
            Self::Exclusion(keys) => keys.iter_mut().for_each(|key| visit(&mut key.key)),
            Self::Collection(collection) => collection.items.iter_mut().for_each(visit),
            Self::Counter(_) | Self::Unassigned(_) | Self::Renames(_) | Self::CallLimit(_) => {}
        }
    }
}

impl Body {
    /// The highest identity that a value has.
    pub fn last_identity(&mut self) -> u32 {
        self.entries.iter_mut().filter_map(|entry| entry.identity_mut().copied()).max().unwrap_or(0)
    }

    pub fn collection_count(&self) -> usize {
        self.records.iter().filter(|record| matches!(record, Record::Collection(_))).count()
    }

    /// Makes one of whatever has become equal. A reference that leads nowhere still does, for loading to refuse.
    /// Returns whether equal keys had different values, of which only the first is left.
    pub fn share_equal_parts(&mut self) -> bool {
        let (mut places, mut moved, mut has_lost) = (HashMap::new(), Vec::new(), false);
        for mut entry in mem::take(&mut self.entries) {
            entry.each_item(&mut |item| renumber(item, &moved, None));
            has_lost |= entry.drop_repeated_keys();
            moved.push(*places.entry(entry).or_insert_with_key(|entry| {
                self.entries.push(entry.clone());
                self.entries.len() as u32 - 1
            }));
        }
        self.records.iter_mut().for_each(|record| record.each_item(&mut |item| renumber(item, &moved, None)));
        self.join_records() || has_lost
    }

    /// Joins the tables of one task, and keeps the further of two equal counters.
    fn join_records(&mut self) -> bool {
        let (mut tables, mut counters, mut has_lost) = (HashMap::new(), HashMap::new(), false);
        for mut record in mem::take(&mut self.records) {
            let next = self.records.len();
            let first = match &mut record {
                Record::Facts(table) => *tables.entry((table.task.clone(), table.arity)).or_insert(next),
                Record::Counter(counter) => {
                    *counters.entry(Counter { value: Count::Spent, ..counter.clone() }).or_insert(next)
                }
                Record::Exclusion(keys) => {
                    let mut tree = Tree::default();
                    has_lost |= !tree.graft(keys.drain(..).map(|key| (key, true)));
                    *keys = tree.keys;
                    next
                }
                Record::Collection(set) if set.kind == CollectionKind::HashSet => {
                    let mut seen = HashSet::new();
                    set.items.retain(|item| seen.insert(item.clone()));
                    next
                }
                _ => next,
            };
            match (self.records.get_mut(first), record) {
                (Some(Record::Facts(first)), Record::Facts(Table { updated, rows, .. })) => {
                    first.updated |= updated;
                    first.rows.extend(rows);
                }
                (Some(Record::Counter(first)), Record::Counter(second)) => first.value = first.value.max(second.value),
                (_, record) => self.records.push(record),
            }
        }
        has_lost
    }

    /// Drops the entries and collections that no other record leads to.
    pub fn drop_unreached(&mut self) {
        let (mut collections, mut records): (Vec<_>, Vec<_>) =
            mem::take(&mut self.records).into_iter().partition(|record| matches!(record, Record::Collection(_)));
        let (mut reached, mut pending) = (HashSet::new(), Vec::new());
        let mut note = |item: &mut Item, pending: &mut Vec<Item>| {
            if matches!(item, Item::Entry(_) | Item::Collection(_)) && reached.insert(item.clone()) {
                pending.push(item.clone());
            }
        };
        records.iter_mut().for_each(|record| record.each_item(&mut |item| note(item, &mut pending)));
        while let Some(item) = pending.pop() {
            let visit = &mut |item: &mut Item| note(item, &mut pending);
            match item {
                Item::Entry(place) => {
                    self.entries.get_mut(place as usize).into_iter().for_each(|it| it.each_item(visit))
                }
                Item::Collection(place) => {
                    collections.get_mut(place as usize).into_iter().for_each(|it| it.each_item(visit))
                }
                _ => {}
            }
        }
        let entry_places = keep(&mut self.entries, |place| reached.contains(&Item::Entry(place)));
        let collection_places = keep(&mut collections, |place| reached.contains(&Item::Collection(place)));
        records.extend(collections);
        self.records = records;
        self.each_item(&mut |item| renumber(item, &entry_places, Some(&collection_places)));
    }

    pub fn each_item(&mut self, visit: &mut dyn FnMut(&mut Item)) {
        self.entries.iter_mut().for_each(|entry| entry.each_item(visit));
        self.records.iter_mut().for_each(|record| record.each_item(visit));
    }
}

/// Keeps some parts, and gives the new place of each.
fn keep<T>(parts: &mut Vec<T>, is_kept: impl Fn(u32) -> bool) -> Vec<u32> {
    let (mut places, mut count) = (Vec::new(), 0);
    parts.retain(|_| {
        let is_kept = is_kept(places.len() as u32);
        places.push(count);
        count += u32::from(is_kept);
        is_kept
    });
    places
}

fn renumber(item: &mut Item, entries: &[u32], collections: Option<&[u32]>) {
    if let (Item::Entry(place), places, _) | (Item::Collection(place), _, Some(places)) = (item, entries, collections) {
        *place = places.get(*place as usize).copied().unwrap_or(u32::MAX);
    }
}
