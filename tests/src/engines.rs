//! Runs one test on compiled code and on the evaluator.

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
