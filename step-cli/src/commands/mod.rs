//! One module for each command.

mod build;
mod check;
mod emit;
mod graph;
mod new;
mod repl;
mod run;
mod sample;

use std::process::ExitCode;

use anyhow::Result;
use clap::Subcommand;

#[derive(Debug, Subcommand)]
pub enum Command {
    Check(check::Check),
    Emit(emit::Emit),
    Run(run::Run),
    Build(build::Build),
    Repl(repl::Repl),
    Sample(sample::Sample),
    Graph(graph::Graph),
    New(new::New),
}

impl Command {
    /// An error means that the program or the command line was refused.
    pub fn execute(&self) -> Result<ExitCode> {
        match self {
            Self::Check(check) => check.execute(),
            Self::Emit(emit) => emit.execute(),
            Self::Run(run) => run.execute(),
            Self::Build(build) => build.execute(),
            Self::Repl(repl) => repl.execute(),
            Self::Sample(sample) => sample.execute(),
            Self::Graph(graph) => graph.execute(),
            Self::New(new) => new.execute(),
        }
    }
}
