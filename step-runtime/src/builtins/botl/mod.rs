//! The built-ins of BotL. It shares the rest with Step: unification, comparison, arithmetic and negation.

mod aggregates;
mod collections;
mod keeping;
mod printing;
mod tables;
mod values;

pub use aggregates::*;
pub use collections::*;
pub(crate) use keeping::to_kept_form;
pub use printing::*;
pub use tables::*;
pub use values::*;
