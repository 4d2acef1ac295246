//! Keeps the buffers that are not in use, by type.

use std::collections::HashMap;

use super::distinct::Distinct;
use super::frontier::{Eldest, Frontier};
use super::history_index::HistoryIndex;
use super::snapshot::Snapshot;
use super::stash::Stash;
use crate::layout::LayoutBuffers;
use crate::machine::watches::Watches;
use crate::state::Chains;
use crate::term::Term;

/// The buffers of a module. Nothing in them matters from one call to the next, and each pooled one is empty.
#[derive(Default)]
pub(crate) struct Scratch {
    pools: Pools,
    layout: Option<Box<LayoutBuffers>>,
    printed_variables: HashMap<Term, i32>,
    pub watches: Watches,
    pub history: HistoryIndex,
}

impl Scratch {
    /// An empty buffer, to be given back.
    #[inline]
    pub fn take<B: Pooled>(&mut self) -> B {
        B::pool(&mut self.pools).pop().unwrap_or_default()
    }

    #[inline]
    pub fn give_back<B: Pooled>(&mut self, mut buffer: B) {
        buffer.reset();
        B::pool(&mut self.pools).push(buffer);
    }

    #[inline]
    pub fn take_layout_buffers(&mut self) -> Box<LayoutBuffers> {
        self.layout.take().unwrap_or_default()
    }

    #[inline]
    pub fn give_back_layout_buffers(&mut self, buffers: Box<LayoutBuffers>) {
        self.layout = Some(buffers);
    }

    /// Numbers the variables that a call prints, from 1, in the order that it first prints them.
    pub fn number_of_variable(&mut self, variable: Term) -> i32 {
        let next = self.printed_variables.len() as i32 + 1;
        *self.printed_variables.entry(variable).or_insert(next)
    }

    #[inline]
    pub fn begin_call(&mut self) {
        self.printed_variables.clear();
        self.watches.clear();
        self.history.clear();
    }

    /// Puts other numbers in place of those given so far, and returns those.
    pub fn replace_printed_variables(&mut self, numbers: HashMap<Term, i32>) -> HashMap<Term, i32> {
        std::mem::replace(&mut self.printed_variables, numbers)
    }
}

/// A type of buffer that has a pool.
pub(crate) trait Pooled: Default {
    fn pool(pools: &mut Pools) -> &mut Vec<Self>;
    fn reset(&mut self);
    /// The bytes that it has added to the count of memory as it was filled.
    fn counted_bytes(&self) -> usize;
}

macro_rules! pools {
    ($($field:ident: $type:ty $(=> $held:ident)?,)*) => {
        #[derive(Default)]
        pub(crate) struct Pools {
            $($field: Vec<$type>,)*
        }

        $(impl Pooled for $type {
            #[inline]
            fn pool(pools: &mut Pools) -> &mut Vec<Self> {
                &mut pools.$field
            }

            #[inline]
            fn reset(&mut self) {
                self.clear();
            }

            #[inline]
            fn counted_bytes(&self) -> usize {
                0 $(+ self.$held())?
            }
        })*
    };
}

pools! {
    strings: String,
    terms: Vec<Term>,
    numbers: Vec<u32>,
    stashes: Stash => held_bytes,
    snapshots: Box<Snapshot> => held_bytes,
    chains: Chains,
    distincts: Distinct => held_bytes,
    frontiers: Frontier,
    eldest: Eldest,
}
