//! Compiles a program, and waits for its files to change.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use notify::{ErrorKind, Event, RecommendedWatcher, RecursiveMode, Watcher};
use step_runtime::Cancel;
use stepgen::Builder;
use stepgen::internal::Compilation;

use super::inputs::Inputs;
use crate::program::ProgramArguments;

/// One save can be several events, and this much quiet means that it is over.
const QUIET: Duration = Duration::from_millis(20);
/// A file that is written without a pause must not hold back the next run for ever.
const LONGEST_SAVE: Duration = Duration::from_millis(500);

enum Signal {
    Event(notify::Result<Event>),
    Stop,
}

/// A change to the program. It has no path if the system lost count of its events.
pub struct Change(pub Option<PathBuf>);

pub struct Changes<'p> {
    program: &'p ProgramArguments,
    inputs: Inputs,
    watcher: Option<RecommendedWatcher>,
    sender: Sender<Signal>,
    receiver: Receiver<Signal>,
}

impl<'p> Changes<'p> {
    pub fn new(program: &'p ProgramArguments) -> Self {
        let (sender, receiver) = mpsc::channel();
        Self { program, inputs: Inputs::default(), watcher: None, sender, receiver }
    }

    /// Compiles again if anything was read before it was watched, so that no change is missed.
    pub fn compile(&mut self, builder: &Builder) -> Result<Compilation> {
        loop {
            let watched = self.watch().context("cannot watch the program's files")?;
            let compilation = builder.compile();
            self.inputs = Inputs::new(&self.program.paths, self.program.library.as_deref(), &compilation);
            if self.inputs.folders_to_watch().is_subset(&watched) {
                return Ok(compilation);
            }
        }
    }

    /// Starts afresh, since a watch ends with its folder even if another takes its place.
    fn watch(&mut self) -> notify::Result<BTreeSet<PathBuf>> {
        let sender = self.sender.clone();
        let watcher =
            self.watcher.insert(notify::recommended_watcher(move |event| drop(sender.send(Signal::Event(event))))?);
        let folders = self.inputs.folders_to_watch();
        for folder in &folders {
            match watcher.watch(folder, RecursiveMode::NonRecursive) {
                Err(error) if matches!(error.kind, ErrorKind::MaxFilesWatch) => return Err(error),
                // The folder has just gone or cannot be read, and the compiler says so if that matters.
                _ => {}
            }
        }
        Ok(folders)
    }

    /// Lets another thread end a [`wait`](Self::wait).
    pub fn stopper(&self) -> impl FnOnce() + Send + use<> {
        let sender = self.sender.clone();
        move || drop(sender.send(Signal::Stop))
    }

    /// The next change, unless it is stopped first. The calls are cancelled without waiting for the save to end.
    pub fn wait(&self, calls: &Cancel) -> Option<Change> {
        let mut change = None;
        while change.is_none() {
            let Ok(Signal::Event(event)) = self.receiver.recv() else { return None };
            change = self.change_in(event);
        }
        calls.cancel();
        let (first, mut last) = (Instant::now(), Instant::now());
        while first.elapsed() < LONGEST_SAVE
            && let Ok(signal) = self.receiver.recv_timeout(QUIET.saturating_sub(last.elapsed()))
        {
            let Signal::Event(event) = signal else { return None };
            if let Some(later) = self.change_in(event) {
                (change, last) = (Some(later), Instant::now());
            }
        }
        change
    }

    fn change_in(&self, event: notify::Result<Event>) -> Option<Change> {
        match event {
            Ok(event) if !event.need_rescan() => self.inputs.changed_by(&event).map(|path| Change(Some(path.clone()))),
            _ => Some(Change(None)),
        }
    }
}
