//! Plays a program in the evaluator, and says what goes wrong.

use std::sync::Arc;

use step_runtime::internal::{Executable, ModuleInternals};
use step_runtime::{Call, Error, ErrorKind, Hosted, Limits, Module};

use crate::program::Program;

struct AnyScript;

impl Hosted<()> for AnyScript {}

/// A program that has been built.
pub struct Player {
    executable: Arc<Executable>,
    /// Each call as it was written, and its task.
    calls: Vec<(String, String)>,
    limits: Limits,
}

/// What comes of one call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Text(String),
    /// A run-time error, a failure, or an unbound variable in the text.
    Fault(String),
    /// The call names a task that is gone. In a game, rustc would refuse that call.
    Uncallable,
}

impl Player {
    /// The error says why the program cannot be played.
    pub fn build(program: &Program, limit: u64) -> Result<Self, String> {
        let compilation = program.for_playing().compile();
        let Some(checked) = compilation.program() else {
            let errors = compilation.messages().filter(|message| message.is_error());
            return Err(errors.map(|error| error.render(false)).collect::<Vec<_>>().join("\n"));
        };
        let mut calls = Vec::new();
        for (written, task) in program.calls.iter().zip(checked.calls()) {
            calls.push((written.clone(), task.clone().map_err(|error| error.message)?));
        }
        if calls.is_empty() {
            calls.extend(checked.main_tasks().into_iter().map(|task| (format!("[{task}]"), task)));
        }
        if calls.is_empty() {
            return Err("it has no `[main]` task without arguments; say what to run with --call".to_owned());
        }
        let mut limits = Limits::default();
        limits.calls = limit;
        Ok(Self { executable: checked.to_program(), calls, limits })
    }

    /// Makes each call in turn, from fresh state.
    pub fn play(&self, seed: u64) -> impl Iterator<Item = Outcome> {
        let mut module = Module::<AnyScript>::from_program_within(self.executable.clone(), seed, self.limits);
        self.calls.iter().map(move |(written, task)| match module.text(Call::<_, _>::named(task, ())) {
            Ok(text) => match unbound_variable(&text) {
                Some(name) => Outcome::Fault(format!("the text shows the unbound variable `?{name}`")),
                None => Outcome::Text(text),
            },
            Err(error) if error.kind() == ErrorKind::Failed => Outcome::Fault(format!("`{written}` failed")),
            Err(error)
                if error.kind() == ErrorKind::Undefined
                    && error.trace().first().is_some_and(|frame| *frame.task == **task) =>
            {
                Outcome::Uncallable
            }
            Err(error) => Outcome::Fault(describe(&error)),
        })
    }
}

fn describe(error: &Error) -> String {
    let frame = error.trace().first().map(|frame| format!(" (in {}, line {})", frame.task, frame.line));
    error.message().to_owned() + &frame.unwrap_or_default()
}

/// One prints as `?`, its name and a serial number.
pub fn unbound_variable(text: &str) -> Option<&str> {
    text.split('?').skip(1).find_map(|after| {
        let word = after.split(|character: char| !character.is_alphanumeric() && character != '_').next()?;
        let name = word.trim_end_matches(|character: char| character.is_ascii_digit());
        (name != word).then_some(name)
    })
}
