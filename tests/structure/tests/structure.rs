//! The project's crates have no module cycles.

use std::path::Path;
use std::{fs, thread};

const CRATE_ROOTS: &[&str] =
    &["stepgen/src/lib.rs", "step-runtime/src/lib.rs", "step-cli/src/main.rs", "step-macros/src/lib.rs"];

#[test]
fn no_crate_has_a_module_cycle() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let read = |file: &Path| fs::read_to_string(workspace.join(file)).ok();
    let describe =
        |root| Vec::from_iter(step_structure::find_cycles(Path::new(root), &read).iter().map(ToString::to_string));
    let report: Vec<String> = thread::scope(|scope| {
        let searches = Vec::from_iter(CRATE_ROOTS.iter().map(|root| scope.spawn(move || describe(root))));
        searches.into_iter().flat_map(|search| search.join().unwrap()).collect()
    });
    assert!(report.is_empty(), "\n{}", report.join("\n"));
}
