//! How a goal ends.

/// Why a goal did not succeed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It has no more solutions.
    Fail,
    /// It raised the error that now waits in the machine.
    Error,
}

/// The end of a goal. `Ok` means that it succeeded, and so did its continuation if it had one.
pub type Flow = Result<(), Stop>;

/// Failure.
pub const FAIL: Flow = Err(Stop::Fail);

/// Succeeds if `condition` holds.
#[inline]
pub fn test(condition: bool) -> Flow {
    if condition { Ok(()) } else { FAIL }
}

/// Turns failure into `false`.
#[inline]
pub(crate) fn succeeds(flow: Flow) -> Result<bool, Stop> {
    match flow {
        Ok(()) => Ok(true),
        Err(Stop::Fail) => Ok(false),
        Err(Stop::Error) => Err(Stop::Error),
    }
}
