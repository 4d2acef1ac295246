//! The `Write` and `NewLine` families.

use crate::layout::Marker;
use crate::machine::{Flow, Machine, Spelling};
use crate::operations::{notate, say_or_read, string_from, write_value};
use crate::term::Term;

pub(super) const PROSE: Spelling = Spelling { underscores_as_spaces: true, capital: false };

/// `[Write x]`
pub fn write(m: &mut Machine<'_>, x: Term) -> Flow {
    write_value(m, x, PROSE)
}

/// `[WriteVerbatim x]`
pub fn write_verbatim(m: &mut Machine<'_>, x: Term) -> Flow {
    write_value(m, x, Spelling::default())
}

/// `[WriteCapitalized x]`
pub fn write_capitalized(m: &mut Machine<'_>, x: Term) -> Flow {
    write_value(m, x, Spelling { capital: true, ..PROSE })
}

/// `[WriteConcatenated x y]`
pub fn write_concatenated(m: &mut Machine<'_>, x: Term, y: Term) -> Flow {
    let joined = string_from(m, |m, text| [x, y].into_iter().try_for_each(|part| notate_unless_null(m, part, text)))?;
    write_value(m, joined, PROSE)
}

pub(super) fn notate_unless_null(m: &mut Machine<'_>, x: Term, out: &mut String) -> Flow {
    if m.resolve(x) == Term::NULL { Ok(()) } else { notate(m, x, out) }
}

/// `[NewLine]`
pub fn new_line(m: &mut Machine<'_>) -> Flow {
    say_or_read(m, Term::marker(Marker::NewLine))
}

/// `[Paragraph]`
pub fn paragraph(m: &mut Machine<'_>) -> Flow {
    say_or_read(m, Term::marker(Marker::Paragraph))
}

/// `[FreshLine]`
pub fn fresh_line(m: &mut Machine<'_>) -> Flow {
    say_or_read(m, Term::marker(Marker::FreshLine))
}

/// `[ForceSpace]`
pub fn force_space(m: &mut Machine<'_>) -> Flow {
    say_or_read(m, Term::marker(Marker::ForceSpace))
}
