//! `stepgen check`

use std::process::ExitCode;

use anyhow::Result;
use clap::Args;

use crate::program::{self, ProgramArguments};

/// Report a program's mistakes without running it
///
/// This needs no Rust toolchain, and prints nothing if all is well.
#[derive(Debug, Args)]
pub struct Check {
    #[command(flatten)]
    program: ProgramArguments,
}

impl Check {
    pub fn execute(&self) -> Result<ExitCode> {
        let builder = self.program.builder()?;
        program::accept_any_language(&builder, &builder.compile_any_language())?;
        Ok(ExitCode::SUCCESS)
    }
}
