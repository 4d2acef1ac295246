//! Finds, adds and removes the entries of a trie. A change copies the nodes on the way to it.

use std::cmp::Reverse;

use super::backtracking::retry;
use super::buffers::{with_buffer, with_terms};
use super::building::new_tuple;
use super::inspection::digest;
use super::limits::charge_work;
use super::unification::are_equal;
use crate::machine::{Eldest, FAIL, Flow, Machine, Stop};
use crate::term::Term;
use crate::term::queue::{ITEM, LEFT, RIGHT};
use crate::term::trie::{self, Node, side};

/// Where a key is, or would go.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub hash: u32,
    pub node: Option<Term>,
    depth: usize,
}

pub(super) fn find(m: &mut Machine<'_>, root: Term, key: Term) -> Result<Found, Stop> {
    let (hash, mut node, mut depth) = (digest(m, &[key])?.hash, root, 0);
    while node != Term::NIL && !(m.heap.has_hash(node, hash) && are_equal(m, m.heap.cell(node, ITEM), key)?) {
        (node, depth) = (m.heap.cell(node, side(hash, depth)), depth + 1);
    }
    charge_work(m, 1 + depth / 4)?;
    Ok(Found { hash, node: (node != Term::NIL).then_some(node), depth })
}

/// The trie with another node, or with `[]`, in the place that was found.
pub(super) fn replace(m: &mut Machine<'_>, root: Term, found: Found, mut child: Term) -> Term {
    let base = m.stack.height();
    m.stack.extend(m.heap.way_to(root, found.hash).take(found.depth));
    while let Some(parent) = m.stack.pop_above(base) {
        let mut cells: Node = m.heap.fields(parent);
        cells[side(found.hash, m.stack.height() - base)] = child;
        child = new_tuple(m, &cells);
    }
    child
}

/// What is left of a subtree without its top entry. The older child of each node moves up in turn.
pub(super) fn without_top(m: &mut Machine<'_>, top: Term) -> Term {
    let elder_side = |m: &Machine<'_>, node: Term| {
        let sides = [LEFT, RIGHT].into_iter().filter(|&side| m.heap.cell(node, side) != Term::NIL);
        sides.min_by_key(|&side| m.heap.age(m.heap.cell(node, side)))
    };
    let (base, mut node) = (m.stack.height(), top);
    while let Some(side) = elder_side(m, node) {
        m.stack.push(node);
        node = m.heap.cell(node, side);
    }
    let mut rest = Term::NIL;
    while let Some(parent) = m.stack.pop_above(base) {
        let mut cells: Node = m.heap.fields(parent);
        let side = if cells[LEFT] == node { LEFT } else { RIGHT };
        cells[..LEFT].copy_from_slice(&m.heap.cells(node)[..LEFT]);
        cells[side] = rest;
        (rest, node) = (new_tuple(m, &cells), parent);
    }
    rest
}

/// A trie of distinct keys, with their values, in order of age.
pub(super) fn new_trie(m: &mut Machine<'_>, entries: impl Iterator<Item = [Term; 2]>) -> Result<Term, Stop> {
    with_terms(m, |m, cells| {
        for (age, [key, value]) in (0..).zip(entries) {
            cells.extend(trie::leaf(key, value, age, digest(m, &[key])?.hash));
        }
        charge_work(m, cells.len())?;
        with_buffer(m, |m, places| trie::build(cells.as_chunks_mut().0, places, |node| Ok(new_tuple(m, node))))
    })
}

/// Tries `attempt` on each node whose key might unify with `pattern`, oldest first, until one does not fail.
pub(super) fn try_nodes(
    m: &mut Machine<'_>,
    root: Term,
    pattern: Term,
    mut attempt: impl FnMut(&mut Machine<'_>, Term) -> Flow,
) -> Flow {
    let (wanted, mark) = (digest(m, &[pattern])?, m.mark());
    let mut visit = |m: &mut Machine<'_>, node: Term| match attempt(m, node) {
        FAIL => retry(m, mark).and(FAIL),
        flow => flow,
    };
    if !wanted.is_partial {
        let (mut node, mut depth) = (root, 0);
        while node != Term::NIL {
            match if m.heap.has_hash(node, wanted.hash) { visit(m, node) } else { FAIL } {
                FAIL => (node, depth) = (m.heap.cell(node, side(wanted.hash, depth)), depth + 1),
                flow => return flow,
            }
        }
        return FAIL;
    }
    with_buffer(m, |m, next: &mut Eldest| {
        let queued =
            |m: &Machine<'_>, node: Term| (node != Term::NIL).then(|| Reverse((m.heap.age(node), node.word())));
        next.extend(queued(m, root));
        while let Some(Reverse((_, word))) = next.pop() {
            let node = Term::from_word(word);
            match visit(m, node) {
                FAIL => next.extend([LEFT, RIGHT].into_iter().filter_map(|side| queued(m, m.heap.cell(node, side)))),
                flow => return flow,
            }
        }
        FAIL
    })
}
