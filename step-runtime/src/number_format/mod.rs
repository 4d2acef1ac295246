//! Numbers as text: their plain notation, and the templates and styles of the `Format` built-in.

mod notation;
mod styles;
mod template;
#[cfg(test)]
mod tests;

pub use notation::write_float;
pub(crate) use notation::{digits_of, write_int, write_rounded_float};
pub(crate) use styles::{Number, write_styled};
pub(crate) use template::{Segment, segments};
