//! The one intermediate form, which every front end produces and both back ends consume.
//!
//! It numbers things as the runtime does, so that its terms and tables pass through unchanged.

#[cfg(feature = "steps")]
pub(crate) mod building;
pub(crate) mod builtins;
mod dispatch;
mod effects;
mod goal;
mod interface;
mod kinds;
mod modes;
mod pool;
mod program;
mod task;

pub(crate) use dispatch::{Attempt, Dispatch, Ending, InOrder, Looping, MethodSet, MethodTable, Order, Retry, Switch};
pub(crate) use goal::{Action, BlockKind, BranchOrder, Goal, GoalKind, Local, Operand, Part, Pattern, TaskId, Value};
pub(crate) use interface::{Extern, ExternKind, Parameter, Signature, Type};
pub(crate) use kinds::{INT, Kind, NUMBER, Need, SEQUENCE, need};
pub(crate) use modes::{Known, Mode, Variant};
pub(crate) use pool::Pool;
pub(crate) use program::{Program, Translation};
pub(crate) use task::{Body, LocalName, Method, Methods, Task};
