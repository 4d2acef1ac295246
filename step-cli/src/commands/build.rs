//! `stepgen build`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Args;

use crate::calls::CallArguments;
use crate::native::{self, Profile, entry};
use crate::program::{self, Accepted, ProgramArguments};

/// Compile a program to an executable that stands alone
///
/// The executable does what `stepgen run --release` would do with the same options. It takes no arguments, and needs
/// neither stepgen nor Rust. Without --seed it picks a new seed each time that it starts.
#[derive(Debug, Args)]
pub struct Build {
    /// The file to write; it is left alone if the program is refused
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    #[command(flatten)]
    calls: CallArguments,

    #[command(flatten)]
    program: ProgramArguments,
}

impl Build {
    pub fn execute(&self) -> Result<ExitCode> {
        let builder = self.calls.add_to(self.program.builder()?);
        let compilation = builder.compile_any_language();
        let (module, main) = match program::accept_any_language(&builder, &compilation)? {
            Accepted::Building(building) => {
                self.calls.refuse_for_building(&[])?;
                (building.to_rust(), entry::for_building(self.calls.seed))
            }
            Accepted::Tasks(checked) => {
                let main_task = self.calls.main_task(checked)?;
                let requests = self.calls.requests(checked, main_task.as_deref());
                (checked.to_rust(), entry::standing_alone(&requests, self.calls.settings()?, self.calls.seed))
            }
        };
        native::build(&module, &main, Profile::Optimised)?.copy_to(&self.output)?;
        Ok(ExitCode::SUCCESS)
    }
}
