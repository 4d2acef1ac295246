//! The properties, each for one seed.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use step_runtime::Call;
use step_runtime::internal::Executable;
use step_tests::generator::{Sample, settings};
use stepgen::internal::Optimizations;

use crate::contents::{contents, undoable};
use crate::damage::damaged;
use crate::transcript::{ROUNDS, Tally, compile, evaluate, run, start, turn};

/// Each optimisation off alone, all off, and a mix.
pub fn optimisations_change_nothing(seed: u64, tally: &mut Tally) {
    let (sample, [all, none, mixed]) = (Sample::new(seed), settings(seed));
    let expected = evaluate(&sample, all);
    let all_but_one = (0..Optimizations::COUNT).map(|off| Optimizations::from_fn(|number| number != off));
    for optimizations in all_but_one.chain([none, mixed]) {
        tally.assert_same(&sample, &format!("with {optimizations:?}"), &expected, &evaluate(&sample, optimizations));
    }
}

/// The states are not compared, since a save names a cooldown by the text of its method.
pub fn goals_as_terms_change_nothing(seed: u64, tally: &mut Tally) {
    let sample = Sample::new(seed);
    let [literal, built] = [&sample, &Sample::on_terms(seed)].map(|sample| evaluate(sample, Optimizations::default()));
    for (number, (literal, built)) in (1..).zip(literal.iter().zip(&built)) {
        assert_eq!(literal.result, built.result, "{sample}\nturn {number} differs when goals are built as terms");
    }
    tally.count(literal.len().min(built.len()), ROUNDS * sample.calls.len());
}

/// `compiled` has a program for each of the seed's [`settings`].
pub fn compiled_equals_evaluated(seed: u64, compiled: [Arc<Executable>; 3], tally: &mut Tally) {
    let sample = Sample::new(seed);
    let checked = compile(&sample, Optimizations::default());
    let expected = run(checked.to_program(), &checked, seed);
    for (program, optimizations) in compiled.into_iter().zip(settings(seed)) {
        let change = format!("compiled with {optimizations:?}");
        tally.assert_same(&sample, &change, &expected, &run(program, &checked, seed));
    }
}

/// Before each call, backtracks through every solution of the next.
pub fn backtracking_restores_state(seed: u64, tally: &mut Tally) {
    let mut sample = Sample::new(seed);
    let undone = |body: &String| [format!("[firstOf] {body} [Fail] [or] [end]"), body.clone()];
    sample.calls = sample.calls.iter().flat_map(undone).collect();
    let checked = compile(&sample, Optimizations::default());
    let mut module = start(checked.to_program(), seed);
    for index in (0..sample.calls.len()).step_by(2) {
        let before = module.state().to_save();
        let after = turn(&mut module, &checked, index);
        tally.count(after.iter().count(), 1);
        if let Some(after) = after {
            assert_eq!(after.result.unwrap_or_default(), "", "{sample}\ncall {} left text", index + 1);
            assert_eq!(undoable(&before), undoable(&after.state), "{sample}\ncall {} left state", index + 1);
        }
        turn(&mut module, &checked, index + 1);
    }
}

/// Each call runs on a new module, of another compilation, that has only the save to go on.
pub fn saves_carry_everything(seed: u64, tally: &mut Tally) {
    let (sample, [all, _, mixed]) = (Sample::new(seed), settings(seed));
    let (expected, checked) = (evaluate(&sample, all), compile(&sample, mixed));
    let program = checked.to_program();
    let mut save = start(Arc::clone(&program), seed).state().to_save();
    let resume = |index: usize| {
        let json = serde_json::to_string(&save).expect("a save is JSON");
        let mut module = start(Arc::clone(&program), !seed);
        let report = module.load(&serde_json::from_str(&json).expect("JSON that was just written"));
        assert!(report.as_ref().is_ok_and(|report| report.is_empty()), "{sample}\n{report:?} from {json}");
        let loaded = contents(&module.state().to_save());
        assert_eq!(loaded, contents(&save), "{sample}\nloading changed the save before turn {}", index + 1);
        turn(&mut module, &checked, index % sample.calls.len()).inspect(|turn| save = turn.state.clone())
    };
    let resumed: Vec<_> = (0..expected.len()).map_while(resume).collect();
    tally.assert_same(&sample, "after loading a save", &expected, &resumed);
}

/// Takes a damaged script through every pass and runs it. Returns whether it was accepted.
pub fn damage_is_survived(seed: u64, attempt: u64) -> bool {
    let mut sample = Sample::new(seed);
    sample.files[0].1 = damaged(&sample.files[0].1, &mut Pcg64Mcg::seed_from_u64(seed << 16 | attempt));
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let compilation = sample.builder().lenient(attempt.is_multiple_of(2)).compile();
        assert!(compilation.messages().all(|message| !message.render(false).is_empty()));
        let has_errors = compilation.messages().any(|message| message.is_error());
        assert_eq!(compilation.program().is_none(), has_errors, "a script is refused exactly when it has errors");
        let Some(checked) = compilation.program() else { return false };
        let code = checked.to_tokens(&"runtime".parse().expect("a path")).to_string();
        assert!(!code.contains("compile_error"), "the code generator gave up");
        let mut module = start(checked.to_program(), seed);
        checked.calls().iter().flatten().for_each(|task| drop(module.text(Call::named(task, ()))));
        true
    }));
    outcome.unwrap_or_else(|_| panic!("{sample}\nthis script, from attempt {attempt}, caused a panic"))
}
