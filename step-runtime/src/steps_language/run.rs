//! One run of a building: its input and output, its calls and its limits.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, Read, Write};

use super::error::{Error, Outcome, Place, Stop};
use super::value::Value;
use super::{limits, memory, notation};
use crate::state::Random;

/// Stack left free for the library and for the caller's reader and writer.
const SPARE_STACK: usize = 256 << 10;
const STACK_SEGMENT: usize = 4 << 20;

/// A compiled building.
#[derive(Clone, Copy, Debug)]
pub struct Program {
    /// How many steps it has.
    pub steps: usize,
    /// More than the stack frame of any of its functions.
    pub frame_bytes: usize,
    /// The building's statements.
    pub main: fn(&mut Run<'_>) -> Outcome<Value>,
}

impl Program {
    /// Without a seed, the random choices differ on every run.
    pub fn run(&self, input: &mut dyn BufRead, output: &mut dyn Write, seed: Option<u64>) -> Result<(), Error> {
        let mut run = Run {
            input,
            output,
            place: None,
            random: Random::new(seed.unwrap_or_else(|| RandomState::new().hash_one(()))),
            iteration_limit: limits::ITERATIONS,
            calls: vec![0; self.steps],
            depth: 0,
            stack_needed: self.frame_bytes.saturating_add(SPARE_STACK),
            stack_taken: 0,
        };
        let ending = memory::counting_afresh(|| run.riser(self.main).map(drop)).or_else(Stop::finish);
        let flushed = run.flush().or_else(Stop::finish);
        ending.and(flushed)
    }
}

/// The state of a running building, apart from its variables.
pub struct Run<'io> {
    input: &'io mut dyn BufRead,
    output: &'io mut dyn Write,
    place: Option<&'static Place>,
    pub(super) random: Random,
    iteration_limit: u64,
    /// For each step, how many calls of it are under way.
    calls: Vec<u32>,
    depth: usize,
    stack_needed: usize,
    stack_taken: usize,
}

/// Counts the passes of one `repeat while`.
pub struct Passes {
    finished: u64,
    limit: u64,
}

impl Passes {
    /// Ends a pass.
    #[inline]
    pub fn count(&mut self) -> Outcome<()> {
        self.finished += 1;
        if self.finished < self.limit { Ok(()) } else { Err(too_many_passes(self.limit)) }
    }
}

#[cold]
fn too_many_passes(limit: u64) -> Stop {
    let hint = "make sure that its condition becomes false, or allow more with `set iteration limit to`";
    Stop::failure(format!("this loop has reached the iteration limit of {limit} passes"), hint)
}

fn too_deep(message: String) -> Stop {
    Stop::failure(message, "make sure that the calls come to an end, or use a loop instead")
}

fn unwritable(cause: io::Error) -> Stop {
    Stop::fatal(format!("the output cannot be written: {cause}"), "check where the output goes", Some(cause))
}

impl Run<'_> {
    /// Starts a statement.
    #[inline]
    pub fn at(&mut self, place: &'static Place) {
        self.place = Some(place);
    }

    /// Calls the step with this number.
    #[inline]
    pub fn step(
        &mut self,
        number: usize,
        name: &str,
        body: impl FnOnce(&mut Self) -> Outcome<Value>,
    ) -> Outcome<Value> {
        if self.calls[number] == limits::CALLS_OF_ONE_STEP {
            return Err(too_deep(format!("{} calls of `{name}` are under way already", limits::CALLS_OF_ONE_STEP)));
        }
        self.calls[number] += 1;
        let outcome = self.riser(body);
        self.calls[number] -= 1;
        outcome
    }

    /// Calls a riser.
    #[inline]
    pub fn riser(&mut self, body: impl FnOnce(&mut Self) -> Outcome<Value>) -> Outcome<Value> {
        let mut body = Some(body);
        self.descend(&mut |run| body.take().map_or(Ok(Value::Nothing), |body| body(run)))
    }

    /// Not generic, so that a program's functions compile quickly and their frames come after the check of the stack.
    #[inline(never)]
    fn descend(&mut self, body: &mut dyn FnMut(&mut Self) -> Outcome<Value>) -> Outcome<Value> {
        let has_room = stacker::remaining_stack().is_some_and(|left| left >= self.stack_needed);
        if self.depth > limits::CALL_DEPTH || !has_room && self.stack_taken >= limits::STACK_BYTES {
            return Err(too_deep(format!("{} calls are under way already", self.depth - 1)));
        }
        let caller = self.place;
        self.depth += 1;
        let outcome = if has_room {
            body(self)
        } else {
            let segment = self.stack_needed.saturating_add(STACK_SEGMENT);
            self.stack_taken += segment;
            let outcome = stacker::grow(segment, || body(self));
            self.stack_taken -= segment;
            outcome
        };
        self.depth -= 1;
        let outcome = outcome.map_err(|stop| stop.raised_at(self.place).called_from(caller));
        self.place = caller;
        outcome
    }

    /// Runs a part of an `attempt`. The outer error is one that cannot be caught, and the value is that of any `return`.
    #[inline]
    pub fn catch(&mut self, part: impl FnOnce(&mut Self) -> Outcome<Option<Value>>) -> Outcome<Outcome<Option<Value>>> {
        let outcome = part(self);
        self.sort(outcome)
    }

    fn sort(&self, outcome: Outcome<Option<Value>>) -> Outcome<Outcome<Option<Value>>> {
        match outcome.map_err(|stop| stop.raised_at(self.place)) {
            Err(stop) if !stop.is_catchable() => Err(stop),
            caught => Ok(caught),
        }
    }

    /// Starts a `repeat while`.
    #[inline]
    #[must_use]
    pub fn passes(&self) -> Passes {
        Passes { finished: 0, limit: self.iteration_limit }
    }

    /// `set iteration limit to limit`
    pub fn set_iteration_limit(&mut self, limit: &Value) -> Outcome<()> {
        match limit.number_for("set iteration limit to")? as u64 {
            0 => return Err(Stop::failure("the iteration limit must be at least 1", "give a larger number")),
            limit => self.iteration_limit = limit,
        }
        Ok(())
    }

    /// `display value`
    pub fn display(&mut self, value: &Value) -> Outcome<()> {
        self.write(&notation::shown(value)?)?;
        self.write("\n")
    }

    /// `indicate value`
    pub fn indicate(&mut self, value: &Value) -> Outcome<()> {
        self.write(&notation::shown(value)?)?;
        self.flush()
    }

    /// `clear console`
    pub fn clear_console(&mut self) -> Outcome<()> {
        self.write("\u{1b}[2J\u{1b}[H")?;
        self.flush()
    }

    /// `input`
    pub fn input(&mut self) -> Outcome<Value> {
        self.flush()?;
        let mut line = Vec::new();
        let hint = "give the program a line of input for each time that it reaches `input`";
        match (&mut self.input).take(limits::TEXT_BYTES as u64 + 1).read_until(b'\n', &mut line) {
            Ok(0) => Err(Stop::fatal("the input has run out".to_owned(), hint, None)),
            Err(cause) => Err(Stop::fatal(format!("the input cannot be read: {cause}"), hint, Some(cause))),
            Ok(_) => {
                let line = line.strip_suffix(b"\n").map_or(&*line, |line| line.strip_suffix(b"\r").unwrap_or(line));
                Value::checked_text(String::from_utf8_lossy(line).into_owned())
            }
        }
    }

    fn write(&mut self, text: &str) -> Outcome<()> {
        self.output.write_all(text.as_bytes()).map_err(unwritable)
    }

    fn flush(&mut self) -> Outcome<()> {
        self.output.flush().map_err(unwritable)
    }
}
