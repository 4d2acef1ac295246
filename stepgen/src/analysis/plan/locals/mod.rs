//! Defines each variable at its first occurrence, and notes what is known of it from there on.
//!
//! Where that occurrence would only bind it, the local simply takes the value, and needs no cell and no trail entry.

mod bodies;
mod calls;
mod definer;
mod goals;

pub(super) use definer::{Callee, Callees, Setting, Site};
pub(super) use goals::define;
