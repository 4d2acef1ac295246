//! Finds the current row of each key of a fact table.

use super::Chains;
use crate::term::{Tag, Term};

/// How many of a program's symbols can have a slot. The slots of a table go up to the last that it has met.
const MOST_SLOTS: usize = 4096;
const NONE: u32 = u32::MAX;

/// A key that is one symbol, or that is empty, has a slot of its own. Any other is hashed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Keys {
    /// BotL's tables have none, since they may hold equal rows.
    has_slots: bool,
    slots: Vec<u32>,
    /// A row that has a slot is not linked here.
    pub hashed: Chains,
}

/// Where a row is to be found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Home(u32);

impl Keys {
    pub fn new(has_slots: bool) -> Self {
        Self { has_slots, ..Self::default() }
    }

    /// The slot of a key whose parts are resolved, if it has one.
    #[inline(always)]
    pub fn slot_of(&self, key: &[Term]) -> Option<usize> {
        match *key {
            [symbol] if symbol.is(Tag::Symbol) && symbol.size() == 0 && symbol.index() < MOST_SLOTS => {
                Some(symbol.index())
            }
            [] => Some(0),
            _ => None,
        }
        .filter(|_| self.has_slots)
    }

    #[inline(always)]
    pub fn row_in(&self, slot: usize) -> Option<u32> {
        self.slots.get(slot).copied().filter(|&row| row != NONE)
    }

    /// Adds a row after all the others. No other current row may have its key.
    #[inline(always)]
    pub fn push(&mut self, row: u32, key: &[Term], hash: impl FnOnce() -> u32) -> Home {
        let Some(slot) = self.slot_of(key) else {
            self.hashed.link_as(row, hash());
            return Home(NONE);
        };
        if slot >= self.slots.len() {
            self.slots.resize((slot + 1).next_power_of_two(), NONE);
        }
        self.slots[slot] = row;
        Home(slot as u32)
    }

    #[inline]
    pub fn unlink(&mut self, row: u32, home: Home) {
        match self.slots.get_mut(home.0 as usize) {
            Some(slot) => *slot = NONE,
            None => self.hashed.unlink(row),
        }
    }

    #[inline]
    pub fn link(&mut self, row: u32, home: Home) {
        match self.slots.get_mut(home.0 as usize) {
            Some(slot) => *slot = row,
            None => self.hashed.link(row),
        }
    }

    /// Removes every row, given their homes.
    #[inline]
    pub fn clear(&mut self, homes: impl Iterator<Item = Home>) {
        for home in homes {
            self.slots.get_mut(home.0 as usize).into_iter().for_each(|slot| *slot = NONE);
        }
        self.hashed.clear();
    }
}
