//! Compiles and runs the Rust in the README and `docs`, as one doctest for each page.
//!
//! A page's `rust` blocks run in order in one function, among the files that the page shows; `rust ignore` is left out,
//! and `// build.rs` is only compiled. A `text` block straight after one is what it prints with `println!`.
//! `step-cli/tests/manual.rs` runs the commands, and says how a block names its file.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/pages.rs"));
