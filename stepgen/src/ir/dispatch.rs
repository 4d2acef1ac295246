//! How a call of a task finds and tries its methods. The plan decides all of it, and back ends only carry it out.

use step_runtime::internal::{Machine, Term, selector};

/// How a call finds its methods.
#[derive(Debug)]
pub(crate) enum Dispatch {
    /// Each in turn, skipping those that a switch rules out.
    InOrder(InOrder),
    /// Through a table, which the runtime searches under the task's rules.
    Table(MethodTable),
}

impl Default for Dispatch {
    fn default() -> Self {
        Self::InOrder(InOrder::default())
    }
}

/// A task's methods as the rows of a table.
#[derive(Debug, Default)]
pub(crate) struct MethodTable {
    /// Its place in [`Program::tables`](super::Program::tables).
    pub number: u32,
    /// The places of the methods that have code, in the order that the table numbers them. Each takes a continuation
    /// exactly if its task does.
    pub with_code: Vec<usize>,
}

/// The plan for trying a few methods one after another.
#[derive(Debug, Default)]
pub(crate) struct InOrder {
    pub order: Order,
    /// The *candidates* of a call are the methods that every one of these lets through, before any method has run.
    pub switches: Vec<Switch>,
    /// A candidate that is drawn at random is tried only if these let it through too. They cannot narrow the draw
    /// itself, since a seed's text depends on it.
    pub sieve: Vec<Switch>,
    /// One for each method.
    pub attempts: Vec<Attempt>,
    /// Whether the call has to note that its continuation has been reached. Once it has, running out is no error.
    pub notes_success: bool,
}

/// In which order the candidates are tried.
#[derive(Debug, Default)]
pub(crate) enum Order {
    #[default]
    Written,
    Random,
    /// With the weight of each method.
    Weighted(Vec<f32>),
}

impl InOrder {
    /// The methods that some of its switches let through, given the resolved arguments.
    #[inline]
    pub fn let_through(&self, switches: &[Switch], m: &Machine<'_>, arguments: &[Term]) -> MethodSet {
        let narrow = |set: MethodSet, switch: &Switch| {
            let argument = arguments[switch.argument];
            set.and(switch.methods_for(if switch.is_inside {
                selector::of_first(m, argument)
            } else {
                selector::of(argument)
            }))
        };
        switches.iter().fold(MethodSet::first(self.attempts.len()), narrow)
    }

    /// Whether the method in this place is a candidate of every call.
    pub fn always_tries(&self, place: usize) -> bool {
        self.switches.iter().all(|switch| switch.otherwise.contains(place))
    }

    pub fn may_loop(&self) -> bool {
        self.attempts.iter().any(|attempt| matches!(attempt.ending, Ending::Again(_)))
    }
}

/// Rules methods out by one argument. An unbound argument rules none out.
#[derive(Debug)]
pub(crate) struct Switch {
    pub argument: usize,
    /// Whether it looks at the first element of the argument, and not at the argument itself.
    pub is_inside: bool,
    /// Each selector that a head has there, with the methods that it lets through.
    pub cases: Vec<(Term, MethodSet)>,
    /// The methods that any other value lets through. They are in every case too.
    pub otherwise: MethodSet,
}

impl Switch {
    #[inline]
    fn methods_for(&self, found: Term) -> MethodSet {
        if found == selector::UNBOUND {
            return MethodSet::first(MethodSet::CAPACITY);
        }
        self.cases.iter().find(|(case, _)| *case == found).map_or(self.otherwise, |&(_, methods)| methods)
    }
}

/// How one method is tried.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Attempt {
    pub ending: Ending,
    pub retry: Retry,
    /// Whether a failure that is retried may have left anything to undo.
    pub needs_undo: bool,
    /// The place of the goal from which on the body cannot fail without having succeeded.
    pub sure_from: usize,
}

/// What a body does when it gets to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// It returns. If the task has a continuation, the task calls it.
    Return,
    /// It calls the continuation.
    Continue,
    /// Its last goal calls its own task, and nothing before that leaves a choice point.
    Again(Looping),
}

/// When a last call takes the place of the call that made it, and so needs no stack and leaves no line in a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Looping {
    /// No later method could ever be tried after it.
    Always,
    /// If no later method is a candidate. Otherwise it is an ordinary call.
    IfLastCandidate,
}

/// Whether a failure that comes back from a method is undone, so that the call can go on to the next candidate or run
/// out. If it is not, the call fails at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Retry {
    Always,
    /// Not if the method had returned, and the failure is that of the task's continuation.
    UnlessReturned,
    /// Not if the call has noted a success.
    UnlessSucceeded,
    /// Not if the failure has passed the method's cut.
    UnlessCut,
    Never,
}

/// Some of a task's methods, with a bit for each place from the lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MethodSet(pub u64);

impl MethodSet {
    /// The most methods that a task may have and still be tried in order.
    pub const CAPACITY: usize = 63;

    /// The first `count` methods.
    #[inline]
    pub const fn first(count: usize) -> Self {
        Self((1 << count) - 1)
    }

    #[inline]
    pub fn contains(self, place: usize) -> bool {
        self.0 >> place & 1 == 1
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl FromIterator<usize> for MethodSet {
    fn from_iter<I: IntoIterator<Item = usize>>(places: I) -> Self {
        Self(places.into_iter().fold(0, |bits, place| bits | 1 << place))
    }
}
