//! Errors and warnings as data. Passes push them into a sink, and a driver renders them last.

mod allow;
mod lint;
mod message;
mod quota;
mod quoting;
mod render;
mod sink;
mod spelling;
#[cfg(test)]
mod tests;

pub(crate) use allow::{allow_by_comments, allow_list};
pub use lint::{Level, Lint};
pub(crate) use message::{Diagnostic, Outcome, Written};
pub(crate) use quota::Quota;
pub(crate) use quoting::{as_code, quoted};
pub(crate) use sink::Diagnostics;
pub(crate) use spelling::{Speller, nearest};
