//! Runs the passes, for the build script, the macros, the command and hot reload.

pub(crate) mod build_script;
pub(crate) mod builder;
pub(crate) mod compile;
pub(crate) mod disk;
pub(crate) mod inspect;
pub(crate) mod languages;
#[cfg(feature = "live")]
pub mod live;
#[cfg(feature = "_own-source")]
pub mod own_source;
