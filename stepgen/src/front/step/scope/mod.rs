//! What each name in a program means, worked out from all of its items before any body is looked at.

mod annotations;
mod declare;
mod meanings;
mod signature;

pub(crate) use annotations::is_known_annotation;
pub(crate) use declare::declare;
pub(crate) use meanings::{Meaning, Scope, Task};
