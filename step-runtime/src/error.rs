//! What a call reports when it cannot give an answer.

use std::fmt;
use std::sync::Arc;

/// How many methods a trace names before it only counts them.
const TRACE_LENGTH: usize = 12;
/// How many arguments a line of a trace displays.
const SHOWN_ARGUMENTS: usize = 12;

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The call had no solution, which its task allows, but an answer was asked for.
    Failed,
    /// A task that is not fallible ran out of methods.
    CallFailed,
    /// The script called `Throw` or `BailOut`.
    Thrown,
    /// A value was of the wrong kind, in the script or on its way to or from Rust.
    Type,
    /// A variable had no value where one was needed, or had one where none may be.
    Unbound,
    /// A call had the wrong number of arguments.
    Arity,
    /// A task or global does not exist.
    Undefined,
    /// The call passed one of its [`Limits`](crate::Limits).
    Limit,
    /// The call was stopped through [`Cancel`](crate::Cancel).
    Cancelled,
    /// A host function returned an error, which is the [`source`](std::error::Error::source) of this one.
    Host,
    /// A save is damaged, or comes from a newer release.
    Save,
    /// Anything else, such as a division by zero.
    Other,
}

/// A method that was running when an error arose.
///
/// It displays as a line of a trace, such as `in [Greet odile] at story/main.step:4`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TraceFrame {
    /// The name of its task.
    pub task: String,
    /// Its arguments as they stood at the error, each cut short if it is long. An unbound variable has a number after its name.
    pub arguments: Vec<String>,
    /// The file that it is written in.
    pub file: String,
    /// The line that it starts on, from 1.
    pub line: u32,
}

impl fmt::Display for TraceFrame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { task, arguments, file, line } = self;
        let mut arguments: Vec<&str> = arguments.iter().take(SHOWN_ARGUMENTS + 1).map(String::as_str).collect();
        if let Some(extra) = arguments.get_mut(SHOWN_ARGUMENTS) {
            *extra = "...";
        }
        // Only BotL's names end in a count of arguments.
        match task.rsplit_once('/') {
            _ if arguments.is_empty() => write!(f, "in {task}"),
            Some((predicate, _)) => write!(f, "in {predicate}({})", arguments.join(", ")),
            None => write!(f, "in [{task} {}]", arguments.join(" ")),
        }?;
        write!(f, " at {file}:{line}")
    }
}

/// An error from a Step call. The module's state is as it was before the call.
///
/// It displays as its message and then its trace.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    trace: Vec<TraceFrame>,
    /// How many outer methods the trace leaves out; `None` if no trace is wanted.
    omitted: Option<usize>,
    printed: String,
    source: Option<Arc<dyn std::error::Error + Send + Sync>>,
}

impl Error {
    /// An error with no trace, for your own [`FromStep`](crate::FromStep) and [`ToStep`](crate::ToStep) types.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            trace: Vec::new(),
            omitted: Some(0),
            printed: String::new(),
            source: None,
        }))
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the trace.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The methods that were running, innermost first, up to twelve of them.
    pub fn trace(&self) -> &[TraceFrame] {
        &self.0.trace
    }

    /// The text that the call had printed when it reached `BailOut`, which is how a parser game refuses a command. It is
    /// empty after any other error.
    pub fn printed(&self) -> &str {
        &self.0.printed
    }

    pub(crate) fn bailing_out(mut self, printed: String) -> Self {
        (self.0.omitted, self.0.printed) = (None, printed);
        self
    }

    pub(crate) fn caused_by(mut self, source: Box<dyn std::error::Error + Send + Sync>) -> Self {
        self.0.source = Some(source.into());
        self
    }

    pub(crate) fn within(mut self, context: &str) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    /// Counts a method that the error has left, unless it is to be named, with [`Self::add_frame`].
    pub(crate) fn wants_frame(&mut self) -> bool {
        let Some(omitted) = &mut self.0.omitted else { return false };
        let has_room = self.0.trace.len() < TRACE_LENGTH;
        *omitted += usize::from(!has_room);
        has_room
    }

    pub(crate) fn add_frame(&mut self, frame: TraceFrame) {
        self.0.trace.push(frame);
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        for frame in self.trace() {
            write!(f, "\n  {frame}")?;
        }
        match self.0.omitted {
            Some(omitted @ 1..) => write!(f, "\n  and {omitted} more"),
            _ => Ok(()),
        }
    }
}

/// Readable, since this is what `main` and `unwrap` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}
