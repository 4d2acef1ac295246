//! Saves and loads the exclusion-logic tree, as a list of keys that name their parents.

use std::collections::{HashMap, HashSet};

use super::damage::{damaged, require};
use super::decode::Decoder;
use super::encode::Encoder;
use super::format::{Item, Key, Record};
use super::report::{Dropped, Losses};
use crate::Error;
use crate::operations::keys_of;
use crate::program::register::TREE;
use crate::state::State;
use crate::term::{Tag, Term};

pub(super) fn save(state: &State, encoder: &mut Encoder<'_>) -> Option<Record> {
    let mut keys = Vec::new();
    let mut pending = vec![(None, state.slots[TREE as usize])];
    while let Some((parent, node)) = pending.pop() {
        let Some(&exclusive) = state.heap.cells(node).first() else { continue };
        let mut entries = Vec::new();
        state.heap.gather_nodes(keys_of(&state.heap, node), &mut entries);
        entries.sort_unstable_by_key(|&entry| state.heap.age(entry));
        for [key, below] in entries.into_iter().map(|entry| state.heap.fields(entry)) {
            pending.push((Some(keys.len() as u32), below));
            keys.push(Key { parent, exclusive: exclusive == Term::TRUE, key: encoder.value(key) });
        }
    }
    (!keys.is_empty()).then_some(Record::Exclusion(keys))
}

/// The children of one key, or of the root, while they are being gathered.
#[derive(Clone, Default)]
struct Family {
    is_exclusive: Option<bool>,
    /// Each key with its node, youngest first.
    members: Vec<[Term; 2]>,
}

impl Family {
    fn build(self, decoder: &mut Decoder<'_>) -> Result<Term, Error> {
        let Some(is_exclusive) = self.is_exclusive.filter(|_| !self.members.is_empty()) else { return Ok(Term::NIL) };
        let (count, keys) = (self.members.len() as u64, decoder.trie(self.members.into_iter().rev())?);
        decoder.build(Tag::Tuple, &[Term::bool(is_exclusive), Term::bits(count), keys])
    }
}

pub(super) fn load<'s>(keys: &'s [Key], decoder: &mut Decoder<'s>, losses: &mut Losses) -> Result<Term, Error> {
    let (mut root, mut families) = (Family::default(), vec![Family::default(); keys.len()]);
    let (mut reported, mut is_lost) = (HashSet::new(), vec![false; keys.len()]);
    // From the end, so that each key finds its children built, and only earlier keys are left to be its parent.
    for (key, is_lost) in keys.iter().zip(&mut is_lost).rev() {
        let below = families.pop().unwrap_or_default().build(decoder)?;
        let family = match key.parent {
            Some(parent) => families.get_mut(parent as usize),
            None => Some(&mut root).filter(|_| !key.exclusive),
        };
        let family = family.ok_or_else(|| damaged("an exclusion-logic key has no place in the tree"))?;
        let is_welcome = family.is_exclusive.replace(key.exclusive).is_none_or(|others| !others && !key.exclusive);
        require(is_welcome, "an exclusive key has a sibling")?;
        require(key.key != Item::Null, "an exclusion-logic key is null")?;
        match decoder.value(&key.key)? {
            Ok(term) => family.members.push([term, below]),
            Err(missing) => {
                *is_lost = true;
                losses
                    .dropped
                    .extend(reported.insert(missing).then(|| Dropped::ExclusionKeys { missing: missing.to_string() }));
            }
        }
    }
    if !reported.is_empty() {
        losses.keys = keys.iter().cloned().zip(is_lost).collect();
    }
    root.build(decoder)
}

/// A tree as it is put together from lists of keys. Equal siblings become one.
#[derive(Default)]
pub(super) struct Tree {
    pub keys: Vec<Key>,
    places: HashMap<(Option<u32>, Item), u32>,
    /// For each key that has children, whether its child is exclusive.
    families: HashMap<Option<u32>, bool>,
}

impl Tree {
    /// Adds each key that is marked, and all below it, where the tree has its parent and has room for it.
    /// Returns whether every key is then in it.
    pub fn graft(&mut self, keys: impl IntoIterator<Item = (Key, bool)>) -> bool {
        let mut grafted: Vec<Option<(u32, bool)>> = Vec::new();
        for (key, is_marked) in keys {
            let parent = match key.parent {
                Some(parent) => {
                    grafted.get(parent as usize).copied().flatten().map(|(place, is_marked)| (Some(place), is_marked))
                }
                None => Some((None, false)),
            };
            grafted.push(parent.and_then(|(parent, is_below_mark)| {
                let is_marked = is_marked || is_below_mark;
                self.place(Key { parent, ..key }, is_marked).map(|place| (place, is_marked))
            }));
        }
        grafted.iter().all(Option::is_some)
    }

    fn place(&mut self, key: Key, may_add: bool) -> Option<u32> {
        if let Some(&place) = self.places.get(&(key.parent, key.key.clone())) {
            return Some(place);
        }
        if !may_add || self.families.get(&key.parent).is_some_and(|&is_exclusive| is_exclusive || key.exclusive) {
            return None;
        }
        let place = self.keys.len() as u32;
        self.families.insert(key.parent, key.exclusive);
        self.places.insert((key.parent, key.key.clone()), place);
        self.keys.push(key);
        Some(place)
    }
}
