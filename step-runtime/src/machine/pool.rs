//! Buffers that are borrowed and given back, so that a warmed-up call allocates nothing.

use super::{Distinct, Frontier};
use super::{Machine, Snapshot, Stash};
use crate::state::Chains;
use crate::term::Term;

pub(crate) trait Pooled: Default {
    fn pool(pools: &mut Pools) -> &mut Vec<Self>;
    fn reset(&mut self);
    /// The bytes that it has added to the count of memory as it was filled.
    fn counted(&self) -> usize;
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
            fn counted(&self) -> usize {
                0 $(+ self.$held())?
            }
        })*
    };
}

pools! {
    strings: String,
    terms: Vec<Term>,
    numbers: Vec<u32>,
    stashes: Stash => held,
    snapshots: Snapshot => held,
    chains: Chains,
    distincts: Distinct => held,
    frontiers: Frontier,
}

impl Machine<'_> {
    /// An empty buffer, to be given back with [`Self::give_back`].
    #[inline]
    pub(crate) fn borrow<B: Pooled>(&mut self) -> B {
        B::pool(&mut self.shop.pools).pop().unwrap_or_default()
    }

    #[inline]
    pub(crate) fn give_back<B: Pooled>(&mut self, mut buffer: B) {
        self.budget.held -= buffer.counted();
        buffer.reset();
        B::pool(&mut self.shop.pools).push(buffer);
    }

    /// Runs `work` with an empty buffer.
    #[inline]
    pub(crate) fn with_buffer<B: Pooled, T>(&mut self, work: impl FnOnce(&mut Self, &mut B) -> T) -> T {
        let mut buffer = self.borrow();
        let result = work(self, &mut buffer);
        self.give_back(buffer);
        result
    }

    /// Runs `work` with an empty list of terms.
    #[inline]
    pub fn with_terms<T>(&mut self, work: impl FnOnce(&mut Self, &mut Vec<Term>) -> T) -> T {
        self.with_buffer(work)
    }
}
