//! The arguments with which `run` and `build` say what to call, and how.

use anyhow::{Context, Result, bail};
use clap::Args;
use step_runtime::Limits;
use stepgen::Builder;
use stepgen::internal::{CallError, Checked};

use crate::driver::{Request, Settings};

#[derive(Debug, Args)]
pub struct CallArguments {
    /// A one-line method body to run, such as '[Greet world]' [default: the only [main] task]
    ///
    /// Give it several times to run several. State passes from each to the next.
    #[arg(long = "call", value_name = "BODY", allow_hyphen_values = true)]
    bodies: Vec<String>,

    /// Seed the random choices, so that every run gives the same text [default: a random seed]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,

    /// Run the calls N times, each time from fresh state
    #[arg(long, value_name = "N", default_value_t = 1)]
    repeat: u64,

    /// Print one line of JSON for each call
    ///
    /// A line is {"text": "..."}, {"failed": true} or {"error": KIND, "message": "..."}. KIND is call_failed, thrown,
    /// type, unbound, arity, undefined, limit or other. After BailOut, "printed" has the text so far.
    #[arg(long)]
    json: bool,

    /// Stop a call with an error after N task calls; 0 is no limit
    #[arg(long, value_name = "N", default_value_t = Limits::default().calls)]
    limit: u64,
}

impl CallArguments {
    pub fn add_to(&self, builder: Builder) -> Builder {
        self.bodies.iter().fold(builder, Builder::call)
    }

    /// Fails if any option was given that means nothing to a Steps building. `others` are the command's own.
    pub fn refuse_for_building(&self, others: &[(&str, bool)]) -> Result<()> {
        let own = [
            ("--call", !self.bodies.is_empty()),
            ("--repeat", self.repeat != 1),
            ("--json", self.json),
            ("--limit", self.limit != Limits::default().calls),
        ];
        match own.iter().chain(others).find(|(_, is_given)| *is_given) {
            Some((flag, _)) => {
                bail!("{flag} is for Step and BotL; a Steps building is compiled, and runs once from the top")
            }
            None => Ok(()),
        }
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
        [] if checked.takes_queries() => bail!("the program has no `main/0`; write one, or give a query with --call"),
        [] => bail!("the program has no `[main]` task without arguments; mark one, or choose with --call '[Task]'"),
        several => {
            let choices: Vec<_> = several.iter().map(|task| format!("  --call '[{task}]'")).collect();
            bail!("the program has several `[main]` tasks; choose one:\n{}", choices.join("\n"))
        }
    }
}
