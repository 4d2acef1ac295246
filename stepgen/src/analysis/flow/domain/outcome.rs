//! What may come of some goals.

use super::shape::Shape;
use crate::common::text::Span;

/// The most solutions that there can be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Count {
    #[default]
    None,
    One,
    Many,
}

impl Count {
    pub fn plus(self, other: Self) -> Self {
        if self == Self::None || other == Self::None { self.max(other) } else { Self::Many }
    }
}

/// What a call may do besides having solutions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Effects(u8);

impl Effects {
    pub const PRINTS: Self = Self(1);
    /// Changes a global, a table or a counter, or asks the game to act.
    pub const CHANGES: Self = Self(2);
    pub const DRAWS: Self = Self(4);
    /// May raise an error other than for reaching a limit.
    pub const ERRS: Self = Self(8);
    /// Has a path that is sure to end in an error, and so is a way out of a loop.
    pub const STOPS: Self = Self(16);
    pub const ALL: Self = Self(31);

    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn has_any(self, of: Self) -> bool {
        self.0 & of.0 != 0
    }
}

/// A place in the analysis's list of failures.
pub(crate) type FailureId = u32;

/// A goal at which a path fails.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub span: Span,
    pub reason: Reason,
}

#[derive(Clone, Debug)]
pub(crate) enum Reason {
    /// No head matches.
    Heads,
    /// A test of these values does not hold.
    Test(Shape),
    /// The call of the procedure with this number fails, given these arguments.
    Call(u32, Shape),
    /// A `[once]` or a `[sequence]` is used up.
    Spent,
}

/// What comes of some goals and of all that follows them, up to the end of the method.
///
/// The first two fields are proved, and err towards "may". The last is a witness, and errs towards "none".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    /// Whether they may give up without ever having reached the end. Raising an error is not giving up.
    pub may_fail: bool,
    /// How often they may reach it.
    pub ends: Count,
    /// A way in which they really do give up.
    pub failure: Option<FailureId>,
}

impl Outcome {
    pub const ENDED: Self = Self { may_fail: false, ends: Count::One, failure: None };
    /// By an error, or by never returning. Nothing is known of a call until it has been followed, so it starts so too.
    pub const STOPPED: Self = Self { may_fail: false, ends: Count::None, failure: None };
    pub const UNKNOWN: Self = Self { may_fail: true, ends: Count::Many, failure: None };
    /// What [`Self::or`] leaves as it is.
    pub const NOTHING_YET: Self = Self { failure: Some(Self::NO_HEADS), ..Self::STOPPED };
    /// The failure that says least: no head matches.
    pub const NO_HEADS: FailureId = 0;
    /// That of having no alternatives at all.
    pub const EXHAUSTED: Self = Self::failed(Self::NO_HEADS);

    pub const fn failed(failure: FailureId) -> Self {
        Self { may_fail: true, ends: Count::None, failure: Some(failure) }
    }

    pub fn may_end(self) -> bool {
        self.ends != Count::None
    }

    /// This, after a test that may fail.
    pub fn or_failing(self) -> Self {
        Self { may_fail: true, ..self }
    }

    /// Both are tried, one after the other.
    pub fn then(self, next: Self) -> Self {
        Self {
            may_fail: self.may_fail && next.may_fail,
            ends: self.ends.plus(next.ends),
            failure: self.both_fail(next),
        }
    }

    /// One or the other happens.
    pub fn or(self, other: Self) -> Self {
        Self {
            may_fail: self.may_fail || other.may_fail,
            ends: self.ends.max(other.ends),
            failure: self.both_fail(other),
        }
    }

    /// The more telling of two failures, if both have one.
    fn both_fail(self, other: Self) -> Option<FailureId> {
        let (first, second) = self.failure.zip(other.failure)?;
        Some(if first == Self::NO_HEADS { second } else { first })
    }
}
