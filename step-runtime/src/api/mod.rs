//! What a game uses: modules, calls, and the conversions and hosts that they take.

mod call;
mod convert;
mod crossing;
mod host;
mod listing;
mod module;
mod saving;

pub use call::{Answer, Any, Arg, Arguments, Call, Out, Untyped};
pub use convert::{FromStep, ToStep};
pub(crate) use crossing::export;
pub use host::{HostResult, Hosted};
pub use module::{Global, Module, Script};

use crate::error::{Error, ErrorKind};
use crate::machine::{Bridge, Notice};
use crate::value::{Handle, Quoted, Stack, Text, Value};
