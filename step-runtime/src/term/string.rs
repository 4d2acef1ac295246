//! How strings made at run time lie in the arena.

use super::{Heap, Term};

/// The bytes that one cell holds. It holds whole characters, padded with a byte that UTF-8 never uses.
pub(crate) const CELL_BYTES: usize = 7;
const PADDING: u8 = 0xff;

pub(crate) fn string_cells(mut text: &str) -> impl Iterator<Item = Term> {
    std::iter::from_fn(move || {
        let (head, rest) = (1..=CELL_BYTES).rev().find_map(|length| text.split_at_checked(length))?;
        text = rest;
        let mut bytes = [PADDING; 8];
        bytes[..head.len()].copy_from_slice(head.as_bytes());
        Some(Term::bits(u64::from_le_bytes(bytes)))
    })
}

impl Heap {
    pub fn push_characters(&self, string: Term, out: &mut String) {
        for cell in self.cells(string) {
            let bytes = cell.as_bits().to_le_bytes();
            out.extend(bytes[..CELL_BYTES].utf8_chunks().next().map(|chunk| chunk.valid()));
        }
    }
}
