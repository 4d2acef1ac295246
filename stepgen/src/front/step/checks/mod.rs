//! Finds mistakes that are visible in the source.
//!
//! `walk` goes through each method once, in running order, and hands what it meets to `calls`, `arguments`, `values`
//! and `state`. What depends on the whole program is noted on the way, and judged afterwards by `names`, `matching`,
//! `unreachable` and `unused`. A check that cannot be sure says nothing.
//!
//! `comparisons`, `commas` and `wrapped` look for a beginner's syntax. They run last, so that a slip which has tripped
//! another check is explained in that finding and draws no second one.

mod arguments;
mod calls;
mod checker;
mod commas;
mod comparisons;
mod findings;
mod globals;
mod heads;
mod infix;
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
mod wrapped;

pub(crate) use checker::check;
