//! Counts the calls, work, stack and borrowed memory of a top-level call.

use super::settings::Limits;

/// How many task calls, or steps of built-in work, pass between looks at memory and cancellation.
const CHECK_INTERVAL: i64 = 2048;
/// The steps that built-ins may take however low the call limit is, and the further steps that each task call earns.
const LEAST_WORK: u64 = 10_000_000;
const WORK_PER_CALL: u64 = 16;
/// With less stack than this left under the limit, a new segment is refused.
const LEAST_GROWTH: usize = 32 << 10;

/// What a call may still spend.
///
/// Calls and work are handed out in batches, so that spending is one subtraction. A batch may be overdrawn, and whoever
/// overdraws it must ask for the next before going on. The stack is claimed one segment at a time, and the claims
/// never add up to more than the limit.
pub(crate) struct Budget {
    calls_in_batch: i64,
    work_in_batch: i64,
    /// The lowest address that the stack may reach before it has to grow.
    stack_floor: usize,
    /// What is left beyond the present batches. A script can change this.
    allowance: Allowance,
    /// The same, where it cannot.
    ceiling: Allowance,
    /// Bytes of stack beyond `stack_floor`.
    stack_left: usize,
    nesting: usize,
    held_bytes: usize,
    was_exceeded: bool,
}

/// So many calls and steps of work. With no limit, they are more than can ever be spent.
#[derive(Clone, Copy)]
struct Allowance {
    calls: u64,
    work: u64,
}

impl Allowance {
    #[inline]
    fn of(calls: u64) -> Self {
        let calls = if calls == 0 { u64::MAX } else { calls };
        Self { calls, work: calls.max(LEAST_WORK) }
    }
}

/// The claim on a stack segment, to go back to when a newer segment is left.
#[derive(Clone, Copy)]
pub(crate) struct StackClaim {
    floor: usize,
    left: usize,
}

impl Budget {
    #[inline]
    pub fn new(limits: &Limits) -> Self {
        let mut budget = Self {
            calls_in_batch: 0,
            work_in_batch: CHECK_INTERVAL,
            stack_floor: 0,
            allowance: Allowance::of(limits.calls),
            ceiling: Allowance::of(limits.call_ceiling),
            stack_left: limits.stack_bytes,
            nesting: 0,
            held_bytes: 0,
            was_exceeded: false,
        };
        budget.calls_in_batch = budget.take_calls() as i64;
        budget.claim_stack();
        budget
    }

    /// Leaves this many calls for the rest of the top-level call, as far as the ceiling allows; 0 means no limit.
    pub fn allow_calls(&mut self, calls: u64) {
        self.ceiling.calls = self.ceiling.calls.saturating_add(self.calls_in_batch.max(0) as u64);
        self.allowance = Allowance::of(calls);
        self.calls_in_batch = self.take_calls() as i64;
    }

    /// Takes the calls of one batch, or as many as are left.
    #[inline]
    fn take_calls(&mut self) -> u64 {
        let granted = self.allowance.calls.min(self.ceiling.calls).min(CHECK_INTERVAL as u64);
        self.allowance.calls -= granted;
        self.ceiling.calls -= granted;
        granted
    }

    #[inline(always)]
    pub fn spend_call(&mut self) {
        self.calls_in_batch -= 1;
    }

    /// Takes back the last [`Self::spend_call`], for a call that is about to be made again.
    pub fn refund_call(&mut self) {
        self.calls_in_batch += 1;
    }

    #[inline(always)]
    pub fn calls_are_overdrawn(&self) -> bool {
        self.calls_in_batch < 0
    }

    /// Starts a batch with the call that overdrew the last one. Returns `false` if the limit allows no more.
    pub fn start_batch_of_calls(&mut self) -> bool {
        let granted = self.take_calls();
        if granted == 0 {
            return false;
        }
        for Allowance { work, .. } in [&mut self.allowance, &mut self.ceiling] {
            *work = work.saturating_add(granted * WORK_PER_CALL);
        }
        self.calls_in_batch = granted as i64 - 1;
        true
    }

    #[inline(always)]
    pub fn spend_work(&mut self, steps: usize) {
        self.work_in_batch -= steps as i64;
    }

    #[inline(always)]
    pub fn work_is_overdrawn(&self) -> bool {
        self.work_in_batch < 0
    }

    /// Pays for the last batch and starts another. Returns `false` if the last one went past the limit.
    pub fn start_batch_of_work(&mut self) -> bool {
        let spent = (CHECK_INTERVAL - std::mem::replace(&mut self.work_in_batch, CHECK_INTERVAL)) as u64;
        if spent > self.allowance.work.min(self.ceiling.work) {
            return false;
        }
        self.allowance.work -= spent;
        self.ceiling.work -= spent;
        true
    }

    #[inline(always)]
    pub fn stack_is_low(&self) -> bool {
        stack_pointer() < self.stack_floor
    }

    /// Whether the stack would be low after growing by `bytes`.
    #[inline(always)]
    pub fn stack_is_low_within(&self, bytes: usize) -> bool {
        stack_pointer() < self.stack_floor.saturating_add(bytes)
    }

    pub fn allows_new_segment(&self) -> bool {
        self.stack_left >= LEAST_GROWTH
    }

    /// Claims the segment that the stack has just moved to, and returns the claim on the one before.
    pub fn enter_segment(&mut self) -> StackClaim {
        let outer = StackClaim { floor: self.stack_floor, left: self.stack_left };
        self.claim_stack();
        // Where the platform cannot switch stacks nothing was claimed, and the next growth must be refused.
        if self.stack_left == outer.left {
            self.stack_left = 0;
        }
        outer
    }

    pub fn leave_segment(&mut self, outer: StackClaim) {
        (self.stack_floor, self.stack_left) = (outer.floor, outer.left);
    }

    /// Takes as much of the present stack segment as the limit allows.
    #[inline]
    fn claim_stack(&mut self) {
        let claimed = self.stack_left.min(usable_stack());
        self.stack_left -= claimed;
        self.stack_floor = stack_pointer().saturating_sub(claimed);
    }

    /// How deep inside a term the present walk is.
    #[inline]
    pub fn nesting(&self) -> usize {
        self.nesting
    }

    #[inline]
    pub fn set_nesting(&mut self, nesting: usize) {
        self.nesting = nesting;
    }

    /// The bytes in the buffers that running built-ins and methods have borrowed.
    #[inline]
    pub fn held_bytes(&self) -> usize {
        self.held_bytes
    }

    #[inline(always)]
    pub fn hold(&mut self, bytes: usize) {
        self.held_bytes += bytes;
    }

    /// Gives back bytes that were given to [`Self::hold`].
    #[inline(always)]
    pub fn release(&mut self, bytes: usize) {
        self.held_bytes -= bytes;
    }

    /// Whether the call has met a limit or been cancelled, and so may have made its buffers huge.
    #[inline]
    pub fn was_exceeded(&self) -> bool {
        self.was_exceeded
    }

    pub fn note_exceeded(&mut self) {
        self.was_exceeded = true;
    }
}

#[inline(always)]
fn stack_pointer() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

#[cfg(feature = "stacker")]
#[inline]
fn usable_stack() -> usize {
    /// Left free for built-ins, error messages and the game's own functions.
    const RED_ZONE: usize = 128 << 10;
    stacker::remaining_stack().map_or(0, |left| left.saturating_sub(RED_ZONE))
}

#[cfg(not(feature = "stacker"))]
fn usable_stack() -> usize {
    usize::MAX
}
