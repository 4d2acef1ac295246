//! Copies terms, with their bindings filled in.

use super::arguments::require_ground;
use super::backtracking::{bind, undo};
use super::buffers::with_terms;
use super::building::{compound_from_stack, new_structure, new_variable};
use super::limits::charge_work;
use super::recursion::{count_step, cyclic_value, descend};
use crate::machine::{Flow, Machine, Mark, Stop};
use crate::term::{Tag, Term};

/// What a copy shares with its original. Each field is an arena address.
#[derive(Clone, Copy)]
pub(crate) struct Sharing {
    /// Settled compounds below this are shared.
    settled: usize,
    /// Open compounds below this are shared.
    open: usize,
    /// Unbound variables below this stay themselves.
    variables: usize,
}

impl Sharing {
    /// Every unbound variable is replaced by a new one.
    const FRESH: Self = Self { settled: usize::MAX, open: 0, variables: 0 };

    /// For a value that must outlive undoing to `mark`.
    pub fn value_at(mark: Mark) -> Self {
        Self { settled: mark.heap as usize, open: 0, variables: mark.heap as usize }
    }

    /// The same, when every binding made since `mark` will be made again.
    pub fn binding_at(mark: Mark) -> Self {
        Self { open: mark.heap as usize, ..Self::value_at(mark) }
    }
}

/// A copy with a new variable for each unbound one, and a new structure for each structure.
#[inline]
pub(crate) fn fresh_copy(m: &mut Machine<'_>, term: Term) -> Result<Term, Stop> {
    let term = m.resolve(term);
    if !term.is_open() {
        return Ok(term);
    }
    let mut copy = [term];
    copy_terms(m, &mut copy, Sharing::FRESH)?;
    Ok(copy[0])
}

/// A ground value in the form that state holds, which depends on no binding.
#[inline(always)]
pub(crate) fn stored_form(m: &mut Machine<'_>, term: Term) -> Result<Term, Stop> {
    let term = m.resolve(term);
    if !term.is_open() {
        return Ok(term);
    }
    stored_form_of_open(m, term)
}

fn stored_form_of_open(m: &mut Machine<'_>, term: Term) -> Result<Term, Stop> {
    require_ground(m, term)?;
    fresh_copy(m, term)
}

/// Replaces each term by its copy. The copies share new variables as the originals shared old ones.
pub(crate) fn copy_terms(m: &mut Machine<'_>, terms: &mut [Term], sharing: Sharing) -> Flow {
    // While the copy runs, a replaced variable is bound to its replacement.
    let start = m.mark();
    for term in terms {
        *term = copy_part(m, *term, sharing, start.heap as usize)?;
    }
    undo(m, Mark { heap: m.heap.len() as u32, ..start });
    Ok(())
}

fn copy_part(m: &mut Machine<'_>, term: Term, sharing: Sharing, start: usize) -> Result<Term, Stop> {
    let term = m.resolve(term);
    if term.is_variable() {
        if !(sharing.variables..start).contains(&term.index()) {
            return Ok(term);
        }
        let fresh = new_variable(m, term);
        bind(m, term, fresh);
        return Ok(fresh);
    }
    if !needs_copy(term, sharing) {
        return Ok(term);
    }
    // The arena grows as parts are copied, so a cycle is judged by its size at the start.
    if m.budget.nesting() > start {
        return Err(cyclic_value(m));
    }
    descend(m, |m| copy_compound(m, term, sharing, start))
}

fn needs_copy(term: Term, sharing: Sharing) -> bool {
    term.is_compound() && term.points_from(if term.is_open() { sharing.open } else { sharing.settled })
}

fn copy_compound(m: &mut Machine<'_>, term: Term, sharing: Sharing, start: usize) -> Result<Term, Stop> {
    let base = m.stack.height();
    let push_copy = |m: &mut Machine<'_>, part: Term| copy_part(m, part, sharing, start).map(|copy| m.stack.push(copy));
    let copy = match term.tag() {
        Tag::Cons | Tag::List => {
            let (mut rest, mut steps) = (term, 0);
            while steps == 0 || rest.is(Tag::Cons) && needs_copy(rest, sharing) {
                let [head, tail] = m.heap.fields(rest);
                push_copy(m, head)?;
                rest = m.resolve(tail);
                if steps > start {
                    return Err(cyclic_value(m));
                }
                count_step(m, &mut steps)?;
            }
            let tail = copy_part(m, rest, sharing, start)?;
            if tail == Term::NIL && term.is(Tag::Cons) {
                return compound_from_stack(m, Tag::Tuple, base);
            }
            let heads = m.stack.above(base).iter().rev();
            heads.fold(tail, |tail, &head| m.heap.build(Tag::Cons, &[head, tail])).retagged(term.tag())
        }
        Tag::Structure => {
            let mut link = m.heap.cell(term, 0);
            while let Some([name, value, next]) = m.heap.feature(link) {
                push_copy(m, name)?;
                push_copy(m, value)?;
                charge_work(m, 2)?;
                link = next;
            }
            with_terms(m, |m, features| {
                features.extend(m.stack.take_above(base));
                new_structure(m, features)
            })
        }
        tag => {
            for offset in 0..term.size() {
                push_copy(m, m.heap.cell(term, offset))?;
            }
            return compound_from_stack(m, tag, base);
        }
    };
    m.stack.truncate(base);
    Ok(copy)
}
