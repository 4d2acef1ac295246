//! Builds a queue, stack, set or trie in one pass. Adding its items one by one would leave garbage many times its size.

use super::decoder::Decoder;
use crate::Error;
use crate::save::damage::{damaged, require};
use crate::save::format::Item;
use crate::term::queue::{AGE, ITEM, LEFT, PRIORITY, RANK, RIGHT};
use crate::term::{Discipline, Tag, Term, trie};

impl<'s> Decoder<'s> {
    pub(super) fn queue(
        &mut self,
        identity: u32,
        discipline: Discipline,
        items: &'s [Item],
        priorities: &'s [Item],
    ) -> Result<Term, Error> {
        let wanted = if discipline.has_priorities() { items.len() } else { 0 };
        require(priorities.len() == wanted, "a queue has the wrong number of priorities")?;
        let length = i32::try_from(items.len()).map_err(|_| damaged("a queue has too many items"))?;
        let items = self.parts(items)?;
        let root = if discipline == Discipline::Set {
            self.trie(items.into_iter().map(|item| [item, Term::int(0)]))?
        } else {
            self.leftist_heap(discipline, &items, priorities)?
        };
        let cells = [self.identity(identity), Term::int(discipline as i32), Term::int(length), root];
        self.build(Tag::Queue, &cells)
    }

    /// A trie of keys and their values, in order of age.
    pub fn trie(&mut self, entries: impl Iterator<Item = [Term; 2]>) -> Result<Term, Error> {
        let leaf = |(age, [key, value]): (u64, [Term; 2])| trie::leaf(key, value, age, self.state.heap.hash(&[key]));
        let mut leaves: Vec<trie::Node> = (0..).zip(entries).map(leaf).collect();
        trie::build(&mut leaves, &mut Vec::new(), |node| self.build(Tag::Tuple, node))
    }

    /// Items in removal order, laid out level by level as a complete binary tree, are a leftist heap.
    fn leftist_heap(&mut self, discipline: Discipline, items: &[Term], priorities: &'s [Item]) -> Result<Term, Error> {
        let first_age = self.state.identities + 1;
        self.state.identities += items.len() as u64;
        let mut nodes = vec![Term::NIL; items.len()];
        for (place, &item) in items.iter().enumerate().rev() {
            let seniors = if discipline == Discipline::Stack { items.len() - 1 - place } else { place };
            let child = |offset| nodes.get(2 * place + offset).copied().unwrap_or(Term::NIL);
            let mut node = [Term::NIL; 6];
            node[ITEM] = item;
            node[PRIORITY] = match priorities.get(place) {
                Some(priority) => self.part_among(priority, &[Tag::Int, Tag::Float], "a priority is no number")?,
                None => Term::int(0),
            };
            node[AGE] = Term::bits(first_age + seniors as u64);
            (node[LEFT], node[RIGHT]) = (child(1), child(2));
            node[RANK] = match node[RIGHT] {
                Term::NIL => Term::int(1),
                right => Term::int(self.state.heap.cell(right, RANK).as_int() + 1),
            };
            nodes[place] = self.build(Tag::Tuple, &node)?;
        }
        let is_in_order = nodes.is_sorted_by(|&a, &b| self.state.heap.comes_first(discipline, a, b));
        require(is_in_order, "a queue is out of order")?;
        Ok(nodes.first().copied().unwrap_or(Term::NIL))
    }
}
