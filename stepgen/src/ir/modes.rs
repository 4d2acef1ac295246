//! What the plan has proved of arguments and locals.

use step_runtime::internal::{Tag, Term};

/// What is sure of a word. Each implies those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Known {
    #[default]
    Nothing,
    /// It is no variable, so it needs no resolving.
    Bound,
    /// Nor is any part of it.
    Settled,
    Int,
}

impl Known {
    pub fn of_constant(constant: Term) -> Self {
        match constant.tag() {
            Tag::Int => Self::Int,
            Tag::Hole | Tag::Blank => Self::Nothing,
            _ if constant.is_open() => Self::Bound,
            _ => Self::Settled,
        }
    }
}

/// How an argument is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    In(Known),
    /// It would be a new variable that nothing else refers to, so the task returns its value.
    Out,
    /// It is an unbound variable that the task can reach in no other way, so unifying with it cannot fail.
    Fresh,
}

impl Mode {
    pub const ANY: Self = Self::In(Known::Nothing);

    /// The most that holds of both.
    pub fn meet(self, other: Self) -> Self {
        match (self, other) {
            (Self::In(one), Self::In(other)) => Self::In(one.min(other)),
            (Self::Out, Self::Out) => Self::Out,
            (Self::Out | Self::Fresh, Self::Out | Self::Fresh) => Self::Fresh,
            _ => Self::ANY,
        }
    }
}

/// Says that a task is a copy of another, for one way of calling it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Variant {
    pub original: u32,
    pub modes: Vec<Mode>,
    /// Whether its callers want only the first solution.
    pub is_first: bool,
}
