//! Turns the tokens of a finished call into a string.

mod token;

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
