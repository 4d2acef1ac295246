//! Why a building stops before its last statement.

use std::{fmt, io};

use super::value::Value;

/// A statement's file, line, column and text.
pub type Place = (&'static str, u32, u32, &'static str);

/// The result of anything that can stop the program.
pub type Outcome<T> = Result<T, Stop>;

/// How many of the calls that led to an error are kept.
const CALLERS: usize = 8;

/// The error that ended a building.
///
/// It displays as a report for the building's author: the code, the place, what went wrong and how to mend it.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    severity: Severity,
    code: Option<&'static str>,
    message: String,
    hint: &'static str,
    /// The statement that failed, and then the calls that led to it.
    places: Vec<&'static Place>,
    cause: Option<io::Error>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Severity {
    Catchable,
    Fatal,
    Exit,
}

impl Error {
    /// The code in the Steps manual, such as `E303`. Some errors, such as the end of input, have none.
    #[must_use]
    pub fn code(&self) -> Option<&str> {
        self.0.code
    }

    /// What went wrong, without the place or the advice. The wording may change.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { code, message, hint, places, .. } = &*self.0;
        match code {
            Some(code) => write!(formatter, "error[{code}]: {message}")?,
            None => write!(formatter, "error: {message}")?,
        }
        let mut margin = " ".to_owned();
        if let Some(((file, line, column, text), callers)) = places.split_first() {
            margin = " ".repeat(line.to_string().len());
            write!(formatter, "\n{margin}--> {file}:{line}:{column}\n{margin} |\n{line} | {text}\n{margin} |")?;
            for (file, line, column, _) in callers {
                write!(formatter, "\n{margin} = note: called from {file}:{line}:{column}")?;
            }
        }
        write!(formatter, "\n{margin} = help: {hint}")
    }
}

/// The source is the [`io::Error`], if the caller's input or output failed.
impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.cause.as_ref().map(|cause| cause as _)
    }
}

/// An error or an `exit` on its way outward.
#[derive(Debug)]
pub struct Stop(Error);

impl Stop {
    #[cold]
    fn new(severity: Severity, code: Option<&'static str>, message: String, hint: &'static str) -> Self {
        Self(Error(Box::new(Details { severity, code, message, hint, places: Vec::new(), cause: None })))
    }

    /// What `exit` does.
    #[must_use]
    pub fn exit() -> Self {
        Self::new(Severity::Exit, None, String::new(), "")
    }

    pub(super) fn coded(code: &'static str, message: String, hint: &'static str) -> Self {
        Self::new(Severity::Catchable, Some(code), message, hint)
    }

    /// An error for which the manual has no code.
    pub(super) fn failure(message: impl Into<String>, hint: &'static str) -> Self {
        Self::new(Severity::Catchable, None, message.into(), hint)
    }

    /// An error that `attempt` cannot catch.
    pub(super) fn fatal(message: String, hint: &'static str, cause: Option<io::Error>) -> Self {
        let mut stop = Self::new(Severity::Fatal, None, message, hint);
        stop.0.0.cause = cause;
        stop
    }

    #[cold]
    pub(super) fn wrong_type(user: &str, wanted: &str, given: &Value) -> Self {
        let hint = match (wanted, given) {
            ("a number", Value::Text(_) | Value::Literal(_)) if user == "+" => {
                "join texts with `added to`, and put a sum among them in parentheses; `as number` converts a text"
            }
            ("a number", Value::Text(_) | Value::Literal(_) | Value::Boolean(_)) => "convert it with `as number`",
            (_, Value::Nothing) => "a step gives `nothing` unless it reaches a `return` with a value",
            ("text", Value::List(_)) if user == "contains" => "search a list with `item is in list`",
            ("text", _) => "convert it with `as text`",
            (_, Value::Text(_) | Value::Literal(_)) if user == "[...]" => "use `character at N of` for a text",
            _ => "display `type of` the value to see where it went astray",
        };
        Self::coded("E201", format!("`{user}` needs {wanted}, but was given {}", given.describe()), hint)
    }

    pub(super) fn is_catchable(&self) -> bool {
        self.0.0.severity == Severity::Catchable
    }

    /// Names the statement that failed, unless that is known already.
    pub(super) fn raised_at(mut self, place: Option<&'static Place>) -> Self {
        if self.0.0.places.is_empty() {
            self.0.0.places.extend(place);
        }
        self
    }

    pub(super) fn called_from(mut self, place: Option<&'static Place>) -> Self {
        let places = &mut self.0.0.places;
        if places.len() <= CALLERS && places.last().copied() != place {
            places.extend(place);
        }
        self
    }

    /// The value of `problem_message`.
    #[must_use]
    pub fn problem_message(self) -> Value {
        Value::from(self.0.0.message)
    }

    pub(super) fn finish(self) -> Result<(), Error> {
        if self.0.0.severity == Severity::Exit { Ok(()) } else { Err(self.0) }
    }
}
