//! Follows values through a program: one abstract interpretation of the IR, for each task and each way of calling it.
//!
//! A [`Procedure`](procedure::Procedure) is a task with what is known of one call: which arguments are unbound, which
//! constants the others are, and what the state holds. Its summary has the answers that it may give, so the columns of
//! a row stay together.
//! Constants are kept for as long as [`domain::Admission`] allows, and each carries the place that it came from.
//!
//! Two kinds of fact come of it, and they are kept apart:
//!
//! - What *may* happen is over-estimated, so that what it rules out is proved. That holds for any game only in
//!   [`World::Open`].
//! - A *witness* is a path on which nothing was guessed about a blurred value. Only the checks use those.

mod agenda;
pub(crate) mod domain;
mod effort;
mod heads;
mod interpreter;
mod lifetimes;
pub(crate) mod observed;
pub(crate) mod procedure;
mod roots;
mod survey;
mod ties;
mod world;

pub(crate) use interpreter::Interpreter;
pub(crate) use roots::Flow;
pub(crate) use survey::{Survey, own_footprint};
pub(crate) use world::{Gaps, World};
