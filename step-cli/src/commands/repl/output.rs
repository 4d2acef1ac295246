//! Standard output, which the session shares with what a running call prints.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use step_runtime::Notice;

use crate::terminal;

#[derive(Clone, Default)]
pub struct Output(Arc<Mutex<Progress>>);

#[derive(Default)]
struct Progress {
    is_mid_line: bool,
    error: Option<io::Error>,
}

impl Output {
    pub fn notice(&self, notice: Notice<'_>) {
        match notice {
            Notice::Log(line) => terminal::show_note(line),
            Notice::Output(text) => self.write(text),
            _ => {}
        }
    }

    /// Prints the text on lines of its own, or nothing if it is empty.
    pub fn lines(&self, text: &str) {
        self.end_line();
        self.write(text);
        self.end_line();
    }

    pub fn end_line(&self) {
        let is_mid_line = self.progress().is_mid_line;
        if is_mid_line {
            self.write("\n");
        }
    }

    pub fn is_broken(&self) -> bool {
        self.progress().error.is_some()
    }

    /// A reader that has left, as with `| head`, is no error.
    pub fn finish(&self) -> io::Result<()> {
        self.progress().error.take().filter(|error| error.kind() != io::ErrorKind::BrokenPipe).map_or(Ok(()), Err)
    }

    fn write(&self, text: &str) {
        let (mut progress, mut stdout) = (self.progress(), io::stdout());
        if !text.is_empty() && progress.error.is_none() {
            progress.is_mid_line = !text.ends_with('\n');
            progress.error = stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).err();
        }
    }

    fn progress(&self) -> MutexGuard<'_, Progress> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
