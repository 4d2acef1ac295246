//! Runs the calls of `stepgen run` and prints what comes of them.
//!
//! This file is compiled twice: as a module of the command for `--live`, and as a crate of its own for native programs
//! to link. So it may use only `std` and the dependencies in `native/driver.toml`.

use std::error::Error as _;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::ops::ControlFlow;
use std::process::{Command, ExitCode};
use std::sync::{Arc, Mutex, PoisonError};

use step_runtime::internal::{Executable, ModuleInternals};
use step_runtime::{Call, Error, ErrorKind, Hosted, Limits, Module, Notice};

/// The exit status when a call failed or raised an error.
pub const CALL_WENT_WRONG: u8 = 1;
/// The exit status when the program or the command line was refused.
pub const REFUSED: u8 = 2;

/// What BotL has written during the current call, kept for its line of JSON.
static WRITTEN: Mutex<String> = Mutex::new(String::new());

/// One call to make.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// What the user knows it as.
    pub label: &'a str,
    /// The task that carries it out, or why it did not compile.
    pub task: Result<&'a str, (ErrorKind, &'a str)>,
    /// Whether it is a BotL query, which writes as it goes and has no text.
    pub is_query: bool,
}

/// The choices that need no new compilation.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub seed: u64,
    pub repeat: u64,
    pub limit: u64,
    pub json: bool,
}

impl Settings {
    /// The command line of a native program, which [`main`] reads back.
    pub fn to_arguments(self) -> [String; 4] {
        [self.seed, self.repeat, self.limit, self.json.into()].map(|number| number.to_string())
    }
}

/// The whole of a native program's `main`.
#[allow(dead_code, reason = "only native programs call it")]
pub fn main(program: Arc<Executable>, requests: &[Request<'_>]) -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    let numbers: Option<Vec<u64>> = arguments.by_ref().take(4).map(|number| number.to_str()?.parse().ok()).collect();
    let Some(&[seed, repeat, limit, json]) = numbers.as_deref() else {
        return refuse("this program is for `stepgen run` to start");
    };
    let settings = Settings { seed, repeat, limit, json: json != 0 };
    let status = run(program, requests, settings);
    // Any further arguments are a command that gives advice. The run's own outcome stands without it.
    if let Some(adviser) = arguments.next().filter(|_| wants_advice(status, settings)) {
        let _ = Command::new(adviser).args(arguments).status();
    }
    status
}

/// Whether a person has just been shown that a call went wrong.
pub fn wants_advice(status: ExitCode, settings: Settings) -> bool {
    status == ExitCode::from(CALL_WENT_WRONG) && !settings.json
}

/// A seed that differs on every run.
#[allow(dead_code, reason = "only native programs call it")]
pub fn any_seed() -> u64 {
    RandomState::new().hash_one(())
}

/// The whole of `main` for a Steps building.
#[allow(dead_code, reason = "only native programs call it")]
pub fn run_building(program: &step_runtime::internal::steps::Program, seed: Option<u64>) -> ExitCode {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let outcome = if output.is_terminal() {
        program.run(&mut input, &mut output, seed)
    } else {
        program.run(&mut input, &mut BufWriter::new(output), seed)
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    // The reader has all that it wants, as with `| head`.
    if error.source().and_then(|cause| cause.downcast_ref().map(io::Error::kind)) == Some(io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    tell(&error.to_string());
    ExitCode::from(CALL_WENT_WRONG)
}

/// Stands for every script, so that `Module` is instantiated here and not in each native program.
pub struct AnyScript;

impl Hosted<()> for AnyScript {}

/// Starts the program and makes the calls.
pub fn run(program: Arc<Executable>, requests: &[Request<'_>], settings: Settings) -> ExitCode {
    match start(program, settings).map(|module| make_calls(module, requests, settings)) {
        Ok(ControlFlow::Continue(status) | ControlFlow::Break(status)) => status,
        Err(reason) => refuse(&reason),
    }
}

/// A module that is ready for calls, or why there is none.
pub fn start(program: Arc<Executable>, settings: Settings) -> Result<Module<AnyScript>, String> {
    let mut limits = Limits::default();
    limits.calls = settings.limit;
    let mut module = Module::<AnyScript>::from_program_within(program, settings.seed, limits);
    if let Some(error) = module.start_error() {
        return Err(format!("the program did not start: {error}"));
    }
    module.on_notice(move |notice| match notice {
        Notice::Log(line) => tell(line),
        Notice::Output(text) if settings.json => WRITTEN.lock().unwrap_or_else(PoisonError::into_inner).push_str(text),
        // A failure to write shows again when the call's outcome is written.
        Notice::Output(text) => drop(io::stdout().write_all(text.as_bytes())),
        _ => {}
    });
    Ok(module)
}

/// Makes the calls, in order and as often as the settings say, or until they are cancelled. Breaks if nothing more can
/// be written.
pub fn make_calls(
    mut module: Module<AnyScript>,
    requests: &[Request<'_>],
    settings: Settings,
) -> ControlFlow<ExitCode, ExitCode> {
    let cancel = module.cancel_handle();
    let mut status = ExitCode::SUCCESS;
    let mut text = String::new();
    let show = if settings.json { show_json } else { show_plain };
    for _ in 0..settings.repeat {
        for request in requests {
            text.clear();
            let outcome = match request.task {
                Ok(task) => module.text_into(Call::<_, _>::named(task, ()), &mut text),
                Err((kind, message)) => Err(Error::new(kind, message)),
            };
            if cancel.is_cancelled() {
                return ControlFlow::Continue(status);
            }
            if outcome.is_err() {
                status = ExitCode::from(CALL_WENT_WRONG);
            }
            match show(request, outcome.map(|()| text.as_str())) {
                Ok(()) => {}
                // The reader has all that it wants, as with `| head`.
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return ControlFlow::Break(status),
                Err(error) => return ControlFlow::Break(refuse(&format!("cannot write the output: {error}"))),
            }
        }
        module.reset();
    }
    ControlFlow::Continue(status)
}

fn show_plain(request: &Request<'_>, outcome: Result<&str, Error>) -> io::Result<()> {
    match outcome {
        Ok("") if request.is_query => io::stdout().flush(),
        Ok(text) => writeln!(io::stdout(), "{text}"),
        Err(error) if error.kind() == ErrorKind::Failed => writeln!(io::stderr(), "failed: {}", request.label),
        Err(error) if !error.printed().is_empty() => {
            writeln!(io::stdout(), "{}", error.printed())?;
            // Such text is a game's whole answer to a command.
            if error.message().is_empty() { Ok(()) } else { writeln!(io::stderr(), "error[thrown]: {error}") }
        }
        // A diagnostic has its own heading.
        Err(diagnostic) if request.task.is_err() => writeln!(io::stderr(), "{diagnostic}"),
        Err(error) => writeln!(io::stderr(), "error[{}]: {error}", kind_name(error.kind())),
    }
}

fn show_json(request: &Request<'_>, outcome: Result<&str, Error>) -> io::Result<()> {
    let quoted = serde_json::to_string::<str>;
    let mut fields = match &outcome {
        Ok(text) => format!(r#""text": {}"#, quoted(text)?),
        Err(error) if error.kind() == ErrorKind::Failed => r#""failed": true"#.to_owned(),
        Err(error) => format!(r#""error": "{}", "message": {}"#, kind_name(error.kind()), quoted(error.message())?),
    };
    if let Some(printed) = outcome.as_ref().err().map(Error::printed).filter(|printed| !printed.is_empty()) {
        fields += &format!(r#", "printed": {}"#, quoted(printed)?);
    }
    let written = std::mem::take(&mut *WRITTEN.lock().unwrap_or_else(PoisonError::into_inner));
    if request.is_query || !written.is_empty() {
        fields += &format!(r#", "output": {}"#, quoted(&written)?);
    }
    writeln!(io::stdout(), "{{{fields}}}")
}

pub fn kind_name(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::CallFailed => "call_failed",
        ErrorKind::Thrown => "thrown",
        ErrorKind::Type => "type",
        ErrorKind::Unbound => "unbound",
        ErrorKind::Arity => "arity",
        ErrorKind::Undefined => "undefined",
        ErrorKind::Limit => "limit",
        _ => "other",
    }
}

fn refuse(reason: &str) -> ExitCode {
    tell(&format!("error: {reason}"));
    ExitCode::from(REFUSED)
}

/// Unlike `eprintln!`, this does not panic when nobody is reading.
fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}
