//! Runs a twin on SWI-Prolog and GNU Prolog, each with its best settings.

use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::timing::{BATCH_TIME, BATCHES};

/// A Prolog system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prolog {
    /// `swipl -O`
    Swi,
    /// Native code from `gplc`.
    Gnu,
}

/// Prints the result of `bench/1`, and then the time and size of each batch. `now/1` gives milliseconds.
const DRIVER: &str = "
calls(N) :- between(1, N, _), once(bench(_)), fail.
calls(_).
batch(N, Time) :- now(Start), calls(N), now(End), Time is End - Start.
size(N, Goal, Size) :- batch(N, Time), ( Time >= Goal -> Size = N ; More is N * 2, size(More, Goal, Size) ).
measure(Batches, Goal) :-
    once(bench(Result)), write(Result), nl, size(1, Goal, N),
    ( between(1, Batches, _), batch(N, Time), write(Time), write(' '), write(N), nl, fail ; true ).
";

impl Prolog {
    /// The result of a twin's `bench/1` and the microseconds that it takes, or `None` if this Prolog is not installed.
    /// Files that the twin includes must be in `folder`.
    pub fn measure(self, twin: &str, folder: &Path) -> Option<(String, f64)> {
        let clock = match self {
            Self::Swi => "now(T) :- get_time(Seconds), T is Seconds * 1000.",
            Self::Gnu => "now(T) :- real_time(T).",
        };
        // GNU Prolog's clock ticks in milliseconds, so its batches are longer.
        let goal = BATCH_TIME.as_millis() * if self == Self::Gnu { 2 } else { 1 };
        let program = format!(
            "{twin}\n{DRIVER}\n{clock}\nstart :- measure({BATCHES}, {goal}), halt.\n:- initialization(start).\n"
        );
        std::fs::write(folder.join("twin.pl"), program).expect("a writable folder");
        let output = match self {
            Self::Swi => run(Command::new("swipl").args(["-O", "-q", "twin.pl"]), folder)?,
            Self::Gnu => {
                run(
                    Command::new("gplc").args(["--no-top-level", "--fast-math", "-C", "-O2", "-o", "twin", "twin.pl"]),
                    folder,
                )?;
                run(Command::new(folder.join("twin")).env("GLOBALSZ", "500000"), folder)?
            }
        };
        let (result, times) = output.split_once('\n').expect("a result and then times");
        let each = |batch: &str| {
            let numbers: Vec<f64> = batch.split(' ').map(|number| number.parse().expect("a number")).collect();
            numbers[0] * 1000.0 / numbers[1]
        };
        Some((result.to_owned(), times.lines().map(each).fold(f64::INFINITY, f64::min)))
    }
}

fn run(command: &mut Command, folder: &Path) -> Option<String> {
    match command.current_dir(folder).stdin(Stdio::null()).output() {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Ok(output) if output.status.success() => Some(String::from_utf8_lossy(&output.stdout).into_owned()),
        other => panic!("{command:?} went wrong: {other:?}"),
    }
}
