//! Holds an error while the stack unwinds, and gathers its trace on the way, so that calls pay nothing for traces.
//!
//! In continuation-passing style the Rust stack also holds methods that have finished. A method has finished exactly
//! when its continuation has been called, so each continuation that an error passes out of is noted.

use crate::error::{Error, TraceFrame};

/// The error of a call, which is there whenever `Stop::Error` is being returned.
#[derive(Default)]
pub(crate) struct PendingError {
    error: Option<Error>,
    /// The identities of the continuations that the error has passed out of since the last running method.
    called: Vec<u64>,
}

impl PendingError {
    pub fn set(&mut self, error: Error) {
        self.called.clear();
        self.error = Some(error);
    }

    pub fn take(&mut self) -> Option<Error> {
        self.error.take()
    }

    /// Notes that the error has passed out of a continuation.
    pub fn leave_continuation(&mut self, identity: u64) {
        self.called.push(identity);
    }

    /// Notes that the error has passed out of a method, and says whether its trace is to name that method. One that had
    /// called its continuation was no longer running.
    pub fn leave_method(&mut self, continuation: Option<u64>) -> bool {
        if let Some(place) = self.called.iter().rposition(|&called| Some(called) == continuation) {
            self.called.truncate(place + 1);
            return false;
        }
        self.called.clear();
        self.error.as_mut().is_some_and(Error::wants_frame)
    }

    pub fn add_frame(&mut self, frame: TraceFrame) {
        if let Some(error) = &mut self.error {
            error.add_frame(frame);
        }
    }
}
