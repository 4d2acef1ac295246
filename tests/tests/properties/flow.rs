//! Whatever is observed at run time lies within what the flow analysis has proved.

use std::path::Path;

use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, Module};
use step_tests::case;
use step_tests::generator::Sample;
use step_tests::judge::AnyScript;
use stepgen::internal::{Checked, Optimizations};

/// Runs each call twice. Gives the number of observations and those that were ruled out, unless the analysis gave up.
fn audit(checked: &Checked, seed: u64) -> Option<(usize, Vec<String>)> {
    let (program, audit) = checked.to_audited_program();
    let mut module = Module::<AnyScript>::from_program(program, seed);
    module.limits_mut().calls = 1000;
    let calls = checked.calls().iter().enumerate().filter_map(|(index, task)| Some((index, task.as_ref().ok()?)));
    for (index, task) in calls.clone().chain(calls) {
        audit.note_call(index, &module.text(Call::named(task, ())));
    }
    Some((audit.count(), audit.violations()?))
}

pub fn holds_of_samples(seeds: std::ops::Range<u64>) {
    let (mut observed, mut left_out, count) = (0, 0, seeds.clone().count());
    for seed in seeds {
        let sample = Sample::new(seed);
        match audit(&crate::player::compile(&sample, Optimizations::from_fn(|_| false)), seed) {
            Some((count, violations)) if violations.is_empty() => observed += count,
            Some((_, violations)) => panic!("{sample}\n{}", violations.join("\n")),
            None => left_out += 1,
        }
    }
    assert!(observed >= 10 * count && left_out * 20 <= count, "{observed} observations, {left_out} programs left out");
}

/// The conformance cases use every built-in, and `BotL`.
pub fn holds_of_cases(file: &Path) {
    let (mut observed, mut failures) = (0, Vec::new());
    for case in case::parse(&std::fs::read_to_string(file).unwrap()).iter().filter(|case| !case.rejected) {
        let folder = tempfile::tempdir().unwrap();
        case.write(folder.path());
        let compilation = step_tests::quiet::without_warnings(case.builder(folder.path()))
            .optimizations(Optimizations::from_fn(|_| false))
            .compile();
        let (count, violations) = audit(compilation.program().unwrap(), 1).expect(&case.name);
        observed += count;
        failures.extend(violations.iter().take(3).map(|violation| format!("{}: {violation}", case.name)));
    }
    assert!(failures.is_empty() && observed > 0, "{}", failures.join("\n"));
}
