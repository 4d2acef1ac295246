//! Tests of the `stepgen` binary, as a user meets it. They share one cache, so the runtime is built once.

mod buildings;
mod check_and_emit;
mod externs;
mod graph;
mod guidance;
mod native;
mod new;
mod project;
mod repl;
mod run;
mod running;
mod sample;
mod trace;
mod watch;
