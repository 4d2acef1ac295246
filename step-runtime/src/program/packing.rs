//! The lists of a program as static data in generated code.
//!
//! Short lists are written as Rust arrays, for people to read. Long ones are packed into one string literal, which
//! costs rustc next to nothing.

use super::call_rules::{Commit, Exhaustion};
use super::data::Slot;
use super::table::Table;
use super::task::{Task, Traits};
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

impl Pack<'_> for Option<u32> {
    fn pack(self, out: &mut String) {
        self.map_or(0, |number| u64::from(number) + 1).pack(out);
    }

    fn unpack(text: &mut &str) -> Option<Self> {
        u64::unpack(text).map(|number| number.checked_sub(1).map(|number| number as u32))
    }
}

impl Pack<'_> for Task {
    fn pack(self, out: &mut String) {
        self.name.pack(out);
        let numbers = [self.arity.into(), self.traits.0.into(), self.commit as u32, self.exhaustion as u32];
        numbers.into_iter().for_each(|number: u32| number.pack(out));
        [self.facts, self.inner, self.slot, self.table, self.first].into_iter().for_each(|number| number.pack(out));
    }

    fn unpack(text: &mut &str) -> Option<Self> {
        Some(Self {
            name: Term::unpack(text)?,
            arity: u32::unpack(text)? as u8,
            traits: Traits(u32::unpack(text)? as u16),
            commit: *Commit::ALL.get(u32::unpack(text)? as usize)?,
            exhaustion: *Exhaustion::ALL.get(u32::unpack(text)? as usize)?,
            facts: Pack::unpack(text)?,
            inner: Pack::unpack(text)?,
            slot: Pack::unpack(text)?,
            table: Pack::unpack(text)?,
            first: Pack::unpack(text)?,
        })
    }
}

impl Pack<'_> for Slot {
    fn pack(self, out: &mut String) {
        (self.name, self.initial, u32::from(self.is_counter)).pack(out);
    }

    fn unpack(text: &mut &str) -> Option<Self> {
        <(Term, Term, u32)>::unpack(text).map(|(name, initial, kind)| Self { name, initial, is_counter: kind != 0 })
    }
}

fn pack_all<'t, T: Pack<'t>>(items: &[T], out: &mut String) {
    (items.len() as u64).pack(out);
    items.iter().for_each(|item| item.pack(out));
}

fn unpack_all<'t, T: Pack<'t>>(text: &mut &'t str) -> Option<Vec<T>> {
    (0..u64::unpack(text)?).map(|_| T::unpack(text)).collect()
}

impl Table {
    /// Appends the table to a packed list. If it `is_listed`, its cells are left to be written out.
    pub fn pack(&self, is_listed: bool, out: &mut String) {
        (self.task, self.arity as u32, u32::from(is_listed)).pack(out);
        pack_all(if is_listed { &[] } else { &self.cells }, out);
        (u32::from(self.random), u32::from(self.indexed), self.history).pack(out);
        self.call_count.pack(out);
        pack_all(&self.weights, out);
        pack_all(&self.code_sites, out);
        pack_all(&self.row_sites, out);
    }

    /// Takes the next table off a packed list, and its cells off `listed` if they are there.
    pub(crate) fn unpack(text: &mut &str, listed: &mut &[&[Term]]) -> Option<Self> {
        let ((task, arity, is_listed), packed) = (<(u32, u32, u32)>::unpack(text)?, unpack_all(text)?);
        let cells = if is_listed != 0 { listed.split_off_first()?.to_vec() } else { packed };
        let mut table = Self::new(task, arity as usize, cells);
        let (random, indexed, history) = <(u32, u32, Option<u32>)>::unpack(text)?;
        (table.random, table.indexed, table.history) = (random != 0, indexed != 0, history);
        table.call_count = Pack::unpack(text)?;
        (table.weights, table.code_sites, table.row_sites) = (unpack_all(text)?, unpack_all(text)?, unpack_all(text)?);
        Some(table)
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
