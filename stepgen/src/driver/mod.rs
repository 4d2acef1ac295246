//! Runs the passes, for the build script, the macros, the command and hot reload. `passes` lists them.

pub(crate) mod analysis;
#[cfg(feature = "codegen")]
pub(crate) mod build_script;
pub(crate) mod builder;
pub(crate) mod calls;
pub(crate) mod checked;
pub(crate) mod compilation;
pub(crate) mod disk;
#[cfg(feature = "codegen")]
mod emit;
mod following;
pub(crate) mod inspect;
mod languages;
#[cfg(feature = "live")]
pub mod live;
pub(crate) mod message;
#[cfg(feature = "_own-source")]
pub mod own_source;
mod passes;
pub(crate) mod remedies;
mod starting;
