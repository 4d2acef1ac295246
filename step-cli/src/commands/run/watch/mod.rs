//! `stepgen run --watch`

mod changes;
mod inputs;

use std::env;
use std::process::ExitCode;
use std::thread;

use anyhow::Result;
use step_runtime::Cancel;

use self::changes::{Change, Changes};
use super::arguments::Run;
use crate::{driver, program, terminal};

/// Runs the calls after each change, for as long as the output has a reader.
pub fn execute(run: &Run) -> Result<ExitCode> {
    let builder = run.builder()?;
    let mut settings = run.calls.settings()?;
    let mut changes = Changes::new(&run.program);
    let mut cause = "watching until Ctrl-C".to_owned();
    loop {
        let compilation = changes.compile(&builder)?;
        terminal::show_heading(&format!("{cause} (seed {})", settings.seed));
        let (change, status) = thread::scope(|scope| {
            let started = program::accept(&builder, &compilation).and_then(|checked| {
                let main_task = run.calls.main_task(checked)?;
                Ok((checked, main_task, driver::start(run.load(checked), settings).map_err(anyhow::Error::msg)?))
            });
            let Ok((checked, main_task, module)) = started.map_err(|error| terminal::show_error(&error)) else {
                return (changes.wait(&Cancel::default()), None);
            };
            let (cancel, stop) = (module.cancel_handle(), changes.stopper());
            let calls = scope.spawn(move || {
                let ending = driver::make_calls(module, &run.calls.requests(checked, main_task.as_deref()), settings);
                ending.break_value().inspect(|_| stop())
            });
            (changes.wait(&cancel), calls.join().ok().flatten())
        });
        let Some(change) = change.filter(|_| status.is_none()) else { return Ok(status.unwrap_or_default()) };
        cause = describe(change);
        if run.reseed {
            settings = run.calls.settings()?;
        }
    }
}

fn describe(Change(path): Change) -> String {
    let Some(path) = path else { return "files changed".to_owned() };
    let here = env::current_dir().and_then(|folder| folder.canonicalize()).unwrap_or_default();
    format!("{} changed", path.strip_prefix(here).unwrap_or(&path).display())
}
