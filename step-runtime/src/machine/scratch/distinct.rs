//! Holds values without repeats.

use super::stash::Stash;
use crate::state::Chains;

/// A stash of single values, numbered from 0 and indexed by hash. Whoever adds one has found no equal one there.
#[derive(Default)]
pub(crate) struct Distinct {
    stash: Stash,
    places: Vec<usize>,
    hashes: Chains,
}

impl Distinct {
    pub fn clear(&mut self) {
        self.stash.clear();
        self.places.clear();
        self.hashes.clear();
    }

    pub fn held_bytes(&self) -> usize {
        self.stash.held_bytes()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.places.len()
    }

    #[inline]
    pub fn stash(&self) -> &Stash {
        &self.stash
    }

    /// Where in the stash the value with this number is.
    #[inline]
    pub fn place(&self, number: u32) -> usize {
        self.places[number as usize]
    }

    #[inline]
    pub fn numbers_with_hash(&self, hash: u32) -> impl Iterator<Item = u32> {
        self.hashes.rows(hash)
    }

    /// Adds a value with this hash, whose record `write` must append to the stash.
    #[inline]
    pub fn add<T>(&mut self, hash: u32, write: impl FnOnce(&mut Stash) -> T) -> T {
        self.places.push(self.stash.end());
        self.hashes.push(hash, true);
        write(&mut self.stash)
    }
}

/// The pairs of a relation's closure. They share only constants with the arena, so they outlive every call.
#[derive(Default)]
pub(crate) struct PartialOrder {
    pub pairs: Distinct,
    pub by_side: [Chains; 2],
    /// The pairs' numbers, grouped by first element.
    pub grouped: Vec<u32>,
}
