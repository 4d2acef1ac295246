//! The person and number that verbs agree with.

use super::Marker;

#[derive(Clone, Copy)]
pub(super) struct Agreement {
    /// The latest of the person markers.
    pub person: Marker,
    pub is_plural: bool,
    /// Whether the host wants verbs to be inflected at all.
    pub is_wanted: bool,
}

impl Agreement {
    #[inline]
    pub fn is_singular(self, person: Marker) -> bool {
        self.person == person && !self.is_plural
    }

    /// Whether `[s]` and `[es]` change their verb.
    #[inline]
    pub fn inflects(self) -> bool {
        self.is_wanted && self.is_singular(Marker::ThirdPerson)
    }
}

/// Whether a text is sure to end in a verb that has no spelling rule of its own.
#[inline]
pub(super) fn is_regular_verb(text: &[u8]) -> bool {
    match text {
        [.., b'a', b'v', b'e'] | [.., b's' | b'x' | b'z' | b'h' | b'o' | b'y'] => false,
        [.., b'a'..=b'z', b'a'..=b'z', b'a'..=b'z'] => true,
        _ => false,
    }
}
