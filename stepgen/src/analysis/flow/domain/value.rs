//! What is known of a value that is not known exactly, and where a value comes from.

use step_runtime::internal::{Tag, Term};

use crate::common::text::Span;
use crate::ir::{Kind, Type};

/// A set of kinds of value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Kinds(u16);

impl Kinds {
    pub const NONE: Self = Self(0);
    /// Every kind, and being unbound. What is unbound may become anything, so no smaller set allows that.
    pub const ANY: Self = Self(u16::MAX);
    pub const BOUND: Self = Self(u16::MAX >> 1);
    pub const NUMBER: Self = Self::of(&[Kind::Int, Kind::Float]);
    /// Those that may unify with each other.
    pub const SEQUENCE: Self = Self::of(&[Kind::Tuple, Kind::Text, Kind::List]);

    pub const fn of(kinds: &[Kind]) -> Self {
        match kinds {
            [] => Self::NONE,
            [first, rest @ ..] => Self(1 << *first as u16 | Self::of(rest).0),
        }
    }

    pub const fn one(kind: Kind) -> Self {
        Self(1 << kind as u16)
    }

    pub fn of_constant(constant: Term) -> Self {
        Self::one(match constant.tag() {
            Tag::Symbol | Tag::String | Tag::Quoted => Kind::String,
            Tag::Int => Kind::Int,
            Tag::Float => Kind::Float,
            Tag::Bool => Kind::Bool,
            Tag::Null => Kind::Null,
            Tag::Tuple | Tag::Cons => Kind::Tuple,
            Tag::Text => Kind::Text,
            Tag::EmptyList | Tag::List | Tag::Queue => Kind::List,
            Tag::Task | Tag::Lambda => Kind::Task,
            Tag::Structure => Kind::Structure,
            _ => Kind::Other,
        })
    }

    /// Those that can cross to or from Rust as a declared type.
    pub fn of_type(declared: &Type) -> Self {
        match declared {
            Type::Any => Self::BOUND,
            Type::Bool => Self::one(Kind::Bool),
            Type::Int => Self::one(Kind::Int),
            Type::Float => Self::NUMBER,
            Type::String | Type::Quoted => Self::of(&[Kind::String, Kind::Text]),
            Type::Text => Self::one(Kind::Text),
            Type::Handle(_) => Self::one(Kind::Other),
            Type::Option(inner) => Self::of_type(inner).with(Self::one(Kind::Null)),
            Type::Map(..) => Self::of(&[Kind::Structure, Kind::Other]),
            Type::List(_) | Type::Set(_) | Type::Stack(_) | Type::Queue(_) | Type::Tuple(_) => Self::SEQUENCE,
        }
    }

    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn within(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn has(self, kind: Kind) -> bool {
        self.meets(Self::one(kind))
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn may_be_unbound(self) -> bool {
        !self.is_within(Self::BOUND)
    }

    pub fn bits(self) -> u16 {
        self.0
    }
}

/// Why a value is unknown. That decides whether a guess at it can be a witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Source {
    /// The game gives it, and may give whatever the script asks about.
    Game,
    /// It is the value of a name that nothing defines, which has been reported.
    Missing,
    /// Arithmetic or a built-in made it.
    Computed,
    /// The analysis has lost track of it, or of a test that it has passed.
    Blurred,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Unknown {
    pub kinds: Kinds,
    /// Whether every element of it, at any depth, is bound.
    pub is_ground: bool,
    pub source: Source,
}

impl Unknown {
    pub const fn any(source: Source) -> Self {
        Self { kinds: Kinds::ANY, is_ground: false, source }
    }

    pub const fn ground(kinds: Kinds, source: Source) -> Self {
        Self { kinds, is_ground: true, source }
    }

    /// One of its elements.
    pub fn element(self) -> Self {
        if self.is_ground { Self::ground(Kinds::BOUND, self.source) } else { Self::any(self.source) }
    }
}

/// The goal, head or row at which a value is written or made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Origin {
    pub span: Span,
    /// The symbol that names it, if it is a variable of the source.
    pub name: Option<Term>,
    /// Whether it is a number that was worked out or drawn, and not written.
    pub is_computed: bool,
}

impl Origin {
    pub fn at(span: Span) -> Self {
        Self { span, name: None, is_computed: false }
    }
}
