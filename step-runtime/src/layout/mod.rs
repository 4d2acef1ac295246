//! Turns the tokens of a finished call into a string.

mod agreement;
mod case;
mod chars;
mod classic;
mod edges;
mod items;
mod natural;
mod passes;
mod pen;
mod phrase;
mod runs;
mod sheet;
#[cfg(test)]
mod tests;
mod token;

pub use chars::{is_punctuation, is_symbol};
pub(crate) use items::{Item, Items};
pub(crate) use natural::starts_by_closing;
pub(crate) use passes::{LayoutBuffers, lay_out};
pub use phrase::Phrase;
pub(crate) use runs::{Joined, Runs};
pub use token::{Marker, Style};

pub(crate) use crate::formatting::{Formatting, Layout};
