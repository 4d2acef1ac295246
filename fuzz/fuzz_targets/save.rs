//! A save in JSON or postcard, for a script that holds every kind of state.

#![no_main]

use std::sync::{Arc, LazyLock};

use step_fuzz::compiling::compile;
use step_fuzz::running::{call, call_with_reloads, on_small_stack, start};
use step_runtime::internal::Executable;
use step_runtime::{Save, Value};
use stepgen::Builder;

const SCRIPT: &str = include_str!("../../tests/scripts/saves/main.step");
/// `Survey` and `Turn` stop at the first value of the wrong kind, so these reach the rest.
const PROBES: [&str; 8] = [
    "[Write [Held Notice Motto Scalars Bars Chart]]",
    "[Write [Log Jobs Debts Berths Crates Line Flags Boat]]",
    "[removeNext ?job Jobs] [removeNext ?debt Debts] [add [?job 2] Jobs] [Write [?job ?debt Jobs]]",
    "[Pair 1 ?pair] [CopyTerm Pair ?copy] [Same ?copy Twin] [Write ?pair]",
    "[ForEach [GoalChainAncestor Frame ?method] [Write ?method]]",
    "[ElStore [/inn/guest/dee]] [ElDelete [/inn/door]] [ElDump]",
    "[now [Owes ada cy] [Mood ada 3]] [ForEach [Owes ?a ?b] [Write [?a ?b]]] [Tale ada]",
    "[Weather] [Weather] [Greet] [Whisper]",
];

static PROGRAM: LazyLock<(Arc<Executable>, Vec<String>)> = LazyLock::new(|| {
    let builder = PROBES.into_iter().fold(Builder::empty().source("main.step", SCRIPT), Builder::call);
    let checked = compile(&builder).expect("a script that compiles");
    (checked.to_program(), checked.calls().iter().map(|task| task.clone().expect("a probe that compiles")).collect())
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (program, probes) = &*PROGRAM;
    on_small_stack(|| {
        let save = serde_json::from_slice::<Save>(input).ok().or_else(|| postcard::from_bytes(input).ok());
        let Some(mut save) = save else { return };
        // Or the checksum would turn nearly every input away.
        save.accept_edits();
        if input.len() % 4 == 0 {
            migrate(&mut save);
        }
        let mut module = start(program);
        let before = module.state().to_save();
        match module.load(&save) {
            Ok(report) => assert!(report.is_empty() || !report.to_string().is_empty()),
            Err(error) => return assert_eq!(before, module.state().to_save(), "the state changed despite: {error}"),
        }
        call_with_reloads(&mut module, program, ["Survey", "Turn"]);
        for probe in probes {
            let _ = call(&mut module, probe);
        }
    });
});

/// Changes a save as a game might, before anything has checked it.
fn migrate(save: &mut Save) {
    for name in Vec::from_iter(save.globals().take(4).map(str::to_owned)) {
        let _ = save.get::<Value>(&name).and_then(|value| save.set(&name, value));
    }
    save.rename_symbol("ada", "cy");
    save.rename_task("Whisper", "Greet");
    let _ = save.edit_facts("Owes", |arguments| {
        arguments.reverse();
        true
    });
    save.remove_unassigned();
}
