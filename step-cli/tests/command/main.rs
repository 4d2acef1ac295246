//! Tests of the `stepgen` binary, as a user meets it. They share one cache, so the runtime is built once.

// Tests start in order of name, and the longest is in here.
mod a_new_crate;
mod buildings;
mod check_and_emit;
mod externs;
mod graph;
mod guidance;
mod native;
mod project;
mod repl;
mod run;
mod running;
mod sample;
mod trace;
mod watch;
