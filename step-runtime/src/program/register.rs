//! The slots that every program has, before its own.

/// The newest method frame.
pub const FRAMES: u32 = 0;
/// The frame of the running method.
pub const CALLER: u32 = 1;
/// What `Parse` is reading, and where in the output it began.
pub const READING: u32 = 2;
/// Host effects waiting for the call to succeed, newest first. From here on, slots are state.
pub const EFFECTS: u32 = 3;
/// The exclusion-logic tree. From here on, slots outlive a call.
pub const TREE: u32 = 4;
/// The limit on calls that `defaultSearchLimit` has set, as an int.
pub const CALL_LIMIT: u32 = 5;
/// The number of the program's first slot.
pub const COUNT: u32 = 6;
