//! Keeps the state that a hot reload has no place for, and offers it again at each later one. So undoing a slip in a
//! script undoes the loss too.

use std::collections::{HashMap, HashSet};

use super::exclusion::Tree;
use super::format::{Body, Item, Key, Record};
use super::renaming;
use super::report::{Dropped, Losses};
use super::restore::{Restored, restore};
use crate::Error;
use crate::program::Manifest;
use crate::state::State;

pub(crate) struct SetAside {
    body: Body,
    /// For each key of its exclusion-logic tree, whether it was lost or only leads to one that was.
    lost_keys: Vec<bool>,
    /// What has been reported, which need not be again.
    reported: Vec<Dropped>,
}

impl SetAside {
    /// Moves the `old` state, and what was set aside `earlier`, to the program of the `new` one.
    pub fn carry_over(
        old: &State,
        earlier: Option<&Self>,
        new: &State,
        memory_bytes: usize,
    ) -> Result<(Restored, Option<Self>), Error> {
        let mut body = old.to_save().body;
        earlier.into_iter().for_each(|earlier| earlier.add_to(&mut body));
        let manifest = Manifest::unpack(&new.program.manifest);
        let (body, lost) = renaming::up_to_date(&body, &manifest.renames);
        let mut restored = restore(&body, new, &manifest.expectations, memory_bytes)?;
        let dropped = &mut restored.report.dropped;
        let left = (!dropped.is_empty()).then(|| Self::of(&body, std::mem::take(&mut restored.losses), dropped));
        let mut known = HashMap::<String, usize>::new();
        earlier
            .iter()
            .flat_map(|earlier| &earlier.reported)
            .for_each(|old| *known.entry(old.to_string()).or_default() += 1);
        dropped.retain(|new| {
            known.get_mut(&new.to_string()).filter(|count| **count > 0).map(|count| *count -= 1).is_none()
        });
        dropped.extend(lost);
        Ok((restored, left))
    }

    fn of(whole: &Body, Losses { mut records, keys, .. }: Losses, dropped: &[Dropped]) -> Self {
        let (keys, lost_keys): (Vec<Key>, _) = keys.into_iter().unzip();
        records.extend((!keys.is_empty()).then_some(Record::Exclusion(keys)));
        records.extend(whole.records.iter().filter(|record| matches!(record, Record::Collection(_))).cloned());
        let mut body = Body { generator: String::new(), records, entries: whole.entries.clone() };
        body.drop_unreached();
        let reported = dropped.iter().filter(|it| !matches!(it, Dropped::MovedCounter { .. })).cloned().collect();
        Self { body, lost_keys, reported }
    }

    /// Whatever play has done since takes precedence.
    fn add_to(&self, body: &mut Body) {
        let (mut own, assigned) = (self.body.clone(), body.assigned());
        own.remove_globals(|name| assigned.contains(name));
        let returning: HashSet<&str> = own.globals().map(|global| &*global.name).collect();
        body.remove_globals(|name| returning.contains(name));
        // Its entries go last and its records first, so that its facts are the older.
        let (entries, collections, identities) =
            (body.entries.len() as u32, own.collection_count() as u32, body.last_identity());
        own.each_item(&mut |item| {
            if let Item::Entry(place) = item {
                *place += entries;
            }
        });
        body.each_item(&mut |item| {
            if let Item::Collection(place) = item {
                *place += collections;
            }
        });
        own.entries.iter_mut().filter_map(|entry| entry.identity_mut()).for_each(|identity| *identity += identities);
        body.entries.append(&mut own.entries);

        body.records.splice(..0, own.records);
        body.share_equal_parts();
        if !self.lost_keys.is_empty() {
            self.join_trees(body);
        }
    }

    /// The body has this one's tree, and then perhaps its own.
    fn join_trees(&self, body: &mut Body) {
        let is_tree = |record: &mut Record| matches!(record, Record::Exclusion(_));
        let mut trees = body
            .records
            .extract_if(.., is_tree)
            .map(|record| if let Record::Exclusion(keys) = record { keys } else { Vec::new() });
        let (own, present) = (trees.next().unwrap_or_default(), trees.next().unwrap_or_default());
        drop(trees);
        let mut tree = Tree::default();
        tree.graft(present.into_iter().map(|key| (key, true)));
        tree.graft(own.into_iter().zip(self.lost_keys.iter().copied()));
        body.records.extend((!tree.keys.is_empty()).then_some(Record::Exclusion(tree.keys)));
    }
}
