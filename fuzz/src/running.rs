//! Calls and saves, under limits that keep each input quick.

use std::sync::Arc;
use std::thread;

use step_runtime::internal::{Executable, ModuleInternals};
use step_runtime::{Call, ErrorKind, Limits, Save};
use stepgen::live::Dynamic;

pub type Module = step_runtime::Module<Dynamic>;

/// The smallest stack on which the runtime promises to work.
const THREAD_STACK: usize = 256 << 10;

/// A fresh module with small limits.
pub fn start(program: &Arc<Executable>) -> Module {
    let mut limits = Limits::default();
    (limits.calls, limits.stack_bytes, limits.memory_bytes) = (3000, 1 << 20, 1 << 20);
    Module::from_program_within(Arc::clone(program), 1, limits)
}

/// Runs `work` on a thread with a small stack.
pub fn on_small_stack(work: impl FnOnce() + Send) {
    thread::scope(|scope| {
        thread::Builder::new().stack_size(THREAD_STACK).spawn_scoped(scope, work).expect("a thread");
    });
}

/// Calls a task, and checks that unless it succeeds it leaves the state as it was.
pub fn call(module: &mut Module, task: &str) -> Result<String, ErrorKind> {
    let before = save_without_generator(module);
    module.text(Call::named(task, ())).map_err(|error| {
        assert!(!error.to_string().is_empty() || error.kind() == ErrorKind::Thrown, "an error with no message");
        let after = save_without_generator(module);
        assert_eq!(before, after, "the state changed in a call that ended with: {error}");
        error.kind()
    })
}

/// The generator runs on through a failed call, so comparisons leave it out.
fn save_without_generator(module: &mut Module) -> Save {
    let state = module.state().clone();
    module.reseed(0);
    let save = module.state().to_save();
    module.set_state(state).expect("the module's own state");
    save
}

/// Carries the state to a fresh module through JSON and postcard, and checks that nothing is lost.
pub fn reload(module: &Module, program: &Arc<Executable>) -> Module {
    let save = module.state().to_save();
    let json = serde_json::to_vec(&save).expect("a save that serialises");
    assert_eq!(save, serde_json::from_slice(&json).expect("readable JSON"));
    let binary = postcard::to_allocvec(&save).expect("a save that serialises");
    assert_eq!(save, postcard::from_bytes(&binary).expect("readable postcard"));

    let mut fresh = start(program);
    // A call may pass the memory limit a little between two checks of it.
    fresh.limits_mut().memory_bytes = Limits::default().memory_bytes;
    let report = fresh.load(&save).expect("a save that loads into its own program");
    assert!(report.dropped.iter().all(|it| matches!(it, step_runtime::Dropped::Unfit { .. })), "{report}");
    assert_eq!(save, fresh.state().to_save());
    *fresh.limits_mut() = *module.limits();
    fresh
}

/// Makes each call on the module and on a reloaded copy of it. Both must give the same result.
pub fn call_with_reloads<'t>(module: &mut Module, program: &Arc<Executable>, tasks: impl IntoIterator<Item = &'t str>) {
    for task in tasks {
        let mut copy = reload(module, program);
        let results = [call(module, task), copy.text(Call::named(task, ())).map_err(|error| error.kind())];
        // A reloaded state is more compact, so it may reach a limit later.
        if !results.contains(&Err(ErrorKind::Limit)) {
            let [original, reloaded] = results.map(|result| result.map(without_digits));
            assert_eq!(original, reloaded, "a reloaded state gave another result");
        }
    }
    reload(module, program);
}

/// An unbound variable prints with a serial number, which a save does not keep.
fn without_digits(text: String) -> String {
    if text.contains('?') { text.replace(|c: char| c.is_ascii_digit(), "") } else { text }
}
