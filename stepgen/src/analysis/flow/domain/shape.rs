//! Values in a form that can be kept and compared: the arguments of a call, an answer, a stored row.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use step_runtime::internal::{Tag, Term};

use super::value::{Kinds, Origin, Source, Unknown};
use crate::ir::Kind;

/// A set of values in [`Bags`](super::Bags).
pub(crate) type BagId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Tuple,
    /// A list grown by `add`, newest first. It is never empty.
    List,
    /// A head and a tail.
    Cons,
    /// The patterns and the goals.
    Lambda,
    /// The values of a feature structure. The heap has their names, under this number.
    Structure(u32),
    /// A tuple for each key with its value.
    Dictionary,
}

impl Form {
    pub fn kind(self) -> Kind {
        match self {
            Self::Tuple | Self::Cons => Kind::Tuple,
            Self::List => Kind::List,
            Self::Lambda => Kind::Task,
            Self::Structure(_) => Kind::Structure,
            Self::Dictionary => Kind::Other,
        }
    }
}

/// Variables and unknowns are numbered together, and the same number is the same value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Constant(Term),
    /// Sure to be unbound, and to be part of no unknown.
    Variable(u32),
    Unknown(u32, Unknown),
    /// So many values follow it.
    Compound(Form, u32),
    /// A tuple, or a list or queue, of any length. Each element is one of the bag's values.
    Many(Kind, BagId),
}

impl Node {
    pub fn kinds(self) -> Kinds {
        match self {
            Self::Constant(constant) => Kinds::of_constant(constant),
            Self::Variable(_) => Kinds::ANY,
            Self::Unknown(_, unknown) => unknown.kinds,
            Self::Compound(form, _) => Kinds::one(form.kind()),
            Self::Many(kind, _) => Kinds::one(kind),
        }
    }

    pub fn constant(self) -> Option<Term> {
        if let Self::Constant(constant) = self { Some(constant) } else { None }
    }

    /// Unlike a derived hash, this is the same on every platform, so that findings are too.
    fn digest(self) -> u64 {
        let (variant, number, detail) = match self {
            Self::Constant(constant) => return constant.word().rotate_right(16) ^ constant.word(),
            Self::Variable(number) => (1, number, 0),
            Self::Unknown(number, unknown) => {
                (2 + unknown.source as u64, number, unknown.kinds.bits() ^ u16::from(unknown.is_ground))
            }
            Self::Compound(Form::Structure(names), _) => (8, names, 0),
            Self::Compound(form, count) => (6, count, form.kind() as u16 * 2 + u16::from(form == Form::Cons)),
            Self::Many(kind, bag) => (7, bag, kind as u16),
        };
        variant << 60 | u64::from(detail) << 32 | u64::from(number)
    }

    fn is_ground(self) -> bool {
        match self {
            Self::Variable(_) => false,
            Self::Unknown(_, unknown) => unknown.is_ground,
            _ => true,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub node: Node,
    pub origin: Origin,
}

/// Several values, each in prefix order. Origins play no part in comparing them.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    parts: Rc<[Part]>,
    hash: u64,
}

impl Shape {
    pub fn new(parts: &[Part]) -> Self {
        let mix =
            |hash: u64, part: &Part| (hash.rotate_left(23) ^ part.node.digest()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Self { parts: parts.into(), hash: parts.iter().fold(0, mix) }
    }

    pub fn of_constants(constants: &[Term], origin: Origin) -> Self {
        Self::new(&Vec::from_iter(constants.iter().map(|&constant| Part { node: Node::Constant(constant), origin })))
    }

    pub fn of_unknowns(unknowns: impl IntoIterator<Item = Unknown>, origin: Origin) -> Self {
        let part = |(number, unknown): (u32, Unknown)| Part { node: Node::Unknown(number, unknown), origin };
        Self::new(&Vec::from_iter((0..).zip(unknowns).map(part)))
    }

    /// A number by which to sort shapes, the same in every build.
    pub fn order(&self) -> u64 {
        self.hash
    }

    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The parts of each value in turn.
    pub fn values(&self) -> impl Iterator<Item = &[Part]> {
        values_of(&self.parts)
    }

    /// Whether each value is an atom, which is equal to another only if its node is.
    pub fn is_all_atoms(&self) -> bool {
        self.parts.iter().all(|part| part.node.constant().is_some_and(Term::is_key))
    }

    pub fn is_ground(&self) -> bool {
        self.parts.iter().all(|part| part.node.is_ground())
    }

    /// Forgets the constants of the values that `varies` picks by position. Tasks and the tags of tuples stay.
    pub fn blurred(&self, varies: impl Fn(usize) -> bool) -> Self {
        let (mut parts, mut next) = (Vec::with_capacity(self.parts.len()), self.parts.len() as u32 * 2);
        for (position, value) in self.values().enumerate() {
            let mut is_tag = false;
            for &part in value {
                let is_kept = is_tag || !varies(position) || part.node.constant().is_none_or(|it| it.is(Tag::Task));
                is_tag = matches!(part.node, Node::Compound(Form::Tuple, _));
                next += 1;
                let blurred = Node::Unknown(next, Unknown::ground(part.node.kinds(), Source::Blurred));
                parts.push(if is_kept { part } else { Part { node: blurred, ..part } });
            }
        }
        Self::renumbered(parts)
    }

    /// With each number that was computed made unknown, so that storing a count does not store every count.
    pub fn without_computed_numbers(&self) -> Self {
        self.with_unknowns(|part| {
            let is_computed = part.origin.is_computed && part.node.constant().is_some();
            is_computed.then(|| Unknown::ground(part.node.kinds(), Source::Computed))
        })
    }

    /// For a value that is kept somewhere while its variables are not.
    pub fn with_variables_unknown(&self) -> Self {
        self.with_unknowns(|part| matches!(part.node, Node::Variable(_)).then(|| Unknown::any(Source::Blurred)))
    }

    fn with_unknowns(&self, replace: impl Fn(Part) -> Option<Unknown>) -> Self {
        let replaced = |(&part, number): (&Part, u32)| {
            replace(part).map_or(part, |unknown| Part { node: Node::Unknown(number, unknown), ..part })
        };
        Self::renumbered(self.parts.iter().zip(self.parts.len() as u32..).map(replaced).collect())
    }

    /// Keeps of each value only whether it is unbound, and whether it is ground.
    pub fn flattened(&self) -> Self {
        let mut places = vec![0_u32; self.parts.len()];
        for part in self.parts.iter() {
            if let Node::Variable(number) = part.node {
                places[number as usize] += 1;
            }
        }
        let flatten = |(value, number): (&[Part], u32)| {
            let node = match value[0].node {
                Node::Variable(variable) if places[variable as usize] == 1 => Node::Variable(number),
                _ if value.iter().all(|part| part.node.is_ground()) => {
                    Node::Unknown(number, Unknown::ground(Kinds::BOUND, Source::Blurred))
                }
                _ => Node::Unknown(number, Unknown::any(Source::Blurred)),
            };
            Part { node, origin: value[0].origin }
        };
        Self::renumbered(self.values().zip(0..).map(flatten).collect())
    }

    /// Numbers the variables and unknowns in order of first place, so that like shapes are equal.
    pub fn renumbered(mut parts: Vec<Part>) -> Self {
        let mut old_numbers = Vec::new();
        for part in &mut parts {
            if let Node::Variable(number) | Node::Unknown(number, _) = &mut part.node {
                let known = old_numbers.iter().position(|old| old == number);
                old_numbers.extend(known.is_none().then_some(*number));
                *number = known.unwrap_or(old_numbers.len() - 1) as u32;
            }
        }
        Self::new(&parts)
    }
}

/// Splits parts in prefix order into their values.
pub(crate) fn values_of(mut parts: &[Part]) -> impl Iterator<Item = &[Part]> {
    std::iter::from_fn(move || {
        let (mut length, mut awaited) = (0, 1);
        while awaited > 0 {
            awaited += if let Node::Compound(_, count) = parts.get(length)?.node { count } else { 0 };
            (length, awaited) = (length + 1, awaited - 1);
        }
        parts.split_off(..length)
    })
}

impl PartialEq for Shape {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash && self.parts.iter().map(|part| part.node).eq(other.parts.iter().map(|part| part.node))
    }
}

impl Eq for Shape {}

impl Hash for Shape {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.hash);
    }
}
