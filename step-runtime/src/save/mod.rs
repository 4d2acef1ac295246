//! State as data that outlives the program it came from.

mod botl;
mod counters;
mod damage;
mod decode;
mod document;
mod encode;
#[cfg(feature = "serde")]
mod envelope;
mod exclusion;
mod facts;
mod format;
mod globals;
mod names;
mod opened;
mod report;
mod restore;
mod survey;

pub use document::Save;
pub use report::{Dropped, LoadReport};
