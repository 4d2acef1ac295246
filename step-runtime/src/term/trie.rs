//! How a keyed collection lies in the arena: the items of a set, the keys of a dictionary or of an exclusion-logic node.
//!
//! Each node holds one entry, and each bit of a hash in turn says which child leads on to it. A node is older than
//! all below it, so the entries can be visited oldest first. Nodes have the fields of a queue's, in `queue`.

use super::queue::{AGE, LEFT, PRIORITY, RANK};
use super::{Heap, Term};

/// The cells in which a trie's node differs from a queue's.
pub(crate) const VALUE: usize = PRIORITY;
pub(crate) const HASH: usize = RANK;

pub(crate) type Node = [Term; 6];

/// A node with no children.
pub(crate) fn leaf(key: Term, value: Term, age: u64, hash: u32) -> Node {
    [key, value, Term::bits(age), Term::bits(hash.into()), Term::NIL, Term::NIL]
}

/// The cell of the child that leads on to a hash. Equal hashes end up in a line.
#[inline]
pub(crate) fn side(hash: u32, depth: usize) -> usize {
    LEFT + (hash.unbounded_shr(depth as u32) & 1) as usize
}

/// Whether a dictionary with these keys and values in turn has a trie of the keys too, as its last cell. The age of a
/// node there is the place of its entry.
pub(crate) fn suits_dictionary(entries: &[Term]) -> bool {
    const FEW_ENTRIES: usize = 8;
    entries.len() > 2 * FEW_ENTRIES && entries.iter().step_by(2).all(|key| !key.is_open())
}

impl Heap {
    /// Each key of a dictionary with its value, in insertion order.
    pub fn entries(&self, dictionary: Term) -> &[[Term; 2]] {
        self.cells(dictionary)[1..].as_chunks().0
    }

    /// The trie of a dictionary, if it has one.
    pub fn trie_of(&self, dictionary: Term) -> Option<Term> {
        dictionary.size().is_multiple_of(2).then(|| self.cell(dictionary, dictionary.size() - 1))
    }

    /// The nodes on the way to a hash, from the root.
    pub fn way_to(&self, root: Term, hash: u32) -> impl Iterator<Item = Term> {
        let (mut next, mut depth) = (root, 0);
        std::iter::from_fn(move || {
            let node = Some(next).filter(|&node| node != Term::NIL)?;
            (next, depth) = (self.cell(node, side(hash, depth)), depth + 1);
            Some(node)
        })
    }

    pub fn has_hash(&self, node: Term, hash: u32) -> bool {
        self.cell(node, HASH) == Term::bits(hash.into())
    }

    pub fn age(&self, node: Term) -> u64 {
        self.cell(node, AGE).as_bits()
    }

    /// Fills an empty list with the nodes of a trie or a queue, in no fixed order.
    pub fn gather_nodes(&self, root: Term, nodes: &mut Vec<Term>) {
        nodes.extend((root != Term::NIL).then_some(root));
        let mut visited = 0;
        while let Some(&node) = nodes.get(visited) {
            nodes.extend(self.cells(node)[LEFT..].iter().filter(|child| **child != Term::NIL));
            visited += 1;
        }
    }
}

/// Builds a trie in one pass, from leaves in order of age. `make` puts each node in the arena.
///
/// `places` is an empty buffer. The leaves are left holding nothing of use.
pub(crate) fn build<E>(
    leaves: &mut [Node],
    places: &mut Vec<u32>,
    mut make: impl FnMut(&Node) -> Result<Term, E>,
) -> Result<Term, E> {
    /// For each leaf: its two children, and the last of a line of equal hashes that it starts.
    const WIDTH: usize = 3;
    places.resize(WIDTH * leaves.len(), 0);
    for (new, leaf) in (0..).zip(&*leaves).skip(1) {
        let (hash, mut parent, mut depth) = (leaf[HASH].as_bits() as u32, 0, 0);
        let child = |parent: u32, depth: usize| WIDTH * parent as usize + side(hash, depth) - LEFT;
        while places[child(parent, depth)] != 0 && depth < u32::BITS as usize {
            (parent, depth) = (places[child(parent, depth)], depth + 1);
        }
        if depth == u32::BITS as usize {
            parent = parent.max(std::mem::replace(&mut places[WIDTH * parent as usize + 2], new));
        }
        places[child(parent, depth)] = new;
    }
    let mut made = Term::NIL;
    for place in (0..leaves.len()).rev() {
        for (side, &child) in (LEFT..).zip(&places[WIDTH * place..][..2]).filter(|(_, child)| **child != 0) {
            leaves[place][side] = leaves[child as usize][0];
        }
        made = make(&leaves[place])?;
        leaves[place][0] = made;
    }
    Ok(made)
}
