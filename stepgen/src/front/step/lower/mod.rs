//! From Step's syntax tree to the IR.
//!
//! Lowering is lenient: a call that is sure to go wrong becomes code that raises the error. `checks` reports those.

mod body;
mod calls;
mod context;
mod fingerprint;
mod method;
mod printing;
mod program;
mod reflection;
mod spacing;
mod statements;
mod terms;
mod text;
mod wrappers;

pub(crate) use program::lower;
