//! Turns the tokens of a finished call into a string.

mod case;
mod chars;
mod classic;
mod edges;
mod formatting;
mod natural;
mod passes;
mod pen;
mod phrase;
mod plain_words;
#[cfg(test)]
mod tests;
mod token;

pub use chars::{is_punctuation, is_symbol};
pub use formatting::Formatting;
pub(crate) use natural::starts_by_closing;
pub(crate) use passes::{Item, Items, Scratch, lay_out};
pub use phrase::Phrase;
pub(crate) use plain_words::PlainWords;
pub use token::{Marker, Style};

/// The rules by which tokens become a string. A program is built for one of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Spacing as the author typed it, with English articles and spelling.
    #[default]
    Natural,
    /// Byte for byte what the C# interpreter prints.
    Classic,
}
