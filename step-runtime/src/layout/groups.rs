//! Follows the spacing markers of edition 2027, which say where an author typed no white space.
//!
//! A space is the default between the things of a body. Those that touch make a group. What prints nothing must not
//! join its neighbours to anything outside its group, so the markers say where a group opens and closes, unless its
//! first or last member is sure to print.

use super::Marker;

/// What comes before the next token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Gap {
    /// Whatever the tokens on either side call for.
    #[default]
    Usual,
    /// The same, even if the token was typed against something, which has printed nothing.
    Firm,
    /// The same, but nothing between two Chinese or Japanese characters.
    Soft,
    /// A space, even before punctuation.
    Typed,
    /// Nothing, if the token is in the present group.
    Tight,
    /// Nothing.
    Joined,
    /// Nothing, and the token is part of the markup before it.
    InMarkup,
}

/// The groups that are open.
#[derive(Clone, Copy, Default)]
pub(crate) struct Groups {
    /// How many of the innermost had printed nothing at the last marker.
    empty: usize,
    /// How much had been printed then.
    printed: usize,
}

impl Groups {
    /// The gap after a spacing marker. `printed` is any measure that grows with the text.
    pub fn obey(&mut self, marker: Marker, printed: usize, gap: Gap) -> Gap {
        if std::mem::replace(&mut self.printed, printed) != printed {
            self.empty = 0;
        }
        let is_empty = self.empty > 0;
        match marker {
            Marker::OpenGroup => self.empty += 1,
            Marker::CloseGroup if is_empty => self.empty -= 1,
            _ => {}
        }
        match (marker, gap, is_empty) {
            (_, Gap::Joined | Gap::InMarkup, _) => gap,
            (Marker::Touch, _, false) => Gap::Tight,
            (Marker::Touch, Gap::Usual, true) | (Marker::CloseGroup, Gap::Tight, false) => Gap::Firm,
            (Marker::CloseGroup, Gap::Soft, false) => Gap::Usual,
            (Marker::Space, _, false) => Gap::Typed,
            (Marker::SoftSpace, Gap::Usual, false) => Gap::Soft,
            _ => gap,
        }
    }
}
