//! Bounds on the work, stack and memory of a call, so that no script can hang or crash its game.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Flow, Machine, Next, Stop};
use crate::ErrorKind;
use crate::term::Term;

/// How many task calls, or steps of built-in work, pass between looks at memory and cancellation.
const CHECK_INTERVAL: i64 = 2048;
/// The steps that built-ins may take however low the call limit is, and the further steps that each task call earns.
const LEAST_WORK: u64 = 10_000_000;
const WORK_PER_CALL: u64 = 16;

/// Bounds on one top-level call. Passing one is an error of kind [`ErrorKind::Limit`].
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
    /// Bytes of stack for recursion. The default is 256 MiB, taken from the system as it is needed. Without the
    /// `stacker` feature the thread's own stack is used, and the default is 128 KiB.
    pub stack_bytes: usize,
    /// Bytes of terms, state, undo records, gathered solutions and output. The default is 256 MiB, and the most is 8 GiB.
    pub memory_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        let stack_bytes = if cfg!(feature = "stacker") { 256 << 20 } else { 128 << 10 };
        Self { calls: 100_000_000, stack_bytes, memory_bytes: 256 << 20 }
    }
}

/// A switch, shared between threads, that stops a module's calls with [`ErrorKind::Cancelled`].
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

#[derive(Clone)]
pub(super) struct Budget {
    /// Calls until the next check.
    fuel: i64,
    /// Steps of built-in work until the next check.
    work: i64,
    /// The lowest address that the stack may reach before it has to grow.
    stack_floor: usize,
    /// Calls left beyond `fuel`, if they are limited.
    calls_left: Option<u64>,
    work_left: Option<u64>,
    /// Bytes of stack left beyond `stack_floor`.
    stack_left: usize,
    /// How deep inside a term the present walk is.
    pub nesting: usize,
    /// The length of the longest string made in this call or read from the state.
    pub longest_string: usize,
    /// Bytes in the buffers that running built-ins and methods have borrowed.
    pub held: usize,
    /// Whether the call has met a limit or been cancelled.
    pub ran_away: bool,
}

impl Budget {
    #[inline]
    pub fn new(limits: &Limits) -> Self {
        let mut budget = Self {
            fuel: 0,
            work: CHECK_INTERVAL,
            stack_floor: 0,
            calls_left: None,
            work_left: None,
            stack_left: limits.stack_bytes,
            nesting: 0,
            longest_string: 0,
            held: 0,
            ran_away: false,
        };
        budget.allow_calls(limits.calls);
        budget.claim_stack();
        budget
    }

    #[inline]
    fn allow_calls(&mut self, calls: u64) {
        self.fuel = if calls == 0 { CHECK_INTERVAL } else { calls.min(CHECK_INTERVAL as u64) as i64 };
        self.calls_left = (calls > 0).then(|| calls - self.fuel as u64);
        self.work_left = (calls > 0).then_some(calls.max(LEAST_WORK));
    }

    /// Takes as much of the present stack segment as the limit allows.
    #[inline]
    fn claim_stack(&mut self) {
        let claimed = self.stack_left.min(stack::usable());
        self.stack_left -= claimed;
        self.stack_floor = stack_pointer().saturating_sub(claimed);
    }
}

#[inline(always)]
fn stack_pointer() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

#[cfg(feature = "stacker")]
mod stack {
    /// Left free for built-ins, error messages and the game's own functions.
    const RED_ZONE: usize = 128 << 10;
    const SEGMENT: usize = 4 << 20;

    #[inline]
    pub fn usable() -> usize {
        stacker::remaining_stack().map_or(0, |left| left.saturating_sub(RED_ZONE))
    }

    pub fn on_new_segment(work: &mut dyn FnMut()) {
        stacker::grow(SEGMENT, work);
    }
}

#[cfg(not(feature = "stacker"))]
mod stack {
    pub fn usable() -> usize {
        usize::MAX
    }

    pub fn on_new_segment(work: &mut dyn FnMut()) {
        work();
    }
}

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn stack_is_low(&self) -> bool {
        stack_pointer() < self.budget.stack_floor
    }

    /// Counts a task call. If this is true, the task must hand over to [`Self::reenter`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn exhausted(&mut self) -> bool {
        self.budget.fuel -= 1;
        self.budget.fuel < 0 || self.stack_is_low()
    }

    /// Finds more fuel or more stack, and calls `task` again.
    #[cold]
    #[inline(never)]
    pub fn reenter(&mut self, task: Term, arguments: &[Term], k: Next<'_>) -> Flow {
        if self.budget.fuel < 0 {
            self.refuel()?;
        }
        self.budget.fuel += 1;
        // The margin keeps the frames between here and the task's own check from sending it straight back.
        if stack_pointer() < self.budget.stack_floor.saturating_add(16 << 10) {
            self.grow_stack(&mut |m| m.run_task(task.index() as u32, arguments, k))
        } else {
            self.run_task(task.index() as u32, arguments, k)
        }
    }

    /// Counts a call that needs no stack: a turn of a loop or a row of a table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn spend(&mut self) -> Flow {
        self.budget.fuel -= 1;
        if self.budget.fuel < 0 { self.refuel() } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn refuel(&mut self) -> Flow {
        let granted = self.budget.calls_left.map_or(CHECK_INTERVAL as u64, |left| left.min(CHECK_INTERVAL as u64));
        if granted == 0 {
            return Err(self.raise(ErrorKind::Limit, "the search reached its limit on calls; it may be endless"));
        }
        self.budget.calls_left = self.budget.calls_left.map(|left| left - granted);
        self.budget.work_left = self.budget.work_left.map(|left| left.saturating_add(granted * WORK_PER_CALL));
        self.budget.fuel = granted as i64 - 1;
        self.checkpoint()
    }

    /// Leaves this many calls for the rest of the top-level call; 0 means no limit.
    pub(crate) fn set_search_limit(&mut self, calls: u64) {
        self.budget.allow_calls(calls);
    }

    /// Counts work done outside tasks. The search limit leaves that out, but it must end too.
    #[inline]
    pub fn work(&mut self, steps: usize) -> Flow {
        self.budget.work -= steps as i64;
        if self.budget.work < 0 { self.account_for_work() } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn account_for_work(&mut self) -> Flow {
        let spent = (CHECK_INTERVAL - std::mem::replace(&mut self.budget.work, CHECK_INTERVAL)) as u64;
        if let Some(left) = &mut self.budget.work_left {
            if spent > *left {
                return Err(self
                    .raise(ErrorKind::Limit, "built-ins and blocks reached their limit on work; they may be endless"));
            }
            *left -= spent;
        }
        self.checkpoint()
    }

    pub(crate) fn check_cancelled(&mut self) -> Flow {
        if self.shop.cancel.is_cancelled() {
            return Err(self.raise(ErrorKind::Cancelled, "the call was cancelled"));
        }
        Ok(())
    }

    fn checkpoint(&mut self) -> Flow {
        self.check_cancelled()?;
        self.make_room(0)
    }

    /// Runs `work` with stack to spare.
    #[inline]
    pub fn with_stack<T>(&mut self, mut work: impl FnMut(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        if !self.stack_is_low() {
            return work(self);
        }
        let mut result = Err(Stop::Error);
        self.grow_stack(&mut |m| {
            result = work(m);
            Ok(())
        })?;
        result
    }

    /// [`Self::with_stack`] for the rest of a long body. Were it generic, rustc would refuse a long chain of them.
    pub fn run_rest(&mut self, rest: Next<'_>) -> Flow {
        self.with_stack(rest)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn grow_stack(&mut self, work: &mut dyn FnMut(&mut Self) -> Flow) -> Flow {
        if self.budget.stack_left < 32 << 10 {
            let limit = self.shop.limits.stack_bytes;
            let message = format!("the call reached its stack limit of {limit} bytes; the recursion may be endless");
            return Err(self.raise(ErrorKind::Limit, message));
        }
        // A new segment costs a system call, which a loop at the very edge of one would make at every turn.
        self.work(1000)?;
        let outer = (self.budget.stack_floor, self.budget.stack_left);
        let mut flow = Ok(());
        stack::on_new_segment(&mut || {
            self.budget.claim_stack();
            // Where the platform cannot switch stacks nothing was claimed, and the next growth must be refused.
            if self.budget.stack_left == outer.1 {
                self.budget.stack_left = 0;
            }
            flow = work(self);
        });
        (self.budget.stack_floor, self.budget.stack_left) = outer;
        flow
    }

    /// Runs `work` on the inside of a term, which may be very deep or cyclic.
    #[inline]
    pub(crate) fn descend<T>(&mut self, work: impl FnMut(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        let outer = self.budget.nesting;
        let mut nesting = outer;
        self.stride(&mut nesting)?;
        self.budget.nesting = nesting;
        let result = self.with_stack(work);
        self.budget.nesting = outer;
        result
    }

    /// Counts one more step along a path through a term. A path longer than the arena has met itself.
    #[inline]
    pub(crate) fn stride(&mut self, steps: &mut usize) -> Flow {
        *steps += 1;
        if *steps > self.heap.len() + 1 {
            return Err(self.cyclic());
        }
        self.work(1)
    }

    #[cold]
    pub(super) fn cyclic(&mut self) -> Stop {
        self.raise(ErrorKind::Other, "a value contains itself")
    }
}
