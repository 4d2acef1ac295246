//! Unification and equality.

use super::backtracking::{bind, bind_either, would_succeed};
use super::building::{new_structure, new_tuple};
use super::limits::charge_work;
use super::recursion::{count_step, descend};
use crate::machine::{FAIL, Flow, Machine, Stop, succeeds, test};
use crate::term::{Tag, Term};

/// Unifies two terms.
pub fn unify(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    unify_inline(m, a, b)
}

/// [`unify`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn unify_inline(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    let (a, b) = (m.heap.resolve(a), m.heap.resolve(b));
    if a == b {
        Ok(())
    } else if a.is_variable() || b.is_variable() {
        bind_either(m, a, b);
        Ok(())
    } else if b.is_key() || a.is_key() {
        FAIL
    } else {
        unify_compounds(m, a, b)
    }
}

/// [`unify`] with a key, for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn unify_key_inline(m: &mut Machine<'_>, term: Term, key: Term) -> Flow {
    let term = m.heap.resolve(term);
    if term != key {
        test(term.is_variable())?;
        bind(m, term, key);
    }
    Ok(())
}

/// [`unify`] with an unbound variable that the other term cannot refer to.
pub fn bind_fresh(m: &mut Machine<'_>, variable: Term, term: Term) {
    bind_fresh_inline(m, variable, term);
}

/// [`bind_fresh`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn bind_fresh_inline(m: &mut Machine<'_>, variable: Term, term: Term) {
    let term = m.heap.resolve(term);
    if term.is_variable() { bind_either(m, variable, term) } else { bind(m, variable, term) }
}

/// `[Different a b]`
pub fn different(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    different_inline(m, a, b)
}

/// [`different`], for hot code to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn different_inline(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    let (a, b) = (m.heap.resolve(a), m.heap.resolve(b));
    test(a != b && !a.is_variable() && !b.is_variable() && (a.is_key() || b.is_key() || !are_equal(m, a, b)?))
}

/// Whether two terms would unify without binding or adding anything.
#[inline]
pub(crate) fn are_equal(m: &mut Machine<'_>, a: Term, b: Term) -> Result<bool, Stop> {
    succeeds(match_parts::<false>(m, a, b))
}

/// Whether two terms would unify. Nothing stays bound.
pub(crate) fn are_unifiable(m: &mut Machine<'_>, a: Term, b: Term) -> Result<bool, Stop> {
    would_succeed(m, |m| unify(m, a, b))
}

/// Unifies two resolved terms that are neither keys nor variables.
#[inline(never)]
fn unify_compounds(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    // Short tuples are the common case, and need none of the guards of a walk.
    if !(a.is(Tag::Tuple) && b.is_tuple_of(a.size()) && a.size() <= 16) {
        return match_compounds::<true>(m, a, b);
    }
    // Most attempts in a search fail, and this finds that out before anything is bound.
    let clashes = |(&x, &y): (&Term, &Term)| {
        let (key, other) = if y.is_key() { (y, x) } else { (x, y) };
        key.is_key() && {
            let other = m.heap.resolve(other);
            other != key && !other.is_variable()
        }
    };
    test(!m.heap.cells(a).iter().zip(m.heap.cells(b)).any(clashes))?;
    unify_cells(m, a, b)
}

#[inline(never)]
fn unify_cells(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    // Handing over whatever needs a call, even to grow the trail, lets the arena's bounds stay in registers.
    for offset in 0..a.size() {
        let (x, y) = (m.resolve(m.heap.cell(a, offset)), m.resolve(m.heap.cell(b, offset)));
        if x == y {
            continue;
        }
        if !x.is_variable() && !y.is_variable() {
            test(!x.is_key() && !y.is_key())?;
            return unify_cells_from(m, offset, a, b);
        }
        if m.trail.is_full() {
            return unify_cells_from(m, offset, a, b);
        }
        bind_either(m, x, y);
    }
    Ok(())
}

#[inline(never)]
fn unify_cells_from(m: &mut Machine<'_>, first: usize, a: Term, b: Term) -> Flow {
    (first..a.size()).try_for_each(|offset| match_parts::<true>(m, m.heap.cell(a, offset), m.heap.cell(b, offset)))
}

#[inline(always)]
fn match_parts<const BIND: bool>(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    let (a, b) = (m.resolve(a), m.resolve(b));
    if a == b {
        Ok(())
    } else if a.is_variable() || b.is_variable() {
        test(BIND).map(|()| bind_either(m, a, b))
    } else if a.is_key() || b.is_key() {
        FAIL
    } else {
        match_compounds::<BIND>(m, a, b)
    }
}

#[inline(never)]
fn match_compounds<const BIND: bool>(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    use Tag::{Cons, Dictionary, Float, Frame, Handle, Lambda, List, Queue, Quoted, String, Structure, Text, Tuple};
    let plain = |term: Term| if term.is(Text) { term.tokens() } else { term };
    let (a, b) = (plain(a), plain(b));
    descend(m, |m| match (a.tag(), b.tag()) {
        (Tuple, Tuple) | (Handle, Handle) | (Quoted, Quoted) | (Frame, Frame) => {
            test(a.size() == b.size())?;
            charge_work(m, a.size())?;
            (0..a.size()).try_for_each(|offset| match_parts::<BIND>(m, m.heap.cell(a, offset), m.heap.cell(b, offset)))
        }
        (Cons, Cons | Tuple | List) | (Tuple | List, Cons) | (List, List) => match_chains::<BIND>(m, a, b),
        (String, String) => {
            charge_work(m, a.size() / 8)?;
            test(m.heap.cells(a) == m.heap.cells(b))
        }
        (Float, Float) => test(a.as_float() == b.as_float()),
        (Dictionary, Dictionary) | (Queue, Queue) | (Lambda, Lambda) => test(m.heap.cell(a, 0) == m.heap.cell(b, 0)),
        (Structure, Structure) => match_structures::<BIND>(m, a, b),
        _ => FAIL,
    })
}

/// Walks down the tails in a loop, since lists are long.
fn match_chains<const BIND: bool>(m: &mut Machine<'_>, mut a: Term, mut b: Term) -> Flow {
    let mut steps = 0;
    loop {
        let (Some([head_a, tail_a]), Some([head_b, tail_b])) = (m.heap.split(a), m.heap.split(b)) else {
            return FAIL;
        };
        match_parts::<BIND>(m, head_a, head_b)?;
        (a, b) = (m.resolve(tail_a), m.resolve(tail_b));
        if a == b || a.is_variable() || b.is_variable() || !(a.is(Tag::Cons) || b.is(Tag::Cons)) {
            return match_parts::<BIND>(m, a, b);
        }
        count_step(m, &mut steps)?;
    }
}

fn match_structures<const BIND: bool>(m: &mut Machine<'_>, a: Term, b: Term) -> Flow {
    for (from, to) in [(b, a), (a, b)] {
        let mut link = m.heap.cell(from, 0);
        while let Some([name, value, next]) = m.heap.feature(link) {
            match find_feature(m, to, name)? {
                Ok(other) if from == b => match_parts::<BIND>(m, other, value)?,
                Ok(_) => {}
                Err(end) if BIND => add_feature(m, end, name, value),
                Err(_) => return FAIL,
            }
            link = next;
        }
    }
    Ok(())
}

/// Unifies a term with `{name: value ...}`, given as different names and values in turn. It builds that only if it must.
pub fn unify_features(m: &mut Machine<'_>, term: Term, features: &[Term]) -> Flow {
    let term = m.resolve(term);
    if !term.is(Tag::Structure) {
        test(term.is_variable())?;
        let built = new_structure(m, features);
        return unify(m, term, built);
    }
    for &[name, value] in features.as_chunks().0 {
        match find_feature(m, term, name)? {
            Ok(own) => unify_inline(m, own, value)?,
            Err(end) => add_feature(m, end, name, value),
        }
    }
    Ok(())
}

/// The value of a feature, or else the unbound end of the structure.
#[inline]
pub(crate) fn find_feature(m: &mut Machine<'_>, structure: Term, name: Term) -> Result<Result<Term, Term>, Stop> {
    let mut link = m.heap.cell(structure, 0);
    while let Some([key, value, next]) = m.heap.feature(link) {
        if key == name || !(key.is_key() && name.is_key()) && are_equal(m, key, name)? {
            return Ok(Ok(value));
        }
        charge_work(m, 1)?;
        link = next;
    }
    Ok(Err(m.resolve(link)))
}

pub(crate) fn add_feature(m: &mut Machine<'_>, end: Term, name: Term, value: Term) {
    let node = new_tuple(m, &[name, value, Term::HOLE]);
    bind(m, end, node);
}
