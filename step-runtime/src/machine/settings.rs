//! What the game decides about a module's calls.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::value::Value;

/// Arena addresses have 32 bits, and the arena may double before the next check.
pub(crate) const MOST_MEMORY: u64 = 8 << 30;

type Listener = Box<dyn FnMut(Notice<'_>) + Send + Sync>;

#[derive(Default)]
pub(crate) struct Settings {
    pub limits: Limits,
    pub cancel: Cancel,
    pub listener: Option<Listener>,
}

impl Settings {
    /// The bytes that a call may use.
    #[inline]
    pub fn memory_limit(&self) -> usize {
        (self.limits.memory_bytes as u64).min(MOST_MEMORY) as usize
    }

    /// Tells the listener, if there is one.
    pub fn notify(&mut self, notice: Notice<'_>) {
        if let Some(listener) = &mut self.listener {
            listener(notice);
        }
    }
}

/// Bounds on one top-level call. Passing one is an error of kind [`ErrorKind::Limit`](crate::ErrorKind::Limit).
///
/// ```
/// let mut limits = step_runtime::Limits::default();
/// limits.calls = 50_000;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Task calls and table rows tried; 0 means no limit. The default is 100,000,000.
    pub calls: u64,
    /// The most calls that a script can allow itself with `EnvironmentOption`, in all, in one top-level call. It bounds
    /// `calls` too. The default is 0, which is no ceiling.
    pub call_ceiling: u64,
    /// Bytes of stack for recursion. The default is 256 MiB, taken from the system as it is needed. Without the
    /// `stacker` feature the thread's own stack is used, and the default is 128 KiB.
    pub stack_bytes: usize,
    /// Bytes of terms, state, undo records, gathered solutions and output. The default is 256 MiB, and the most is 8 GiB.
    pub memory_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        let stack_bytes = if cfg!(feature = "stacker") { 256 << 20 } else { 128 << 10 };
        Self { calls: 100_000_000, call_ceiling: 0, stack_bytes, memory_bytes: 256 << 20 }
    }
}

/// A switch, shared between threads, that stops a module's calls with
/// [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Stops the running call, and every later one until [`resume`](Self::resume).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether calls are being stopped.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Lets calls run again.
    pub fn resume(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}

/// A message from a script, for [`Module::on_notice`](crate::Module::on_notice). Backtracking does not take it back.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Notice<'a> {
    /// The arguments of `Log` or `LogBack`, with spaces between.
    Log(&'a str),
    /// `[EnvironmentOption name value...]`
    Option {
        /// The first argument.
        name: &'a str,
        /// The others.
        values: &'a [Value],
    },
    /// What BotL's `write` or `writenl` printed.
    Output(&'a str),
}
