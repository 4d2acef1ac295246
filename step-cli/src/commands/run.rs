//! `stepgen run`

use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use clap::Args;
use step_runtime::Limits;
use step_runtime::internal::Program;
use stepgen::Builder;
use stepgen::internal::{CallError, Checked, Optimizations};

use super::watch;
use crate::driver::{self, Request, Settings};
use crate::native::{self, Profile};
use crate::program::{self, ProgramArguments};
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
/// --live does not.
#[derive(Debug, Args)]
#[command(after_long_help = LONG_HELP_ENDING)]
pub struct Run {
    /// A one-line method body to run, such as '[Greet world]' [default: the only [main] task]
    ///
    /// Give it several times to run several. State passes from each to the next.
    #[arg(long = "call", value_name = "BODY", allow_hyphen_values = true)]
    bodies: Vec<String>,

    /// Seed the random choices, so that every run gives the same text [default: a random seed]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Run the calls N times, each time from fresh state
    #[arg(long, value_name = "N", default_value_t = 1)]
    repeat: u64,

    /// Print one line of JSON for each call
    ///
    /// A line is {"text": "..."}, {"failed": true} or {"error": KIND, "message": "..."}. KIND is call_failed, thrown,
    /// type, unbound, arity, undefined, limit or other.
    #[arg(long)]
    json: bool,

    /// Stop a call with an error after N task calls; 0 is no limit
    #[arg(long, value_name = "N", default_value_t = Limits::default().calls)]
    limit: u64,

    /// Optimise the native code: slower to compile, faster to run
    #[arg(long)]
    release: bool,

    /// Evaluate the program at once instead of compiling it; the text is the same
    #[arg(long)]
    live: bool,

    /// Run live, and show on standard error each method that is tried
    ///
    /// A method is tried and matched, or else there is no match. It then succeeds or is given up, and a later failure
    /// may retry it. One that ends by calling its own task loops, and that call takes its place. A task that is random
    /// or has many methods passes over those that plainly cannot match.
    #[arg(long)]
    trace: bool,

    /// Run again, live, whenever a script changes; the seed stays the same, so only your edit shows
    #[arg(long)]
    watch: bool,

    /// With --watch, pick a new seed for each run
    #[arg(long, requires = "watch", conflicts_with = "seed")]
    pub reseed: bool,

    #[command(flatten)]
    pub program: ProgramArguments,
}

impl Run {
    pub fn execute(&self) -> Result<ExitCode> {
        if self.watch {
            return watch::execute(self);
        }
        let compilation = self.builder()?.compile();
        let checked = program::accept(&compilation)?;
        let main_task = self.main_task(checked)?;
        let (requests, settings) = (self.requests(checked, main_task.as_deref()), self.settings()?);
        if self.live || self.trace {
            return Ok(driver::run(self.load(checked), &requests, settings));
        }
        let profile = if self.release { Profile::Optimised } else { Profile::Quick };
        native::build(&checked.to_rust(), &requests, profile)?.run(settings)
    }

    pub fn builder(&self) -> Result<Builder> {
        let builder = self.bodies.iter().fold(self.program.builder()?, Builder::call);
        Ok(if self.trace { builder.optimizations(Optimizations::traceable()) } else { builder })
    }

    /// The program for the evaluator to run.
    pub fn load(&self, checked: &Checked) -> Arc<Program> {
        if self.trace { checked.to_traced_program(trace::show) } else { checked.to_program() }
    }

    /// The task to run, if no `--call` says what to.
    pub fn main_task(&self, checked: &Checked) -> Result<Option<String>> {
        self.bodies.is_empty().then(|| only_main_task(checked)).transpose()
    }

    pub fn requests<'a>(&'a self, checked: &'a Checked, main_task: Option<&'a str>) -> Vec<Request<'a>> {
        let is_query = checked.takes_queries();
        let request = |(label, call): (&'a String, &'a Result<String, CallError>)| Request {
            label,
            task: call.as_deref().map_err(|error| (error.kind, error.message.as_str())),
            is_query,
        };
        match main_task {
            Some(task) => vec![Request { label: task, task: Ok(task), is_query }],
            None => self.bodies.iter().zip(checked.calls()).map(request).collect(),
        }
    }

    /// Without `--seed`, each of these has a new seed.
    pub fn settings(&self) -> Result<Settings> {
        let seed = self.seed.map_or_else(getrandom::u64, Ok).context("cannot pick a seed; give one with --seed")?;
        Ok(Settings { seed, repeat: self.repeat, limit: self.limit, json: self.json })
    }
}

pub fn only_main_task(checked: &Checked) -> Result<String> {
    match checked.main_tasks().as_slice() {
        [only] => Ok(only.clone()),
        [] => bail!("the program has no `[main]` task without arguments; mark one, or choose with --call '[Task]'"),
        several => {
            let choices: Vec<_> = several.iter().map(|task| format!("  --call '[{task}]'")).collect();
            bail!("the program has several `[main]` tasks; choose one:\n{}", choices.join("\n"))
        }
    }
}
