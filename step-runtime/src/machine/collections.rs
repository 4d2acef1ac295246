//! Lists, queues and dictionaries. None is ever changed in place, so undoing a change is undoing an assignment.

use super::{Flow, Machine, Next, Stop};
use crate::term::queue::{ITEM, LEFT, RANK, RIGHT};
use crate::term::{Discipline, Tag, Term};

impl Machine<'_> {
    /// `[add value G]`
    pub fn add(&mut self, value: Term, slot: u32) -> Flow {
        let collection = self.collection(slot)?;
        let value = self.store(value)?;
        let grown = match collection.tag() {
            Tag::Queue => self.enqueue(collection, value)?,
            _ => self.push_front(collection, value),
        };
        self.set_slot(slot, grown);
        Ok(())
    }

    /// `[removeNext pattern G]`
    pub fn remove_next(&mut self, pattern: Term, slot: u32) -> Flow {
        let collection = self.collection(slot)?;
        let (item, rest) = match collection.tag() {
            Tag::List => match self.heap.fields(collection) {
                [item, Term::NIL] => (item, Term::EMPTY_LIST),
                [item, rest] => (item, rest.retagged(Tag::List)),
            },
            Tag::Queue if self.heap.discipline(collection) == Discipline::Set => {
                return Err(self.wrong_type("`removeNext`", "a list, queue or stack, which a set is not", collection));
            }
            Tag::Queue if self.heap.queue_length(collection) > 0 => {
                let (root, discipline) = (self.heap.cell(collection, 3), self.heap.discipline(collection));
                let rest = self.without_root(discipline, root);
                (self.heap.cell(root, ITEM), self.queue(discipline, self.heap.queue_length(collection) - 1, rest))
            }
            _ => return super::FAIL,
        };
        let item = self.renew(item)?;
        self.unify(pattern, item)?;
        self.set_slot(slot, rest);
        Ok(())
    }

    fn collection(&mut self, slot: u32) -> Result<Term, Stop> {
        match self.slot(slot) {
            value if matches!(value.tag(), Tag::EmptyList | Tag::List | Tag::Queue) => Ok(value),
            _ => {
                let (value, name) = (self.global(slot)?, self.program.slot_name(slot));
                Err(self.wrong_type(&format!("adding to or removing from `{name}`"), "a list or queue", value))
            }
        }
    }

    pub(crate) fn push_front(&mut self, list: Term, item: Term) -> Term {
        let rest = if list.is(Tag::List) { list.retagged(Tag::Cons) } else { Term::NIL };
        self.heap.build(Tag::List, &[item, rest])
    }

    fn queue(&mut self, discipline: Discipline, length: i32, root: Term) -> Term {
        let identity = self.new_identity();
        self.heap.build(Tag::Queue, &[identity, Term::int(discipline as i32), Term::int(length), root])
    }

    /// A queue that gives up these items in this order, as far as their priorities allow.
    /// A priority queue's items are `[item priority]`, and a set's must be distinct.
    pub(crate) fn queue_of(&mut self, discipline: Discipline, items: &[Term]) -> Result<Term, Stop> {
        let mut queue = self.heap.build(Tag::Queue, &discipline.empty_cells());
        for place in 0..items.len() {
            queue = self
                .insert(queue, items[if discipline == Discipline::Stack { items.len() - 1 - place } else { place }])?;
        }
        Ok(queue)
    }

    fn enqueue(&mut self, queue: Term, value: Term) -> Result<Term, Stop> {
        if self.heap.discipline(queue) == Discipline::Set && self.position(value, self.heap.cell(queue, 3))?.is_some() {
            return Ok(queue);
        }
        self.insert(queue, value)
    }

    fn insert(&mut self, queue: Term, value: Term) -> Result<Term, Stop> {
        self.work(8)?;
        let (discipline, root) = (self.heap.discipline(queue), self.heap.cell(queue, 3));
        // A set needs no order, so it keeps a plain chain, newest first.
        let root = if discipline == Discipline::Set {
            self.cons(value, root)
        } else {
            let [item, priority] =
                if discipline.has_priorities() { self.prioritised(value)? } else { [value, Term::int(0)] };
            let age = self.new_identity();
            let node = self.tuple(&[item, priority, age, Term::int(1), Term::NIL, Term::NIL]);
            self.merge(discipline, root, node)
        };
        Ok(self.queue(discipline, self.heap.queue_length(queue) + 1, root))
    }

    fn prioritised(&mut self, value: Term) -> Result<[Term; 2], Stop> {
        let pair = self.flat_tuple(value)?.filter(|pair| pair.size() == 2).map(|pair| self.heap.fields::<2>(pair));
        let is_pair = |[_, priority]: &[Term; 2]| priority.is(Tag::Int) || priority.is(Tag::Float);
        pair.filter(is_pair).ok_or_else(|| self.wrong_type("a priority queue", "`[item number]`", value))
    }

    /// Recurses only down right spines, whose length is logarithmic.
    fn merge(&mut self, discipline: Discipline, a: Term, b: Term) -> Term {
        if a == Term::NIL || b == Term::NIL {
            return if a == Term::NIL { b } else { a };
        }
        let (top, other) = if self.heap.comes_first(discipline, a, b) { (a, b) } else { (b, a) };
        let mut node: [Term; 6] = self.heap.fields(top);
        node[RIGHT] = self.merge(discipline, node[RIGHT], other);
        let rank = |node: Term| if node == Term::NIL { 0 } else { self.heap.cell(node, RANK).as_int() };
        if rank(node[LEFT]) < rank(node[RIGHT]) {
            node.swap(LEFT, RIGHT);
        }
        node[RANK] = Term::int(rank(node[RIGHT]) + 1);
        self.tuple(&node)
    }

    fn without_root(&mut self, discipline: Discipline, root: Term) -> Term {
        self.merge(discipline, self.heap.cell(root, LEFT), self.heap.cell(root, RIGHT))
    }

    /// The tuple of a queue's items in removal order.
    pub(crate) fn queue_items(&mut self, queue: Term) -> Result<Term, Stop> {
        self.with_terms(|m, items| {
            m.heap.queue_items(queue, items);
            m.build(Tag::Tuple, items)
        })
    }

    /// A dictionary from keys and values in turn. A later equal key replaces the value.
    pub(crate) fn dictionary(&mut self, entries: &[Term]) -> Result<Term, Stop> {
        let (base, identity) = (self.shop.stack.len(), self.new_identity());
        self.shop.stack.push(identity);
        self.with_buffer(|m, keys: &mut crate::state::Chains| {
            'entries: for pair in entries.chunks_exact(2) {
                let hash = m.heap.hash(&pair[..1]);
                for earlier in keys.rows(hash) {
                    m.work(1)?;
                    let place = base + 1 + 2 * earlier as usize;
                    if m.equal(m.shop.stack[place], pair[0])? {
                        m.shop.stack[place + 1] = pair[1];
                        continue 'entries;
                    }
                }
                keys.push(hash, true);
                m.shop.stack.extend_from_slice(pair);
            }
            m.build_from_stack(Tag::Dictionary, base)
        })
    }

    /// The tuple of a dictionary's `[key value]` pairs, in insertion order.
    pub(crate) fn dictionary_pairs(&mut self, dictionary: Term) -> Result<Term, Stop> {
        let base = self.shop.stack.len();
        let pair = |entry| Term::compound(Tag::Tuple, dictionary.index() + 1 + 2 * entry, 2).holding(dictionary);
        self.shop.stack.extend((0..dictionary.size() / 2).map(pair));
        self.build_from_stack(Tag::Tuple, base)
    }

    /// `[dictionary key value]`
    pub(super) fn look_up(&mut self, dictionary: Term, key: Term, value: Term, k: Next<'_>) -> Flow {
        if self.resolve(key).is_variable() {
            let (pairs, pattern) = (self.dictionary_pairs(dictionary)?, self.tuple(&[key, value]));
            return self.member(pattern, pairs, k);
        }
        for offset in (1..dictionary.size()).step_by(2) {
            self.work(1)?;
            if self.equal(self.heap.cell(dictionary, offset), key)? {
                self.unify(value, self.heap.cell(dictionary, offset + 1))?;
                return self.succeed(k);
            }
        }
        super::FAIL
    }
}
