//! Asks what a term is: ground, a tuple, a task of two arguments.

use super::building::flatten;
use super::limits::charge_work;
use super::recursion::{count_step, descend};
use crate::machine::{Machine, Stop};
use crate::program::Traits;
use crate::term::{Digest, Tag, Term};

/// Whether a term holds no unbound variable. A lambda's variables are its own, and do not count.
#[inline]
pub(crate) fn is_ground(m: &mut Machine<'_>, term: Term) -> Result<bool, Stop> {
    let term = m.resolve(term);
    if term.is_open() { open_is_ground(m, term, true) } else { Ok(true) }
}

/// With `thorough` off, structures and open bar lists pass unseen, as `Not` wants.
pub(super) fn open_is_ground(m: &mut Machine<'_>, mut term: Term, thorough: bool) -> Result<bool, Stop> {
    let is_ground = |m: &mut Machine<'_>, part: Term| {
        let part = m.resolve(part);
        if part.is_open() { descend(m, |m| open_is_ground(m, part, thorough)) } else { Ok(true) }
    };
    if !thorough && term.is_compound() && !is_tuple(m, term)? {
        return Ok(true);
    }
    let mut steps = 0;
    while term.is_open() && (term.is(Tag::Cons) || term.is(Tag::List)) {
        let [head, tail] = m.heap.fields(term);
        if !is_ground(m, head)? {
            return Ok(false);
        }
        term = m.resolve(tail);
        count_step(m, &mut steps)?;
    }
    match term.tag() {
        Tag::Variable => return Ok(false),
        Tag::Structure => {
            let mut link = m.heap.cell(term, 0);
            while let Some([_, value, next]) = m.heap.feature(link) {
                if !is_ground(m, value)? {
                    return Ok(false);
                }
                charge_work(m, 1)?;
                link = next;
            }
        }
        tag if tag != Tag::Lambda && term.is_open() => {
            charge_work(m, term.size())?;
            for offset in 0..term.size() {
                if !is_ground(m, m.heap.cell(term, offset))? {
                    return Ok(false);
                }
            }
        }
        _ => {}
    }
    Ok(true)
}

pub(super) fn all_ground(m: &mut Machine<'_>, terms: &[Term]) -> Result<bool, Stop> {
    for &term in terms {
        if !is_ground(m, term)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The hash of some terms, charged for.
#[inline]
pub(crate) fn digest(m: &mut Machine<'_>, terms: &[Term]) -> Result<Digest, Stop> {
    let digest = m.heap.digest(terms);
    charge_work(m, (digest.parts + digest.features) / 8).map(|()| digest)
}

/// Whether a term is a tuple, text or finished bar list. It stops at a link that is known to be finished.
pub(crate) fn is_tuple(m: &mut Machine<'_>, term: Term) -> Result<bool, Stop> {
    let (mut rest, mut steps) = (m.resolve(term), 0);
    while rest.is(Tag::Cons) && !rest.is_finished() {
        rest = m.resolve(m.heap.cell(rest, 1));
        count_step(m, &mut steps)?;
    }
    Ok(matches!(rest.tag(), Tag::Tuple | Tag::Text | Tag::Cons) || steps > 0 && rest.is(Tag::List))
}

/// How many leading elements a resolved term has, and what follows them.
pub(crate) fn chain_length(m: &mut Machine<'_>, mut term: Term) -> Result<(usize, Term), Stop> {
    let mut length = 0;
    while term.is(Tag::Cons) || term.is(Tag::List) {
        term = m.resolve(m.heap.cell(term, 1));
        count_step(m, &mut length)?;
    }
    Ok(match term.tag() {
        Tag::Tuple => (length + term.size(), Term::NIL),
        Tag::Text => (length + term.tokens().size(), Term::NIL),
        _ => (length, term),
    })
}

/// A tuple, text or finished bar list as one run of cells.
pub(super) fn flat_tuple(m: &mut Machine<'_>, term: Term) -> Result<Option<Term>, Stop> {
    let term = m.resolve(term);
    Ok(match term.tag() {
        Tag::Tuple => Some(term),
        Tag::Text => Some(term.tokens()),
        Tag::Cons if is_tuple(m, term)? => Some(flatten(m, term)?),
        _ => None,
    })
}

/// Whether a value is a task or lambda of two arguments.
pub fn is_binary(m: &Machine<'_>, term: Term) -> bool {
    let term = m.resolve(term);
    match term.tag() {
        Tag::Task => m.program.tasks[term.index()].traits.has(Traits::BINARY),
        Tag::Lambda => m.heap.cell(term, 1).size() == 2,
        _ => false,
    }
}
