//! `stepgen repl`

mod completion;
mod directive;
mod input;
mod output;
mod session;

use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Args;
use step_runtime::Limits;

use self::session::Session;
use crate::program::ProgramArguments;

/// Try a program line by line
///
/// Each line is a method body, such as `[Owes ?who bram ?amount]`, and shows its text and its variables. State passes
/// from each line to the next. This needs no Rust toolchain, and also reads lines from a pipe.
#[derive(Debug, Args)]
#[command(after_long_help = directive::help())]
pub struct Repl {
    /// Seed the random choices, so that the same lines give the same text [default: a random seed]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Stop a line with an error after N task calls; 0 is no limit
    #[arg(long, value_name = "N", default_value_t = Limits::default().calls)]
    limit: u64,

    #[command(flatten)]
    program: ProgramArguments,
}

impl Repl {
    pub fn execute(&self) -> Result<ExitCode> {
        let seed = self.seed.map_or_else(getrandom::u64, Ok).context("cannot pick a seed; give one with --seed")?;
        Session::start(self.program.builder()?, seed, self.limit)?.run()
    }
}
