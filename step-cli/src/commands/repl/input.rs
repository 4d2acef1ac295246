//! Where lines come from: a line editor on a terminal, and otherwise plain standard input.

use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, CompletionType, Config, Editor};

use super::completion::Names;
use super::directive::{DEFINE, MORE};
use crate::native::Cache;
use crate::terminal;

const PROMPT: &str = "> ";
const HISTORY_FILE: &str = "repl-history.txt";
const HISTORY_LINES: usize = 1000;
/// Input with no line breaks must not fill the memory.
const LINE_BYTES: usize = 1 << 20;

pub struct Input {
    keyboard: Option<Keyboard>,
    /// Lines that were read ahead, or pasted together.
    waiting: VecDeque<Result<Option<String>>>,
}

impl Input {
    pub fn open() -> Result<Self> {
        let keyboard = io::stdin().is_terminal().then(Keyboard::open).transpose().context("cannot use the terminal")?;
        Ok(Self { keyboard, waiting: VecDeque::new() })
    }

    pub fn is_interactive(&self) -> bool {
        self.keyboard.is_some()
    }

    pub fn complete_with<'n>(&mut self, names: impl Iterator<Item = &'n str>) {
        if let Some(keyboard) = &mut self.keyboard {
            keyboard.editor.set_helper(Some(Names(names.map(Into::into).collect())));
        }
    }

    /// `None` at the end of the input.
    pub fn next_line(&mut self) -> Result<Option<String>> {
        if let Some(line) = self.waiting.pop_front() {
            return line;
        }
        let text = self.keyboard.as_mut().map_or_else(read_piped_line, Keyboard::read).context("cannot read a line")?;
        match text {
            // A pasted definition may span lines.
            Some(text) if text.contains('\n') && !text.trim_start().starts_with(DEFINE) => {
                self.waiting.extend(text.lines().map(|line| Ok(Some(line.to_owned()))));
                self.next_line()
            }
            text => Ok(text),
        }
    }

    /// Takes the next line if it asks for another solution, and otherwise leaves it to be read again.
    pub fn asks_for_more(&mut self) -> bool {
        match self.next_line() {
            Ok(Some(line)) if line.trim() == MORE => true,
            other => {
                self.waiting.push_front(other);
                false
            }
        }
    }
}

fn read_piped_line() -> Result<Option<String>> {
    let mut bytes = Vec::new();
    let length = io::stdin().lock().take(LINE_BYTES as u64).read_until(b'\n', &mut bytes)?;
    ensure!(length < LINE_BYTES, "it is longer than {LINE_BYTES} bytes");
    let line = String::from_utf8_lossy(&bytes);
    Ok((length > 0).then(|| line.trim_start_matches('\u{feff}').trim_end().to_owned()))
}

struct Keyboard {
    editor: Editor<Names, FileHistory>,
    history: Option<PathBuf>,
}

impl Keyboard {
    fn open() -> Result<Self> {
        let config = Config::builder().max_history_size(HISTORY_LINES)?.completion_type(CompletionType::List);
        // The prompt stays on the terminal when the output goes to a file.
        let mut editor = Editor::with_config(config.behavior(Behavior::PreferTerm).build())?;
        let history = Cache::for_user().map(|cache| cache.folder().join(HISTORY_FILE));
        let history = history.map_err(|error| warn_of_lost_history(error.root_cause())).ok();
        if let Some(file) = &history {
            // There is none before the first session.
            let _ = editor.load_history(file);
        }
        Ok(Self { editor, history })
    }

    fn read(&mut self) -> Result<Option<String>> {
        let line = match self.editor.readline(PROMPT) {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => String::new(),
            Err(ReadlineError::Eof) => return Ok(None),
            Err(error) => return Err(error.into()),
        };
        // Saved line by line, so that closing the window loses nothing.
        if line.trim() != MORE
            && self.editor.add_history_entry(line.trim())?
            && let Some(Err(error)) = self.history.as_ref().map(|file| self.editor.append_history(file))
        {
            warn_of_lost_history(&error);
            self.history = None;
        }
        Ok(Some(line))
    }
}

fn warn_of_lost_history(cause: &dyn std::error::Error) {
    terminal::show_note(&format!("warning: the history will not be kept: {cause}"));
}
