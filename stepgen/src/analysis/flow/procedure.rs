//! A task with one way of being called, and what is known to come of that.

use std::rc::Rc;

use step_runtime::internal::Term;

use super::domain::{Certainty, Count, Effects, FailureId, Places, Shape, State};
use crate::common::text::Span;
use crate::ir::{Goal, TaskId};

/// A place in the list of procedures.
pub(crate) type ProcedureId = u32;

/// All that a callee knows of its call.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub task: TaskId,
    pub arguments: Shape,
    /// Of the places that the task reads.
    pub state: State,
    pub mode: Mode,
    /// The loose places that an assumption of the calling path may bear on.
    pub suspects: Places,
}

impl Key {
    /// Whether the whole of its state is known, as it is at the start of a game. Such calls have an allowance of their
    /// own, since they are the last to be followed and the best witnesses.
    pub fn is_exact(&self) -> bool {
        self.state.loose().is_empty()
    }
}

/// The first four are those of the calling path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[allow(clippy::struct_excessive_bools)]
pub(crate) struct Mode {
    pub is_doubtful: bool,
    pub has_assumed: bool,
    pub wants_all: bool,
    pub is_parsing: bool,
    /// Whether it is called from `initially`.
    pub is_starting: bool,
}

/// The arguments and the state, as they are at a solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Answer {
    pub values: Shape,
    pub state: State,
    pub certainty: Certainty,
    pub is_doubtful: bool,
}

/// What callers go by.
#[derive(Debug, Default)]
#[allow(clippy::struct_excessive_bools)]
pub(crate) struct Summary {
    /// Every solution is like one of these.
    pub answers: Vec<Answer>,
    pub solutions: Count,
    /// Whether it may run out of methods with no solution. In a task that must succeed, that is an error.
    pub may_run_out: bool,
    /// A way in which it really does.
    pub failure: Option<FailureId>,
    /// Whether calling it again and again uses up every method for a time.
    pub wears_out: bool,
    pub effects: Effects,
    /// Whether alternatives were left untried because only the first solution is wanted.
    pub has_untried: bool,
    /// Whether the solutions may come in another order than the answers.
    pub is_unordered: bool,
    /// Whether one answer may stand for several solutions.
    pub has_merged: bool,
}

impl Summary {
    /// Whether callers would make the same of both. Which failure is the witness makes no difference to them.
    pub fn is_like(&self, other: &Self) -> bool {
        let flags = |it: &Self| {
            (it.may_run_out, it.failure.is_some(), it.wears_out, it.has_untried, it.is_unordered, it.has_merged)
        };
        flags(self) == flags(other)
            && (self.solutions, self.effects) == (other.solutions, other.effects)
            && self.answers == other.answers
    }

    /// Whether it may have solutions that a call for the first one does not tell apart.
    pub fn may_answer_again(&self) -> bool {
        self.has_untried || self.solutions == Count::Many
    }

    /// Whether it never returns, and never raises an error either.
    pub fn is_endless(&self) -> bool {
        self.answers.is_empty() && !self.may_run_out && !self.effects.has_any(Effects::STOPS)
    }
}

/// A call that a procedure makes.
#[derive(Clone, Debug)]
pub(crate) struct Edge<'p> {
    pub callee: ProcedureId,
    /// There is none for the call that a fact table makes of its task's methods.
    pub goal: Option<&'p Goal>,
    /// As the caller has them, with their origins there.
    pub arguments: Shape,
    /// Whether it is the caller's own call over again, with the very same values.
    pub repeats: bool,
}

/// Something that goes wrong on a path that is not doubtful.
#[derive(Clone, Debug)]
pub(crate) struct Incident {
    pub span: Span,
    /// The one value at fault.
    pub value: Shape,
    /// The name of a variable that holds it there.
    pub variable: Option<Term>,
    pub problem: Problem,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Problem {
    /// `user` needs a value that `wanted` describes.
    WrongKind {
        user: String,
        wanted: String,
    },
    /// `user` needs a value.
    Unbound {
        user: String,
    },
    PrintsUnbound,
    /// A draw from `lowest` up to the value has nothing to choose from.
    EmptyRange {
        lowest: i64,
    },
}

pub(crate) struct Procedure<'p> {
    pub key: Key,
    pub summary: Rc<Summary>,
    pub edges: Vec<Edge<'p>>,
    pub incidents: Vec<Incident>,
    /// Whether it was too much to follow, so that its summary allows anything.
    pub is_opaque: bool,
}
