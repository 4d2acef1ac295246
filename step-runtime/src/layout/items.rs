//! The output of a call, as the layout reads it.

use super::{Joined, Marker, Phrase, Runs, Style};

/// One entry of a call's output.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Item<'a> {
    Phrase(&'a Phrase),
    /// One token, which may be empty or hold spaces.
    Word(&'a str, Style),
    Marker(Marker),
}

/// The output of a finished call.
pub(crate) trait Items {
    fn len(&self) -> usize;

    /// The texts of the entries that may be written whole.
    fn runs(&self) -> Option<&Runs> {
        None
    }

    /// The entries from `start` on, for as long as they are markers or are among the runs.
    #[inline]
    fn joined(&self, _start: usize) -> impl Iterator<Item = Joined<'_>> {
        std::iter::empty()
    }

    /// The entry at `index`, if it is a plain number with no sign.
    #[inline]
    fn number(&self, _index: usize) -> Option<u32> {
        None
    }

    /// The entry at `index`, if it is a marker.
    #[inline]
    fn marker(&self, index: usize) -> Option<Marker> {
        if let Item::Marker(marker) = self.get(index, &mut String::new()) { Some(marker) } else { None }
    }

    /// The entry at `index`, which may be asked for again. Text that is stored nowhere can replace that of `spill`.
    fn get<'a>(&'a self, index: usize, spill: &'a mut String) -> Item<'a>;
}
