//! Turns the tokens of a finished call into a string.

mod agreement;
mod case;
mod chars;
mod classic;
mod edges;
mod groups;
mod items;
mod markup;
mod natural;
mod passes;
mod pen;
mod phrase;
mod runs;
mod sheet;
#[cfg(test)]
mod tests;
mod token;

pub use chars::{is_fixed_space, is_opener, is_punctuation, is_symbol, is_unspaced};
pub(crate) use groups::{Gap, Groups};
pub(crate) use items::{Item, Items};
pub(crate) use markup::{flag_split_markup, space_out};
pub use natural::starts_by_closing;
pub(crate) use natural::words_of;
pub(crate) use passes::{LayoutBuffers, lay_out};
pub use phrase::Phrase;
pub(crate) use runs::{Joined, Runs};
pub use token::{Marker, Style};

pub(crate) use crate::formatting::{Formatting, Layout};
