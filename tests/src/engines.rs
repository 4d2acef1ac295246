//! Runs one test on compiled code and on the evaluator.

use step_runtime::internal::ModuleInternals;
use step_runtime::{Module, Script};
use stepgen::Builder;

/// A compiled module of the script `S`, and then a live one of the same script, which `builder` must describe.
///
/// Each is announced as it is handed out, so that the output of a failed test names the engine.
pub fn both_engines<S: Script>(builder: &Builder) -> impl Iterator<Item = Module<S>> + use<S> {
    let live = builder.compile().program().expect("a script that compiles").to_program();
    let modules = [("compiled code", Module::with_seed(1)), ("the evaluator", Module::from_program(live, 1))];
    modules.into_iter().map(|(engine, module)| {
        println!("on {engine}");
        module
    })
}

/// Runs `work` on a thread with the smallest stack that games are promised to need.
pub fn on_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, work).expect("a thread");
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
