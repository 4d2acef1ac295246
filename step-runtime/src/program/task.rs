//! What the runtime knows about each task.

use super::call_rules::{Commit, Exhaustion};
use crate::term::Term;

/// Yes-or-no facts about a task.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traits(pub u16);

impl Traits {
    /// Declared as a task that may fail. Only the compiler reads this and the next, to make its plan.
    pub const FALLIBLE: Self = Self(1);
    /// Declared as a task whose further methods are tried after one has succeeded.
    pub const RETRIABLE: Self = Self(1 << 1);
    /// Declared with a fact table.
    pub const FLUENT: Self = Self(1 << 2);
    /// Stores its own solutions.
    pub const REMEMBERED: Self = Self(1 << 3);
    /// Its fact table ignores the last argument in keys.
    pub const FUNCTION: Self = Self(1 << 4);
    /// Not a task of the program.
    pub const BUILTIN: Self = Self(1 << 5);
    /// `BinaryTask` holds of it.
    pub const BINARY: Self = Self(1 << 6);
    /// Made by the compiler, and not callable by name.
    pub const HIDDEN: Self = Self(1 << 7);
    /// Takes more arguments than its arity, too.
    pub const VARIADIC: Self = Self(1 << 8);
    /// Takes the last output token in place of its arguments.
    pub const SUFFIX: Self = Self(1 << 9);
    /// Hands each call to a metatask; its own methods are in `inner`.
    pub const META: Self = Self(1 << 10);
    /// A BotL table, whose rows are in its fact table and are not undone.
    pub const TABLE: Self = Self(1 << 11);
    /// Reads no state. It is worked out only in a program that uses `FastPartialOrder`.
    pub const STATELESS: Self = Self(1 << 12);

    /// Whether every one of `traits` is set.
    #[inline]
    pub const fn has(self, traits: Self) -> bool {
        self.0 & traits.0 == traits.0
    }

    /// These traits and the others.
    #[must_use]
    pub const fn with(self, traits: Self) -> Self {
        Self(self.0 | traits.0)
    }
}

/// One entry of the program's task list.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    /// A symbol.
    pub name: Term,
    /// The number of arguments; the least number if it is variadic.
    pub arity: u8,
    /// What kind of task it is.
    pub traits: Traits,
    /// For a call through a method table or a fact table, when it commits.
    pub commit: Commit,
    /// For such a call, what running out means.
    pub exhaustion: Exhaustion,
    /// Its fact table.
    pub facts: Option<u32>,
    /// The hidden task that this one wraps.
    pub inner: Option<u32>,
    /// The slot of its name, if the program assigns to that.
    pub slot: Option<u32>,
    /// Its method table.
    pub table: Option<u32>,
    /// A hidden task that gives its first solution sooner, when the game calls it.
    pub first: Option<u32>,
}

impl Task {
    /// How many leading arguments make a key of its fact table.
    pub(crate) fn key_length(&self) -> usize {
        usize::from(self.arity).saturating_sub(usize::from(self.traits.has(Traits::FUNCTION)))
    }
}
