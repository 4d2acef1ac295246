//! The lists of a program as static data in generated code.
//!
//! Short lists are written as Rust arrays, for people to read. Long ones are packed into one string literal, which
//! costs rustc next to nothing.

use super::table::Table;
use super::task::Task;
use crate::term::Term;

/// Numbers are packed five bits to a letter, low bits first. The last letter of each comes from the second range.
const MORE: u8 = b'<';
const LAST: u8 = b']';

/// A static list in either form.
#[derive(Clone, Copy, Debug)]
pub enum List<T: 'static> {
    /// Written out.
    Of(&'static [T]),
    /// Written by [`Pack::pack`].
    Packed(&'static str),
}

impl<T: Pack<'static>> List<T> {
    /// The empty list.
    pub const NONE: Self = Self::Of(&[]);

    pub(crate) fn to_vec(self) -> Vec<T> {
        match self {
            Self::Of(items) => items.to_vec(),
            Self::Packed(mut text) => std::iter::from_fn(|| T::unpack(&mut text)).collect(),
        }
    }
}

/// What a [`List`] can hold.
pub trait Pack<'t>: Copy {
    /// Appends the item to a packed list.
    fn pack(self, out: &mut String);
    /// Takes the next item off a packed list.
    fn unpack(text: &mut &'t str) -> Option<Self>;
}

impl Pack<'_> for u64 {
    fn pack(mut self, out: &mut String) {
        while self >= 32 {
            out.push(char::from(MORE + (self % 32) as u8));
            self /= 32;
        }
        out.push(char::from(LAST + self as u8));
    }

    fn unpack(text: &mut &str) -> Option<Self> {
        let last = text.bytes().position(|letter| letter >= LAST)?;
        let (letters, rest) = text.split_at(last + 1);
        *text = rest;
        let digit = |letter: u8| u64::from(letter - if letter >= LAST { LAST } else { MORE });
        Some(letters.bytes().rev().fold(0, |value, letter| value * 32 + digit(letter)))
    }
}

impl Pack<'_> for u32 {
    fn pack(self, out: &mut String) {
        u64::from(self).pack(out);
    }

    fn unpack(text: &mut &str) -> Option<Self> {
        u64::unpack(text).map(|value| value as u32)
    }
}

impl Pack<'_> for f32 {
    fn pack(self, out: &mut String) {
        self.to_bits().pack(out);
    }

    fn unpack(text: &mut &str) -> Option<Self> {
        u32::unpack(text).map(f32::from_bits)
    }
}

/// The two halves are packed apart, since each is usually small.
impl Pack<'_> for Term {
    fn pack(self, out: &mut String) {
        (self.word() as u32).pack(out);
        (self.word() >> 32).pack(out);
    }

    fn unpack(text: &mut &str) -> Option<Self> {
        Some(Self::from_word(u64::unpack(text)? | u64::unpack(text)? << 32))
    }
}

impl<'t> Pack<'t> for &'t str {
    fn pack(self, out: &mut String) {
        (self.len() as u64).pack(out);
        out.push_str(self);
    }

    fn unpack(text: &mut &'t str) -> Option<Self> {
        let length = u64::unpack(text)? as usize;
        let (item, rest) = text.split_at_checked(length)?;
        *text = rest;
        Some(item)
    }
}

impl<'t, A: Pack<'t>, B: Pack<'t>, C: Pack<'t>> Pack<'t> for (A, B, C) {
    fn pack(self, out: &mut String) {
        self.0.pack(out);
        self.1.pack(out);
        self.2.pack(out);
    }

    fn unpack(text: &mut &'t str) -> Option<Self> {
        Some((A::unpack(text)?, B::unpack(text)?, C::unpack(text)?))
    }
}

/// A [`Table`] as static data. The fields are the same.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct TableImage {
    pub task: u32,
    pub cells: List<Term>,
    pub random: bool,
    pub weights: List<f32>,
    pub code_sites: List<u32>,
    pub row_sites: List<u32>,
    pub history: bool,
    pub indexed: bool,
}

impl TableImage {
    /// An ordered table of facts and text, with no rows.
    pub const PLAIN: Self = Self {
        task: 0,
        cells: List::NONE,
        random: false,
        weights: List::NONE,
        code_sites: List::NONE,
        row_sites: List::NONE,
        history: false,
        indexed: true,
    };

    pub(crate) fn load(&self, tasks: &[Task]) -> Table {
        let mut table = Table::new(self.task, tasks[self.task as usize].arity.into(), self.cells.to_vec());
        table.random = self.random;
        table.weights = self.weights.to_vec();
        table.code_sites = self.code_sites.to_vec();
        table.row_sites = self.row_sites.to_vec();
        table.history = self.history;
        table.indexed = self.indexed;
        table
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packed_lists_read_back() {
        let items = [("", "é \"]", 0), ("long", "", u64::MAX), ("x", "y", 32)];
        let mut text = String::new();
        items.iter().for_each(|item| item.pack(&mut text));
        assert_eq!(List::<(&str, &str, u64)>::Packed(text.leak()).to_vec(), items);

        let terms = [Term::int(-1), Term::BLANK, Term::float(2.5), Term::symbol(0)];
        let mut text = String::new();
        terms.iter().for_each(|term| term.pack(&mut text));
        assert_eq!(List::<Term>::Packed(text.leak()).to_vec(), terms);
    }
}
