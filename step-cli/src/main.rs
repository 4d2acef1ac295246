//! The `stepgen` command.

mod calls;
mod commands;
mod driver;
mod excerpt;
mod native;
mod output;
mod program;
mod terminal;
mod trace;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;

const EXIT_STATUS_HELP: &str = "\
Exit status:
  0  All went well
  1  A call failed or raised an error
  2  The program or the command line was refused";

/// Check, compile and run programs in Step, a language for generating text
#[derive(Debug, Parser)]
#[command(name = "stepgen", version, max_term_width = 100, after_help = EXIT_STATUS_HELP)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    CommandLine::parse().command.execute().unwrap_or_else(|error| {
        terminal::show_error(&error);
        ExitCode::from(driver::REFUSED)
    })
}
