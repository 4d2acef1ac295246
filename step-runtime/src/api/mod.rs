//! What a game uses: modules, calls, values and errors.

mod call;
mod convert;
mod crossing;
mod error;
mod host;
mod listing;
mod module;
mod text;
mod value;

pub use call::{Answer, Any, Arg, Arguments, Call, Out, Untyped};
pub use convert::{FromStep, ToStep};
pub(crate) use crossing::export;
pub use error::{Error, ErrorKind, TraceFrame};
pub(crate) use host::{Bridge, Listener};
pub use host::{HostResult, Hosted, Notice};
pub use module::{Global, Module, Script};
pub use text::{Text, Token};
pub use value::{Handle, Quoted, Stack, Value};
