//! Plays the building in `stand` on the terminal.

use std::io;
use std::process::ExitCode;

mod stand {
    step_runtime::include_built!("stand");
}

fn main() -> ExitCode {
    match stand::run(io::stdin().lock(), io::stdout().lock()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
