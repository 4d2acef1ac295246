//! What carries over from one call to the next.

mod chains;
mod collect;
mod fact_keys;
mod fact_search;
mod facts;
#[cfg(feature = "botl")]
mod kept_facts;
#[cfg_attr(not(feature = "botl"), allow(dead_code))]
pub(crate) mod objects;
mod random;
mod ranking;
mod store;

pub(crate) use chains::Chains;
pub(crate) use collect::Collector;
pub(crate) use facts::{Entry, Facts, Truth};
#[cfg(feature = "botl")]
pub(crate) use kept_facts::same_kept;
pub(crate) use random::Random;
pub use store::State;
