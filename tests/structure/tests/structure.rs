//! The project's crates have no module cycles.

use std::fs;
use std::path::Path;

const CRATE_ROOTS: &[&str] =
    &["stepgen/src/lib.rs", "step-runtime/src/lib.rs", "step-cli/src/main.rs", "step-macros/src/lib.rs"];

#[test]
fn no_crate_has_a_module_cycle() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let read = |file: &Path| fs::read_to_string(workspace.join(file)).ok();
    let cycles = CRATE_ROOTS.iter().flat_map(|root| step_structure::find_cycles(Path::new(root), &read));
    let report: Vec<String> = cycles.map(|cycle| cycle.to_string()).collect();
    assert!(report.is_empty(), "\n{}", report.join("\n"));
}
