//! Declaration groups: Step code that runs in the compiler and rewrites the heads of the methods after it.

mod expander;
mod oracle;
mod quoting;

pub(crate) use expander::{expand, may_apply};
