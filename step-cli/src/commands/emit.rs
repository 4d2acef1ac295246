//! `stepgen emit`

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Args;

use crate::output;
use crate::program::{self, Accepted, ProgramArguments};

/// Print the Rust that a program compiles to
///
/// The code is the inside of a Rust module, and needs the step-runtime crate.
#[derive(Debug, Args)]
pub struct Emit {
    /// Write to this file instead; it is left alone if the program is refused
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    program: ProgramArguments,
}

impl Emit {
    pub fn execute(&self) -> Result<ExitCode> {
        let builder = self.program.builder()?;
        let compilation = builder.compile_any_language();
        let rust = match program::accept_any_language(&builder, &compilation)? {
            Accepted::Tasks(checked) => checked.to_rust(),
            Accepted::Building(building) => building.to_rust(),
        };
        match &self.output {
            Some(file) => fs::write(file, rust).with_context(|| format!("cannot write `{}`", file.display()))?,
            None => output::print(&rust)?,
        }
        Ok(ExitCode::SUCCESS)
    }
}
