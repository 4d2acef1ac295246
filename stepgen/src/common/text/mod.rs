//! Source text, places in it, and the way back from those to the bytes that the author saved.

mod normalize;
mod offset_map;
mod sources;
mod span;

pub(crate) use normalize::{END_OF_FILE_MARK, normalize};
pub(crate) use offset_map::OffsetMap;
pub(crate) use sources::Sources;
pub(crate) use span::{FileId, Span};
