//! The front ends, which read source text.

#[cfg_attr(not(feature = "botl"), path = "botl/absent.rs")]
pub(crate) mod botl;
pub(crate) mod buildings;
pub(crate) mod step;
#[cfg_attr(not(feature = "steps"), path = "steps/absent.rs")]
pub(crate) mod steps;
