//! Feature structures and dictionaries. Only the checks follow what is in them; nothing is proved of it.

use rustc_hash::FxHashSet;

use super::collections::Membership;
use super::context::{Interpreter, Next};
use crate::analysis::flow::domain::{Cell, Effects, Form, Kinds, Outcome, Path, Ref, Source, Unknown};
use crate::ir::{Kind, Operand};

impl<'p> Interpreter<'p> {
    /// From names and values in turn.
    pub(super) fn structure(&mut self, features: &[Operand]) -> Ref {
        let name = |pair: &[Operand]| if let Operand::Constant(name) = pair[0] { Some(name) } else { None };
        let values: Vec<Ref> = features.chunks_exact(2).map(|pair| self.value(pair[1])).collect();
        match features.chunks_exact(2).map(name).collect::<Option<Vec<_>>>() {
            Some(names) if !self.world.is_open() => self.heap.structure(names, &values, self.here()),
            _ => {
                values.into_iter().for_each(|value| self.heap.swallow(value, Unknown::any(Source::Blurred)));
                self.unknown(Unknown { kinds: Kinds::one(Kind::Structure), is_ground: false, source: Source::Computed })
            }
        }
    }

    /// From keys and values in turn, if the keys are all different atoms and the values are ground.
    pub(super) fn dictionary(&mut self, entries: &[Ref]) -> Option<Ref> {
        let (mut keys, origin) = (FxHashSet::default(), self.here());
        let mut is_plain = |entry: &[Ref]| match (self.heap.get(entry[0]), entry.get(1)) {
            (Cell::Constant(key), Some(&value)) => key.is_key() && keys.insert(key) && self.heap.is_ground(value),
            _ => false,
        };
        if !entries.chunks(2).all(&mut is_plain) || self.world.is_open() {
            return None;
        }
        self.note(Effects::ERRS);
        let pairs: Vec<Ref> = entries.chunks(2).map(|entry| self.heap.compound(Form::Tuple, entry, origin)).collect();
        Some(self.heap.compound(Form::Dictionary, &pairs, origin))
    }

    /// A call of a dictionary with a key and a value, given where its pairs start and how many there are.
    pub(super) fn look_up(
        &mut self,
        (first, count): (Ref, u32),
        entry: &[Ref],
        path: Path,
        k: Next<'_, 'p>,
    ) -> Outcome {
        self.note(Effects::ERRS);
        let pair = self.heap.compound(Form::Tuple, entry, self.here());
        let pairs = self.add(Cell::Compound(Form::Tuple, first, count));
        self.member(Membership::Unifying, [pair, pairs], path, k)
    }
}
