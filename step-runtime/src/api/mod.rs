//! What a game uses: modules, calls, and the conversions and hosts that they take.

mod call;
mod convert;
mod host;
mod listing;
mod module;
mod module_internals;
mod reloads;
mod runner;
mod saved_globals;

pub use call::{Answer, Any, Arg, Arguments, Call, Out, Untyped, numbered_call};
pub use convert::{FromStep, ToStep, handle_bits};
pub use host::{
    Externs, HostResult, Hosted, ask_host, defer_effect, host_input, host_input_str, host_result, no_host_error,
    print_host_text, unify_host_output,
};
pub use module::{Compiled, Global, Module, Script};
pub use module_internals::ModuleInternals;
