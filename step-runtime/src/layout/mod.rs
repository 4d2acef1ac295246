//! Turns the tokens of a finished call into a string.

mod case;
mod chars;
mod classic;
mod edges;
mod natural;
mod passes;
mod pen;
mod phrase;
mod plain_words;
#[cfg(test)]
mod tests;
mod token;

pub use chars::{is_punctuation, is_symbol};
pub(crate) use natural::starts_by_closing;
pub(crate) use passes::{Item, Items, LayoutBuffers, lay_out};
pub use phrase::Phrase;
pub(crate) use plain_words::PlainWords;
pub use token::{Marker, Style};

pub(crate) use crate::formatting::{Formatting, Layout};
