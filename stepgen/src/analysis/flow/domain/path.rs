//! What is known of one way through a method, apart from the values of its variables.

use super::state::State;

/// Whether a path is taken whenever its method is entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Certainty {
    Certain,
    /// For some random draws, or for some value of one global.
    Possible,
    /// As far as the analysis can tell.
    Guessed,
}

/// A `[once]`, `[cool]` or `[sequence]` that a path has passed, after which it is closed for a while.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Rest {
    /// For how many calls. `u32::MAX` is for good.
    pub calls: u32,
    /// The counter that tells it from others.
    pub slot: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(clippy::struct_excessive_bools)]
pub(crate) struct Path {
    pub state: State,
    pub certainty: Certainty,
    /// Whether it rests on a guess at a blurred value. Such a path is followed, but witnesses nothing.
    pub is_doubtful: bool,
    /// Whether it has passed a test that may bear in some unknown way on the loose globals that are suspect.
    pub has_assumed: bool,
    /// Whether the solutions after the first are wanted.
    pub wants_all: bool,
    /// Whether printing is reading.
    pub is_parsing: bool,
    pub rest: Option<Rest>,
    /// Which run of a goal such as `Not` or `FindAll` it is in, since each ends in its own way.
    pub scope: u32,
}

impl Path {
    /// Notes that it has passed a test that it might have failed.
    pub fn guess(&mut self) {
        (self.certainty, self.has_assumed) = (Certainty::Guessed, true);
    }

    pub fn guessed(&self) -> Self {
        let mut path = self.clone();
        path.guess();
        path
    }

    pub fn doubted(&self) -> Self {
        Self { is_doubtful: true, ..self.guessed() }
    }

    pub fn at_most(&self, certainty: Certainty) -> Self {
        Self { certainty: self.certainty.max(certainty), ..self.clone() }
    }
}
