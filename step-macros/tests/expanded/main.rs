//! Runs what the macros generate from the tokens that rustc really gives them. `tests/misuse` has what must not compile.

#![deny(warnings)]

mod host;
mod inline;
mod types;
