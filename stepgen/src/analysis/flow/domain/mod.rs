//! What the analysis knows at one point: values, state, and what may come of a goal.

mod admission;
mod bags;
mod heap;
mod outcome;
mod path;
mod shape;
mod state;
mod unify;
mod value;

pub(crate) use admission::{Admission, Precision, Verdict};
pub(crate) use bags::{Bags, Item, Store};
pub(crate) use heap::{Cell, Heap, Ref};
pub(crate) use outcome::{Count, Effects, Failure, FailureId, Outcome, Reason};
pub(crate) use path::{Certainty, Path, Rest};
pub(crate) use shape::{BagId, Form, Node, Part, Shape, values_of};
pub(crate) use state::{Entry, Place, Places, State};
pub(crate) use unify::Match;
pub(crate) use value::{Kinds, Origin, Source, Unknown};
