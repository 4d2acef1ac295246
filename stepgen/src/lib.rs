//! An ahead-of-time compiler from Step to Rust.

mod diagnostic;
mod options;
mod source;
mod step;
