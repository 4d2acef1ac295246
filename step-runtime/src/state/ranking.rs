//! An index that can count the rows with a hash, and find the nth of them in order, without listing them.

use std::cmp::Ordering;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Node {
    hash: u32,
    children: [u32; 2],
    /// Of its subtree.
    size: u32,
}

/// A treap of numbered rows, ordered by hash and then by number. Any row can be taken out and put back.
#[derive(Clone, Debug)]
pub(crate) struct Ranking {
    nodes: Vec<Node>,
    root: u32,
}

impl Default for Ranking {
    fn default() -> Self {
        Self { nodes: Vec::new(), root: NONE }
    }
}

impl Ranking {
    /// Adds the next row, which counts only if it is `linked`.
    pub fn push(&mut self, hash: u32, linked: bool) {
        self.nodes.push(Node { hash, children: [NONE; 2], size: 0 });
        if linked {
            self.link(self.nodes.len() as u32 - 1);
        }
    }

    /// Removes the last row.
    pub fn pop(&mut self) {
        self.unlink(self.nodes.len() as u32 - 1);
        self.nodes.pop();
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
        self.root = NONE;
    }

    pub fn link(&mut self, row: u32) {
        let [before, after] = self.split(self.root, row);
        self.nodes[row as usize].children = [NONE; 2];
        self.nodes[row as usize].size = 1;
        let before = self.join(before, row);
        self.root = self.join(before, after);
    }

    pub fn unlink(&mut self, row: u32) {
        if self.size(row) > 0 {
            let [before, after] = self.split(self.root, row);
            self.nodes[row as usize].size = 0;
            self.root = self.join(before, after);
        }
    }

    /// The ranks of the rows with this hash.
    pub fn ranks(&self, hash: u32) -> std::ops::Range<u32> {
        self.count_while(|other| other < hash)..self.count_while(|other| other <= hash)
    }

    /// The row that so many others come before.
    pub fn row_at(&self, mut rank: u32) -> u32 {
        let mut row = self.root;
        loop {
            let [before, after] = self.nodes[row as usize].children;
            match rank.cmp(&self.size(before)) {
                Ordering::Less => row = before,
                Ordering::Equal => return row,
                Ordering::Greater => (rank, row) = (rank - self.size(before) - 1, after),
            }
        }
    }

    fn count_while(&self, is_early: impl Fn(u32) -> bool) -> u32 {
        let (mut row, mut count) = (self.root, 0);
        while let Some(&Node { hash, children: [before, after], .. }) = self.nodes.get(row as usize) {
            (row, count) = if is_early(hash) { (after, count + self.size(before) + 1) } else { (before, count) };
        }
        count
    }

    fn size(&self, tree: u32) -> u32 {
        self.nodes.get(tree as usize).map_or(0, |node| node.size)
    }

    /// The parts of a tree that come before and after a row.
    fn split(&mut self, tree: u32, row: u32) -> [u32; 2] {
        let Some(&Node { hash, children, .. }) = self.nodes.get(tree as usize) else { return [NONE; 2] };
        if tree == row {
            return children;
        }
        let side = usize::from((hash, tree) < (self.nodes[row as usize].hash, row));
        let mut parts = self.split(children[side], row);
        parts[1 - side] = self.adopt(tree, side, parts[1 - side]);
        parts
    }

    fn join(&mut self, before: u32, after: u32) -> u32 {
        if before == NONE || after == NONE {
            before.min(after)
        } else if priority(before) > priority(after) {
            let child = self.join(self.nodes[before as usize].children[1], after);
            self.adopt(before, 1, child)
        } else {
            let child = self.join(before, self.nodes[after as usize].children[0]);
            self.adopt(after, 0, child)
        }
    }

    fn adopt(&mut self, parent: u32, side: usize, child: u32) -> u32 {
        self.nodes[parent as usize].children[side] = child;
        let [before, after] = self.nodes[parent as usize].children;
        self.nodes[parent as usize].size = self.size(before) + 1 + self.size(after);
        parent
    }
}

/// As good as random, which keeps the tree shallow.
fn priority(row: u32) -> u64 {
    let mixed = u64::from(row).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_ranked_by_hash_and_then_in_order() {
        let mut ranking = Ranking::default();
        (0..300).for_each(|row| ranking.push(row % 3, row % 5 != 0));
        (0..300).step_by(7).for_each(|row| ranking.unlink(row));
        ranking.link(70);
        ranking.pop();
        for hash in 0..4 {
            let is_there =
                |row: &u32| row % 3 == hash && (!row.is_multiple_of(5) && !row.is_multiple_of(7) || *row == 70);
            let found: Vec<u32> = ranking.ranks(hash).map(|rank| ranking.row_at(rank)).collect();
            assert_eq!(found, Vec::from_iter((0..299).filter(is_there)));
        }
    }
}
