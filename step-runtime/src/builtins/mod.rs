//! The built-in tasks, each a plain function that generated code calls. The compiler holds their names.
//!
//! A higher-order built-in has two forms. The one in [`goals`] takes closures, for goals written out in the source.
//! The one here takes terms, and wraps them in closures for the first.

#[cfg(feature = "botl")]
pub mod botl;
mod control;
mod debugging;
mod features;
mod gather;
pub mod goals;
mod history;
mod kinds;
mod lists;
mod loops;
mod metatasks;
mod printing;
mod random;
mod reflection;
mod strings;
mod template;
mod tree_search;
mod words;

pub use crate::operations::{el_delete, el_dump, el_query, el_store, soft_space};
pub use control::*;
pub use debugging::*;
pub use features::*;
pub use history::*;
pub use kinds::*;
pub use lists::*;
pub use metatasks::*;
pub use printing::*;
pub use random::*;
pub use reflection::*;
pub use strings::*;
pub use tree_search::*;
pub use words::*;
