//! State as data that outlives the program it came from.

mod botl;
#[cfg(feature = "serde")]
mod checksum;
mod counters;
mod damage;
mod decode;
mod document;
mod editing;
mod encode;
#[cfg(feature = "serde")]
mod envelope;
mod exclusion;
mod expectations;
mod facts;
mod format;
mod globals;
mod names;
mod opened;
mod renaming;
mod report;
mod restore;
mod set_aside;
mod survey;
mod tidying;
mod values;

pub use document::Save;
pub use report::{Dropped, LoadReport};
pub(crate) use restore::Restored;
pub(crate) use set_aside::SetAside;
