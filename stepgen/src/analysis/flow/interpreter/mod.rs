//! Follows the IR with values that are only partly known, much as the evaluator follows it with real ones.
//!
//! Each goal is given the path so far and what comes after it, and says what may come of the two together. `solver`
//! does that for one procedure at a time, until no summary changes.

mod arithmetic;
mod builtins;
mod calls;
mod choices;
mod collections;
mod context;
mod declared;
mod dynamic;
mod facts;
mod globals;
mod goals;
mod higher;
mod incidents;
mod loops;
mod methods;
mod opaque;
mod records;
mod solver;
mod stack;

pub(crate) use context::Interpreter;
pub(crate) use declared::from_game;
