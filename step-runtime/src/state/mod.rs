//! What carries over from one call to the next.

mod chains;
mod collect;
mod facts;
#[cfg_attr(not(feature = "botl"), allow(dead_code))]
pub(crate) mod objects;
mod random;
mod store;

pub(crate) use chains::Chains;
pub(crate) use collect::Collector;
#[cfg(feature = "botl")]
pub(crate) use facts::same_kept;
pub(crate) use facts::{Entry, Facts, Truth};
pub(crate) use random::Random;
pub use store::State;
