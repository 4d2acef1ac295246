//! The values of the methods that are being followed. As at run time, they are bound in place and unbound on the way
//! back.
//!
//! A [`Cell::Variable`] is never part of an unknown, so nothing binds it unseen. Whatever would make it one
//! [swallows](Heap::swallow) it first.

use rustc_hash::{FxHashMap, FxHashSet};
use step_runtime::internal::{Tag, Term};

use super::shape::{BagId, Form, Node, Part, Shape};
use super::value::{Kinds, Origin, Source, Unknown};
use crate::ir::Kind;

/// How much of one value a shape keeps.
const MOST_DEPTH: usize = 6;
const MOST_PARTS: usize = 64;

/// A place in the heap.
pub(crate) type Ref = u32;

/// As [`Node`], with a cell's place for its identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cell {
    Link(Ref),
    Constant(Term),
    Variable,
    Unknown(Unknown),
    /// The first element's place, and their number.
    Compound(Form, Ref, u32),
    Many(Kind, BagId),
}

#[derive(Clone, Copy)]
pub(crate) struct Mark {
    cells: usize,
    trail: usize,
}

pub(crate) struct Heap<'p> {
    /// The cells of the program's constant tuples and texts.
    constants: &'p [Term],
    cells: Vec<(Cell, Origin)>,
    trail: Vec<(Ref, Cell)>,
    /// Each list of feature names that has been met, and the other way round.
    feature_names: Vec<Vec<Term>>,
    feature_numbers: FxHashMap<Vec<Term>, u32>,
    /// Whether unifying has made a guess at a blurred value.
    pub has_guessed_blindly: bool,
    /// The elements that unifying has matched with a [`Cell::Many`], each of which has yet to be given a value.
    pub pending_elements: Vec<(Ref, BagId)>,
    /// How many cells have been made or looked at, for the caller to charge.
    pub work: usize,
}

impl<'p> Heap<'p> {
    pub fn new(constants: &'p [Term]) -> Self {
        let (cells, trail, feature_names, feature_numbers, pending_elements) = Default::default();
        Self {
            constants,
            cells,
            trail,
            feature_names,
            feature_numbers,
            has_guessed_blindly: false,
            pending_elements,
            work: 0,
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { cells: self.cells.len(), trail: self.trail.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        for (place, old) in self.trail.drain(mark.trail..).rev() {
            self.cells[place as usize].0 = old;
        }
        self.cells.truncate(mark.cells);
    }

    pub fn has_bound_since(&self, mark: Mark) -> bool {
        self.trail.len() > mark.trail
    }

    pub fn add(&mut self, cell: Cell, origin: Origin) -> Ref {
        self.work += 1;
        self.cells.push((cell, origin));
        self.cells.len() as Ref - 1
    }

    pub fn compound(&mut self, form: Form, elements: &[Ref], origin: Origin) -> Ref {
        let first = self.cells.len() as Ref;
        for &element in elements {
            self.add(Cell::Link(element), origin);
        }
        self.add(Cell::Compound(form, first, elements.len() as u32), origin)
    }

    pub fn structure(&mut self, names: Vec<Term>, values: &[Ref], origin: Origin) -> Ref {
        let number = *self.feature_numbers.entry(names).or_insert_with_key(|names| {
            self.feature_names.push(names.clone());
            self.feature_names.len() as u32 - 1
        });
        self.compound(Form::Structure(number), values, origin)
    }

    /// The name and the place of each feature, given those of a [`Form::Structure`].
    pub fn features(&self, names: u32, first: Ref) -> impl Iterator<Item = (Term, Ref)> {
        self.feature_names[names as usize].iter().copied().zip(first..)
    }

    pub fn resolve(&self, mut place: Ref) -> Ref {
        while let Cell::Link(next) = self.cells[place as usize].0 {
            place = next;
        }
        place
    }

    /// Never a link.
    pub fn get(&self, place: Ref) -> Cell {
        self.cells[self.resolve(place) as usize].0
    }

    pub fn origin(&self, place: Ref) -> Origin {
        self.cells[self.resolve(place) as usize].1
    }

    pub fn set(&mut self, place: Ref, cell: Cell) {
        let place = self.resolve(place);
        self.trail.push((place, std::mem::replace(&mut self.cells[place as usize].0, cell)));
    }

    /// Makes a place that has not been used yet stand for a value.
    pub fn define(&mut self, place: Ref, value: Ref) {
        self.trail.push((place, std::mem::replace(&mut self.cells[place as usize].0, Cell::Link(value))));
    }

    pub fn kinds(&self, place: Ref) -> Kinds {
        match self.get(place) {
            Cell::Constant(constant) => Kinds::of_constant(constant),
            Cell::Link(_) | Cell::Variable => Kinds::ANY,
            Cell::Unknown(unknown) => unknown.kinds,
            Cell::Compound(form, ..) => Kinds::one(form.kind()),
            Cell::Many(kind, _) => Kinds::one(kind),
        }
    }

    /// The kind and the length of a tuple, text or list whose length is known.
    pub fn sequence(&self, place: Ref) -> Option<(Kind, usize)> {
        match self.get(place) {
            Cell::Constant(constant) if constant.is(Tag::Tuple) => Some((Kind::Tuple, constant.size())),
            Cell::Constant(constant) if constant.is(Tag::Text) => Some((Kind::Text, constant.size() / 2)),
            Cell::Constant(Term::EMPTY_LIST) => Some((Kind::List, 0)),
            Cell::Compound(form @ (Form::Tuple | Form::List), _, length) => Some((form.kind(), length as usize)),
            _ => None,
        }
    }

    /// An element of a [sequence](Self::sequence) or of another compound.
    pub fn element(&mut self, place: Ref, index: usize) -> Ref {
        match self.get(place) {
            Cell::Constant(constant) => {
                self.add(Cell::Constant(self.constants[constant.index() + index]), self.origin(place))
            }
            Cell::Compound(_, first, _) => first + index as Ref,
            _ => place,
        }
    }

    /// The tuple of all but the first element of a sequence of this length.
    pub fn rest(&mut self, place: Ref, length: usize) -> Ref {
        let rest = match self.get(place) {
            Cell::Constant(constant) => Cell::Constant(Term::compound(Tag::Tuple, constant.index() + 1, length - 1)),
            Cell::Compound(_, first, _) if length > 1 => Cell::Compound(Form::Tuple, first + 1, length as u32 - 1),
            _ => Cell::Constant(Term::NIL),
        };
        self.add(rest, self.origin(place))
    }

    /// The elements of a sequence, or of a bar list that ends in one.
    pub fn elements(&mut self, mut place: Ref) -> Option<Vec<Ref>> {
        let mut elements = Vec::new();
        while let Cell::Compound(Form::Cons, first, _) = self.get(place) {
            elements.push(first);
            place = first + 1;
        }
        let (_, length) = self.sequence(place).filter(|&(kind, _)| elements.is_empty() || kind == Kind::Tuple)?;
        elements.extend((0..length).map(|index| self.element(place, index)));
        self.work += elements.len();
        Some(elements)
    }

    /// The variables and unknowns in a value, each once. Those of a lambda count only if `in_lambdas`.
    pub fn leaves(&mut self, place: Ref, in_lambdas: bool) -> Vec<Ref> {
        let place = self.resolve(place);
        match self.get(place) {
            Cell::Variable | Cell::Unknown(_) => return vec![place],
            Cell::Compound(..) => {}
            _ => return Vec::new(),
        }
        let (mut leaves, mut pending, mut seen) = (Vec::new(), vec![place], FxHashSet::default());
        while let Some(place) = pending.pop().map(|place| self.resolve(place)) {
            self.work += 1;
            match self.get(place) {
                Cell::Compound(Form::Lambda, ..) if !in_lambdas => {}
                Cell::Compound(_, first, count) if seen.insert(place) => pending.extend((first..first + count).rev()),
                Cell::Variable | Cell::Unknown(_) if seen.insert(place) => leaves.push(place),
                _ => {}
            }
        }
        leaves
    }

    pub fn is_ground(&mut self, place: Ref) -> bool {
        self.leaves(place, true).into_iter().all(|leaf| matches!(self.get(leaf), Cell::Unknown(it) if it.is_ground))
    }

    /// Makes each variable in a value this unknown, since something that is not followed may bind it.
    pub fn swallow(&mut self, place: Ref, unknown: Unknown) {
        for leaf in self.leaves(place, true) {
            if self.get(leaf) == Cell::Variable {
                self.set(leaf, Cell::Unknown(unknown));
            }
        }
    }

    /// Notes that the game's values in this one have been through a test whose result cannot be kept.
    pub fn blur_game_values(&mut self, place: Ref) {
        for leaf in self.leaves(place, true) {
            if let Cell::Unknown(unknown @ Unknown { source: Source::Game, .. }) = self.get(leaf) {
                self.set(leaf, Cell::Unknown(Unknown { source: Source::Blurred, ..unknown }));
            }
        }
    }

    /// The shape of these values. What is too deep or too long for one becomes unknown, and its variables with it.
    pub fn freeze(&mut self, values: &[Ref]) -> Shape {
        let mut freezer = Freezer { parts: Vec::with_capacity(values.len()), numbered: Vec::new(), room: 0 };
        loop {
            let mark = self.mark();
            for &value in values {
                freezer.room = MOST_PARTS;
                freezer.add(self, value, 0);
            }
            self.work += freezer.parts.len();
            if !self.has_bound_since(mark) {
                return Shape::new(&freezer.parts);
            }
            // A variable that was swallowed may stand in the parts before it.
            freezer.parts.clear();
            freezer.numbered.clear();
        }
    }

    /// New values of a shape.
    pub fn thaw(&mut self, shape: &Shape) -> Vec<Ref> {
        let (mut parts, mut numbered, mut values) = (shape.parts().iter(), Vec::new(), Vec::new());
        while let Some(first) = parts.next() {
            values.push(self.thaw_value(first, &mut parts, &mut numbered));
        }
        values
    }

    fn thaw_value(&mut self, part: &Part, rest: &mut std::slice::Iter<'_, Part>, numbered: &mut Vec<Ref>) -> Ref {
        let cell = match part.node {
            Node::Variable(number) | Node::Unknown(number, _) if (number as usize) < numbered.len() => {
                return numbered[number as usize];
            }
            Node::Variable(_) => Cell::Variable,
            Node::Unknown(_, unknown) => Cell::Unknown(unknown),
            Node::Constant(constant) => return self.add(Cell::Constant(constant), part.origin),
            Node::Many(kind, bag) => return self.add(Cell::Many(kind, bag), part.origin),
            Node::Compound(form, count) => {
                let elements: Vec<_> =
                    (0..count).filter_map(|_| Some(self.thaw_value(rest.next()?, rest, numbered))).collect();
                return self.compound(form, &elements, part.origin);
            }
        };
        numbered.push(self.add(cell, part.origin));
        numbered[numbered.len() - 1]
    }
}

struct Freezer {
    parts: Vec<Part>,
    /// The place of each variable and unknown so far.
    numbered: Vec<Ref>,
    /// How many more parts the present value may have.
    room: usize,
}

impl Freezer {
    fn add(&mut self, heap: &mut Heap<'_>, place: Ref, depth: usize) {
        let (place, origin) = (heap.resolve(place), heap.origin(place));
        let node = match heap.get(place) {
            Cell::Constant(constant) => Node::Constant(constant),
            Cell::Many(kind, bag) => Node::Many(kind, bag),
            Cell::Link(_) | Cell::Variable => Node::Variable(self.number(place, heap)),
            Cell::Unknown(unknown) => Node::Unknown(self.number(place, heap), unknown),
            Cell::Compound(form, first, count) if depth < MOST_DEPTH && count as usize <= self.room => {
                self.room -= count as usize;
                self.parts.push(Part { node: Node::Compound(form, count), origin });
                return (first..first + count).for_each(|element| self.add(heap, element, depth + 1));
            }
            Cell::Compound(form, ..) => {
                let is_ground = heap.is_ground(place);
                heap.swallow(place, Unknown::any(Source::Blurred));
                // It gets a number of its own, since it may be kept whole at another place.
                self.numbered.push(Ref::MAX);
                let unknown = Unknown { kinds: Kinds::one(form.kind()), is_ground, source: Source::Blurred };
                Node::Unknown(self.numbered.len() as u32 - 1, unknown)
            }
        };
        self.parts.push(Part { node, origin });
    }

    fn number(&mut self, place: Ref, heap: &mut Heap<'_>) -> u32 {
        heap.work += self.numbered.len() / 16;
        let known = self.numbered.iter().position(|&other| other == place);
        self.numbered.extend(known.is_none().then_some(place));
        known.unwrap_or(self.numbered.len() - 1) as u32
    }
}
