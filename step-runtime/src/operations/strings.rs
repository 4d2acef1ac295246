//! Makes and reads the strings that a program does not spell out.

use super::buffers::with_buffer;
use super::building::compound_from_stack;
use super::limits::{charge_work, require_room};
use crate::machine::{Flow, Machine, Stop};
use crate::term::{CELL_BYTES, Tag, Term, string_cells};

/// The string with these characters.
pub(crate) fn new_string(m: &mut Machine<'_>, text: &str) -> Result<Term, Stop> {
    if text.len() > 1024 {
        charge_work(m, text.len() / 8)?;
        require_room(m, text.len() * 2)?;
    }
    if let Some(symbol) = m.program.symbol(text) {
        return Ok(symbol);
    }
    let base = m.stack.height();
    m.stack.extend(string_cells(text));
    compound_from_stack(m, Tag::String, base)
}

/// The BotL string with these characters.
pub(crate) fn new_quoted(m: &mut Machine<'_>, text: &str) -> Result<Term, Stop> {
    let string = new_string(m, text)?;
    Ok(if string.is(Tag::Symbol) { string.quoted() } else { m.heap.build(Tag::Quoted, &[string]) })
}

/// One of the game's opaque values.
pub(crate) fn new_handle(m: &mut Machine<'_>, kind: &str, bits: u64) -> Result<Term, Stop> {
    let kind = new_string(m, kind)?;
    Ok(m.heap.build(Tag::Handle, &[kind, Term::bits(bits >> 32), Term::bits(bits & 0xffff_ffff)]))
}

/// The string that `write` puts into an empty buffer.
pub(crate) fn string_from(
    m: &mut Machine<'_>,
    write: impl FnOnce(&mut Machine<'_>, &mut String) -> Flow,
) -> Result<Term, Stop> {
    with_buffer(m, |m, text: &mut String| {
        write(m, text)?;
        new_string(m, text)
    })
}

/// Appends the characters of a resolved string.
pub(crate) fn push_characters(m: &Machine<'_>, string: Term, out: &mut String) {
    m.program.push_characters(&m.heap, string, out);
}

/// At least the length in bytes of a resolved string.
pub(super) fn length_bound(m: &Machine<'_>, string: Term) -> usize {
    if string.is(Tag::Symbol) { m.program.spelling(string).len() } else { string.size() * CELL_BYTES }
}
