//! The error for a save that breaks the rules of its format.

use crate::{Error, ErrorKind};

pub(super) fn damaged(fault: &str) -> Error {
    Error::new(ErrorKind::Save, format!("the save is damaged: {fault}"))
}

pub(super) fn require(is_sound: bool, fault: &str) -> Result<(), Error> {
    if is_sound { Ok(()) } else { Err(damaged(fault)) }
}
