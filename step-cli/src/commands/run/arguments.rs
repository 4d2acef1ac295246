//! The flags of `stepgen run`, and how they shape the program.

use std::sync::Arc;

use anyhow::Result;
use clap::Args;
use step_runtime::internal::Executable;
use stepgen::Builder;
use stepgen::internal::{Checked, Optimizations};

use crate::calls::CallArguments;
use crate::program::ProgramArguments;
use crate::trace;

const LONG_HELP_ENDING: &str = "\
Examples:
  stepgen run story --repeat 5
  stepgen run story --call '[Describe odile]' --seed 7
  stepgen run story --watch

Environment:
  STEPGEN_CACHE  Where compiled programs are kept, in place of `stepgen` in the user's cache folder";

/// Run a program and print its text
///
/// The program is compiled to native code, which is kept for the next run. That needs Rust (cargo and rustc);
/// --live does not. A Steps building reads standard input, and has no use for the options about calls.
#[derive(Debug, Args)]
#[command(after_long_help = LONG_HELP_ENDING)]
pub struct Run {
    #[command(flatten)]
    pub calls: CallArguments,

    /// Optimise the native code: slower to compile, faster to run
    #[arg(long)]
    pub release: bool,

    /// Evaluate the program at once instead of compiling it; the text is the same
    #[arg(long)]
    pub live: bool,

    /// Run live, and show on standard error each method that is tried
    ///
    /// A method is tried and matched, or else there is no match. It then succeeds or is given up, and a later failure
    /// may retry it. One that ends by calling its own task loops, and that call takes its place. A task that is random
    /// or has many methods passes over those that plainly cannot match.
    #[arg(long)]
    pub trace: bool,

    /// Run again, live, whenever a script changes; the seed stays the same, so only your edit shows
    #[arg(long)]
    pub watch: bool,

    /// With --watch, pick a new seed for each run
    #[arg(long, requires = "watch", conflicts_with = "seed")]
    pub reseed: bool,

    /// Only say which other options would spare the calls their errors, with this seed
    #[arg(long, value_name = "SEED", hide = true)]
    pub advise: Option<u64>,

    #[command(flatten)]
    pub program: ProgramArguments,
}

impl Run {
    pub fn builder(&self) -> Result<Builder> {
        let builder = self.calls.add_to(self.program.builder()?);
        Ok(if self.trace { builder.optimizations(Optimizations::traceable()) } else { builder })
    }

    /// The program for the evaluator to run.
    pub fn load(&self, checked: &Checked) -> Arc<Executable> {
        if self.trace { checked.to_traced_program(trace::show) } else { checked.to_program() }
    }
}
