//! The runtime for Step programs compiled by stepgen.

mod layout;

pub use layout::Layout;

#[doc(hidden)]
pub mod internal {
    pub use crate::layout::{Marker, Style};
}
