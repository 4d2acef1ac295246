//! `stepgen sample`

mod report;
mod tally;

use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use clap::Args;
use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, Limits, Module};
use stepgen::Builder;
use stepgen::internal::Optimizations;

use self::report::Report;
use self::tally::Tally;
use crate::calls::only_main_task;
use crate::driver::{AnyScript, CALL_WENT_WRONG};
use crate::program::{self, ProgramArguments};
use crate::{output, terminal};

const LONG_HELP_ENDING: &str = "\
A method or a branch is used if it is part of a run that succeeded, and was not backtracked over. Inside FindAll, \
Not, the first goal of ForEach and their kin, it is enough that it succeeded.

Examples:
  stepgen sample story
  stepgen sample story --call '[Describe odile]' --repeat 100000";

/// Run a call many times, and report what went wrong and what was never used
///
/// Each run starts from fresh state with a seed of its own, and each problem comes with a command that replays it.
/// This needs no Rust toolchain.
#[derive(Debug, Args)]
#[command(after_long_help = LONG_HELP_ENDING)]
pub struct Sample {
    /// A one-line method body to run, such as '[Greet world]' [default: the only [main] task]
    #[arg(long = "call", value_name = "BODY", allow_hyphen_values = true)]
    body: Option<String>,

    /// How many runs to make
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u64).range(1..))]
    repeat: u64,

    /// The seed of the first run; each later run adds one [default: a random seed]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Print the report as one line of JSON, with every unused method and branch
    #[arg(long)]
    json: bool,

    /// Stop a run with an error after N task calls; 0 is no limit
    // Lower than that of `run`, since an endless search would pay it in every run.
    #[arg(long, value_name = "N", default_value_t = 1_000_000)]
    limit: u64,

    #[command(flatten)]
    program: ProgramArguments,
}

impl Sample {
    pub fn execute(&self) -> Result<ExitCode> {
        let builder = self.program.builder()?.optimizations(Optimizations::observable());
        let builder = self.body.iter().fold(builder, Builder::call);
        let compilation = builder.compile();
        let checked = program::accept(&builder, &compilation)?;
        let task = match checked.calls().first() {
            None => only_main_task(checked)?,
            Some(Ok(task)) => task.clone(),
            Some(Err(error)) => {
                terminal::show_diagnostic(&error.message);
                bail!("the call was refused because of the error above");
            }
        };
        let random_seed = || getrandom::u32().map(u64::from);
        let first_seed = self.seed.map_or_else(random_seed, Ok).context("cannot pick a seed; give one with --seed")?;
        let mut limits = Limits::default();
        limits.calls = self.limit;

        let (program, coverage) = checked.to_covered_program();
        let (mut tally, progress) = (Tally::default(), terminal::progress_bar("Sampling", self.repeat));
        for seed in (0..self.repeat).map(|run| first_seed.wrapping_add(run)) {
            // `initially` may draw random numbers, so only a new module starts as `run --seed` would.
            let mut module = Module::<AnyScript>::from_program_within(program.clone(), seed, limits);
            tally.add(seed, module.text(Call::<_, _>::named(&task, ())));
            progress.inc(1);
        }
        drop(progress);

        let replay = &|seed| self.replay_command(seed);
        let report = Report {
            tally: &tally,
            first_seed,
            methods: &coverage.methods(),
            unused_branches: &coverage.unused_branches(),
            replay,
        };
        output::print(&if self.json { report.to_json() } else { report.to_text() })?;
        Ok(if tally.succeeded == tally.runs { ExitCode::SUCCESS } else { ExitCode::from(CALL_WENT_WRONG) })
    }

    /// In the quoting of a POSIX shell.
    fn replay_command(&self, seed: u64) -> String {
        let mut words = vec!["stepgen".to_owned(), "run".to_owned()];
        words.extend(self.program.to_words());
        words.extend(self.body.iter().flat_map(|body| ["--call".to_owned(), body.clone()]));
        words.extend(["--live", "--limit", &self.limit.to_string(), "--seed", &seed.to_string()].map(str::to_owned));
        // Only a NUL cannot be quoted, and no command line holds one.
        shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default()
    }
}
