//! Takes back output that has been printed, in a way that backtracking undoes.

use super::limits::charge_work;
use super::tokens::each_token;
use crate::error::ErrorKind;
use crate::layout::Marker;
use crate::machine::{Change, Flow, Machine, Piece, Stop};
use crate::term::Term;

/// Takes back the output from `index` on, until backtracking.
pub(crate) fn retract_output_from(m: &mut Machine<'_>, index: usize) -> Flow {
    charge_work(m, m.output.len().saturating_sub(index))?;
    while m.output.len() > index {
        if let Some(piece) = m.output.pop() {
            m.trail.record_change(Change::Retracted { index: m.output.len() as u32, piece });
        }
    }
    Ok(())
}

/// Takes back the last token, for a `[suffix]` task.
pub(super) fn take_last_token(m: &mut Machine<'_>) -> Result<Term, Stop> {
    let Some((index, &piece)) = m.output.pieces().iter().enumerate().rfind(|(_, piece)| !piece.is_spacing()) else {
        return Err(m.raise(ErrorKind::Other, "a [suffix] task was called before anything was printed"));
    };
    retract_output_from(m, index)?;
    each_token(m, piece, &mut |m, term, style| {
        m.output.push(Piece { style, ..Piece::of(term) });
        Ok(())
    })?;
    Ok(m.output.pop().map_or(Term::marker(Marker::ForceSpace), |piece| piece.term))
}
