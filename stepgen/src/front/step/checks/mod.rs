//! Finds mistakes that are visible in the source.
//!
//! `walk` goes through each method once, in running order, and hands what it meets to `calls`, `arguments`, `values`
//! and `state`. What depends on the whole program is noted on the way, and judged afterwards by `names`, `matching`,
//! `unreachable` and `unused`. A check that cannot be sure says nothing.

mod arguments;
mod calls;
mod checker;
mod findings;
mod globals;
mod heads;
mod kinds;
mod locals;
mod matching;
mod names;
mod site;
mod state;
#[cfg(test)]
mod tests;
mod unreachable;
mod unused;
mod values;
mod variables;
mod walk;

pub(crate) use checker::check;
