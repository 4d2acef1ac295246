//! What BotL keeps outside the arena, because backtracking does not undo it: its collections, and any compound
//! value that a table, a global or a collection holds.

use super::Chains;
use crate::term::{Heap, Tag, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Array,
    ArrayList,
    HashSet,
    /// One compound value. Equal values share a box, so that a table can compare them as words.
    Box,
    Free,
}

#[derive(Clone, Debug)]
pub(crate) struct Object {
    pub kind: Kind,
    /// A collection's elements; or a box's cells, addressed from 0, and then its value.
    pub items: Heap,
    /// The elements of a set, by hash.
    pub index: Chains,
    /// How many elements `initially` left in it, if it made it. A collection only ever grows.
    initial_length: Option<usize>,
}

impl Object {
    fn new(kind: Kind) -> Self {
        Self { kind, items: Heap::default(), index: Chains::default(), initial_length: None }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Objects {
    all: Vec<Object>,
    /// The boxes, by the hash of their values.
    pub boxes: Chains,
    free: Vec<u32>,
    /// The collections that `initially` made and that can grow.
    initial: Vec<u32>,
    /// Roughly the words that the objects hold.
    pub size: usize,
    collect_above: usize,
}

impl std::ops::Index<Term> for Objects {
    type Output = Object;

    #[inline]
    fn index(&self, object: Term) -> &Object {
        &self.all[object.index()]
    }
}

impl Objects {
    /// What an empty object counts for in `size`.
    const OVERHEAD: usize = 32;

    /// An empty object. A box is to be found under `hash`.
    pub fn add(&mut self, kind: Kind, hash: u32) -> Term {
        let number = self.free.pop().unwrap_or_else(|| {
            self.all.push(Object::new(kind));
            self.boxes.push(0, false);
            self.all.len() as u32 - 1
        });
        self.all[number as usize].kind = kind;
        if kind == Kind::Box {
            self.boxes.set_hash(number, hash);
            self.boxes.link(number);
        }
        self.size += Self::OVERHEAD;
        Term::atom(Tag::Object, number)
    }

    /// Appends a kept value to a collection, or a cell to a box. A set must not have it yet.
    pub fn push(&mut self, object: Term, item: Term) {
        let object = &mut self.all[object.index()];
        object.items.push(item);
        if object.kind == Kind::HashSet {
            object.index.push(object.items.hash(&[item]), true);
        }
        self.size += if object.kind == Kind::HashSet { 4 } else { 1 };
    }

    /// Notes what the collections hold now, for [`Self::reset`].
    pub fn keep_as_initial(&mut self) {
        self.initial.clear();
        for (number, object) in
            (0..).zip(&mut self.all).filter(|(_, it)| matches!(it.kind, Kind::ArrayList | Kind::HashSet))
        {
            object.initial_length = Some(object.items.len());
            self.initial.push(number);
        }
    }

    #[inline]
    pub fn reset(&mut self) {
        for &number in &self.initial {
            let object = &mut self.all[number as usize];
            while object.initial_length.is_some_and(|length| object.items.len() > length) {
                object.items.pop();
                self.size -= 1;
                if object.kind == Kind::HashSet {
                    object.index.pop();
                }
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Term, &Object)> {
        (0..).map(|number| Term::atom(Tag::Object, number)).zip(&self.all)
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        self.size > self.collect_above
    }

    /// Frees the objects that `roots` do not reach.
    pub fn collect(&mut self, roots: impl Iterator<Item = Term>) {
        let mut root_count = 0;
        let mut pending: Vec<Term> = roots.inspect(|_| root_count += 1).filter(|term| term.is(Tag::Object)).collect();
        let mut reached = vec![false; self.all.len()];
        while let Some(object) = pending.pop() {
            if !std::mem::replace(&mut reached[object.index()], true) {
                pending.extend(self[object].items.iter().filter(|term| term.is(Tag::Object)));
            }
        }
        self.size = 0;
        for ((number, object), reached) in (0..).zip(&mut self.all).zip(reached) {
            if reached {
                self.size += Self::OVERHEAD + object.items.len();
            } else if object.kind != Kind::Free {
                *object = Object::new(Kind::Free);
                self.boxes.unlink(number);
                self.free.push(number);
            }
        }
        self.collect_above = 2 * self.size + root_count + self.all.len() + 4096;
    }
}
