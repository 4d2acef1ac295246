//! After a run with errors, looks for an edition or a flag under which there would have been none.

use std::env;
use std::ffi::OsString;

use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, ErrorKind, Limits, Module};
use stepgen::Builder;
use stepgen::internal::{Compilation, Remedy};

use super::arguments::Run;
use crate::driver::{AnyScript, Settings};
use crate::terminal;

/// Other options may draw otherwise, so one clean run could be luck.
const LEAST_REPEATS: u64 = 20;
const MOST_REPEATS: u64 = 200;
const MOST_CALLS: u64 = 1_000_000;

/// The command line by which a native program, which has taken this command's place, asks for the advice.
pub fn command(settings: Settings) -> Vec<OsString> {
    let Ok(own) = env::current_exe() else { return Vec::new() };
    let start = [own.into(), "run".into(), "--advise".into(), settings.seed.to_string().into()];
    start.into_iter().chain(env::args_os().skip(2)).collect()
}

pub fn show(run: &Run, builder: &Builder, settings: Settings) {
    use ErrorKind::{Arity, CallFailed, Type, Unbound, Undefined};
    let (compilation, repeats) = (builder.compile(), settings.repeat.min(MOST_REPEATS));
    if !matches!(
        rehearse(run, &compilation, settings.seed, repeats),
        Some(Err(Arity | CallFailed | Type | Unbound | Undefined))
    ) {
        return;
    }
    let is_cure = |remedy: &Remedy| {
        rehearse(run, &remedy.applied_to(builder).compile(), settings.seed, repeats.max(LEAST_REPEATS)) == Some(Ok(()))
    };
    if let Some(remedy) = Remedy::candidates(&compilation).find(is_cure) {
        terminal::show_note(&format!("note: there is no such error with `{}`", remedy.flags()));
    }
}

/// Makes the calls in silence, up to the first error. There is nothing if the program is refused.
fn rehearse(run: &Run, compilation: &Compilation, seed: u64, repeats: u64) -> Option<Result<(), ErrorKind>> {
    let checked = compilation.program()?;
    let main_task = run.calls.main_task(checked).ok()?;
    let (requests, mut limits) = (run.calls.requests(checked, main_task.as_deref()), Limits::default());
    limits.call_ceiling = MOST_CALLS;
    let mut module = Module::<AnyScript>::from_program_within(checked.to_program(), seed, limits);
    Some((0..repeats).try_for_each(|_| {
        module.reset();
        requests.iter().try_for_each(|request| {
            let call = Call::<_, _>::named(request.task.map_err(|(kind, _)| kind)?, ());
            module.holds(call).map(drop).map_err(|error| error.kind())
        })
    }))
}
