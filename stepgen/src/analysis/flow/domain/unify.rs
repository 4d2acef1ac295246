//! Unification of values that are only partly known.

use rustc_hash::FxHashMap;
use step_runtime::internal::{Tag, Term};

use super::heap::{Cell, Heap, Ref};
use super::shape::{BagId, Form};
use super::value::{Kinds, Source, Unknown};
use crate::ir::Kind;

/// Each multiplies the paths by the size of its bag.
const MOST_PENDING_ELEMENTS: usize = 2;
/// Values that share their parts could otherwise take exponential time.
const MOST_PAIRS: usize = 4096;

/// Whether two values unify.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Match {
    No,
    Maybe,
    Yes,
}

impl Match {
    pub fn when(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

impl Heap<'_> {
    /// Leaves both values as they are wherever they do unify. The caller undoes a mismatch.
    pub fn unify(&mut self, a: Ref, b: Ref) -> Match {
        let mut pairs = Vec::new();
        let mut verdict = self.unify_pair(a, b, &mut pairs);
        for _ in 0..MOST_PAIRS {
            let Some((a, b)) = pairs.pop().filter(|_| verdict != Match::No) else { return verdict };
            verdict = verdict.min(self.unify_pair(a, b, &mut pairs));
        }
        [a, b].into_iter().for_each(|side| self.swallow(side, Unknown::any(Source::Blurred)));
        self.has_guessed_blindly = true;
        verdict.min(Match::Maybe)
    }

    /// Whether two values would unify without binding anything.
    pub fn are_equal(&mut self, a: Ref, b: Ref) -> Match {
        let (mark, pending, was_blind) = (self.mark(), self.pending_elements.len(), self.has_guessed_blindly);
        let verdict = self.unify(a, b);
        let verdict = if self.has_bound_since(mark) { verdict.min(Match::Maybe) } else { verdict };
        self.undo(mark);
        self.pending_elements.truncate(pending);
        self.has_guessed_blindly = was_blind;
        verdict
    }

    fn unify_pair(&mut self, a: Ref, b: Ref, pairs: &mut Vec<(Ref, Ref)>) -> Match {
        let (a, b) = (self.resolve(a), self.resolve(b));
        self.work += 1;
        match (self.get(a), self.get(b)) {
            _ if a == b => Match::Yes,
            (Cell::Constant(a), Cell::Constant(b)) if a == b => Match::Yes,
            (_, Cell::Variable) => self.bind(b, a),
            (Cell::Variable, _) => self.bind(a, b),
            (Cell::Unknown(first), Cell::Unknown(second)) => self.join_unknowns((a, first), (b, second)),
            (Cell::Unknown(unknown), _) => self.narrow(a, unknown, b),
            (_, Cell::Unknown(unknown)) => self.narrow(b, unknown, a),
            (Cell::Many(kind, bag), _) => self.unify_many(kind, bag, b, pairs),
            (_, Cell::Many(kind, bag)) => self.unify_many(kind, bag, a, pairs),
            (Cell::Compound(Form::Cons, first, _), _) => self.unify_cons(first, b, pairs),
            (_, Cell::Compound(Form::Cons, first, _)) => self.unify_cons(first, a, pairs),
            (Cell::Compound(Form::Lambda, ..), Cell::Compound(Form::Lambda, ..))
            | (Cell::Compound(Form::Dictionary, ..), Cell::Compound(Form::Dictionary, ..)) => Match::Maybe,
            (Cell::Compound(Form::Structure(a_names), a, _), Cell::Compound(Form::Structure(b_names), b, _)) => {
                self.unify_structures((a_names, a), (b_names, b), pairs)
            }
            (Cell::Constant(a), Cell::Constant(b)) if a.is(Tag::Float) && b.is(Tag::Float) => {
                Match::when(a.as_float() == b.as_float())
            }
            _ => self.unify_sequences(a, b, pairs),
        }
    }

    fn bind(&mut self, variable: Ref, value: Ref) -> Match {
        if matches!(self.get(value), Cell::Compound(..)) && self.leaves(value, true).contains(&variable) {
            // The value becomes cyclic.
            self.swallow(value, Unknown::any(Source::Blurred));
        } else {
            self.set(variable, Cell::Link(value));
        }
        Match::Yes
    }

    fn join_unknowns(&mut self, (a, first): (Ref, Unknown), (b, second): (Ref, Unknown)) -> Match {
        let mut kinds = first.kinds.within(second.kinds);
        if first.kinds.meets(Kinds::SEQUENCE) && second.kinds.meets(Kinds::SEQUENCE) {
            kinds = kinds.with(first.kinds.with(second.kinds).within(Kinds::SEQUENCE));
        }
        let (is_ground, source) = (first.is_ground || second.is_ground, first.source.max(second.source));
        self.set(a, Cell::Unknown(Unknown { kinds, is_ground, source }));
        self.set(b, Cell::Link(a));
        if kinds == Kinds::NONE { Match::No } else { Match::Maybe }
    }

    /// Unifies an unknown with a value that is neither unknown nor unbound.
    fn narrow(&mut self, place: Ref, unknown: Unknown, value: Ref) -> Match {
        let is_sequence = self.kinds(value).meets(Kinds::SEQUENCE);
        let kinds = unknown.kinds.within(if is_sequence { Kinds::SEQUENCE } else { self.kinds(value) });
        if kinds == Kinds::NONE {
            return Match::No;
        }
        self.has_guessed_blindly |= unknown.source == Source::Blurred;
        match self.get(value) {
            // A computed value is not named, so that no guess at it can become a witness.
            Cell::Constant(constant) if constant.is_key() && unknown.source != Source::Computed => {
                self.set(place, Cell::Link(value));
            }
            _ => {
                let is_ground = unknown.is_ground || self.is_ground(value);
                self.set(place, Cell::Unknown(Unknown { kinds, is_ground, ..unknown }));
                self.swallow(value, unknown.element());
            }
        }
        Match::Maybe
    }

    fn unify_cons(&mut self, head: Ref, other: Ref, pairs: &mut Vec<(Ref, Ref)>) -> Match {
        let (other_head, other_tail) = match (self.get(other), self.sequence(other)) {
            (Cell::Compound(Form::Cons, first, _), _) => (first, first + 1),
            (_, Some((_, length @ 1..))) => (self.element(other, 0), self.rest(other, length)),
            _ => return Match::No,
        };
        pairs.extend([(head + 1, other_tail), (head, other_head)]);
        Match::Yes
    }

    fn unify_sequences(&mut self, a: Ref, b: Ref, pairs: &mut Vec<(Ref, Ref)>) -> Match {
        let (Some((a_kind, length)), Some((b_kind, b_length))) = (self.sequence(a), self.sequence(b)) else {
            return Match::No;
        };
        if length != b_length || (a_kind == Kind::List) != (b_kind == Kind::List) {
            return Match::No;
        }
        if length > MOST_PAIRS {
            // `unify` gives up on what is left.
            pairs.resize(pairs.len() + MOST_PAIRS, (a, a));
            return Match::Maybe;
        }
        pairs.extend((0..length).rev().map(|index| (self.element(a, index), self.element(b, index))));
        Match::Yes
    }

    /// Each gains the features that only the other has. That is not kept, so a gained feature may hold anything.
    fn unify_structures(&mut self, a: (u32, Ref), b: (u32, Ref), pairs: &mut Vec<(Ref, Ref)>) -> Match {
        let (mut only_in_a, mut only_in_b) = (Vec::new(), FxHashMap::from_iter(self.features(b.0, b.1)));
        for (name, value) in self.features(a.0, a.1) {
            match only_in_b.remove(&name) {
                Some(other) => pairs.push((value, other)),
                None => only_in_a.push(value),
            }
        }
        self.work += only_in_a.len() + only_in_b.len();
        let (mark, are_nested) = (self.mark(), only_in_a.is_empty() || only_in_b.is_empty());
        for value in only_in_a.into_iter().chain(only_in_b.into_values()) {
            self.swallow(value, Unknown::any(Source::Blurred));
        }
        if are_nested && !self.has_bound_since(mark) { Match::Yes } else { Match::Maybe }
    }

    fn unify_many(&mut self, kind: Kind, bag: BagId, other: Ref, pairs: &mut Vec<(Ref, Ref)>) -> Match {
        let is_alike = |other: Kind| (other == Kind::List) == (kind == Kind::List);
        match (self.get(other), self.sequence(other)) {
            (Cell::Many(other, _), _) if is_alike(other) => {}
            (Cell::Constant(queue), _) if queue.is(Tag::Queue) && kind == Kind::List => {}
            (Cell::Constant(_), Some((other, _))) if is_alike(other) => {}
            (Cell::Compound(Form::Cons, head, _), _) => {
                self.await_element(head, bag);
                pairs.push((head + 1, self.add(Cell::Many(Kind::Tuple, bag), self.origin(other))));
            }
            (Cell::Compound(_, first, count), Some((other, _))) if is_alike(other) => {
                (first..first + count).for_each(|element| self.await_element(element, bag));
            }
            _ => return Match::No,
        }
        Match::Maybe
    }

    fn await_element(&mut self, element: Ref, bag: BagId) {
        if self.pending_elements.len() < MOST_PENDING_ELEMENTS {
            self.pending_elements.push((element, bag));
        } else {
            self.swallow(element, Unknown::ground(Kinds::BOUND, Source::Blurred));
        }
    }

    /// The value of a number that is known.
    pub fn number(&self, place: Ref) -> Option<Term> {
        match self.get(place) {
            Cell::Constant(constant) if constant.is(Tag::Int) || constant.is(Tag::Float) => Some(constant),
            _ => None,
        }
    }
}
