//! The properties, each for one seed.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use step_runtime::Call;
use step_runtime::internal::Executable;
use step_tests::generator::{Sample, is_descent, settings};
use stepgen::internal::Optimizations;

use crate::agreement::{Difference, Pair, Tally, is_limit};
use crate::contents::{contents, undoable};
use crate::damage::damaged;
use crate::player::{Player, compile};

/// Each optimisation off alone, all off, and a mix.
pub fn optimisations_change_nothing(seed: u64, tally: &mut Tally) {
    let (sample, [all, none, mixed]) = (Sample::new(seed), settings(seed));
    let checked = compile(&sample, all);
    let reference = checked.to_program();
    let all_but_one = (0..Optimizations::COUNT).map(|off| Optimizations::from_fn(|number| number != off));
    for optimizations in all_but_one.chain([none, mixed]) {
        let players =
            [Player::new(Arc::clone(&reference), &checked, seed), Player::live(&compile(&sample, optimizations), seed)];
        let change = format!("with {optimizations:?}");
        Pair { sample: &sample, players, difference: Difference::Plan, change }.assert_agreement(tally);
    }
}

pub fn goals_as_terms_change_nothing(seed: u64, tally: &mut Tally) {
    let sample = Sample::new(seed);
    let players =
        [&sample, &Sample::on_terms(seed)].map(|sample| Player::live(&compile(sample, Optimizations::default()), seed));
    let change = "when goals are built as terms".to_owned();
    Pair { sample: &sample, players, difference: Difference::Source, change }.assert_agreement(tally);
}

/// `compiled` has a program for each of the seed's [`settings`].
pub fn compiled_equals_evaluated(seed: u64, compiled: [Arc<Executable>; 3], tally: &mut Tally) {
    let sample = Sample::new(seed);
    for (executable, optimizations) in compiled.into_iter().zip(settings(seed)) {
        let checked = compile(&sample, optimizations);
        let mut players = [Player::live(&checked, seed), Player::new(executable, &checked, seed)];
        for limits in players.iter_mut().map(|player| player.module.limits_mut()).filter(|_| is_descent(seed)) {
            // The deepest calls fit these limits if they loop. If they do not, either engine runs out of stack first.
            (limits.calls, limits.stack_bytes) = (100_000, 512 << 10);
        }
        let change = format!("when compiled, with {optimizations:?}");
        Pair { sample: &sample, players, difference: Difference::Engine, change }.assert_agreement(tally);
    }
}

/// Before each call, backtracks through every solution of the next.
pub fn backtracking_restores_state(seed: u64, tally: &mut Tally) {
    let mut sample = Sample::new(seed);
    let undone = |body: &String| [format!("[firstOf] {body} [Fail] [or] [end]"), body.clone()];
    sample.calls = sample.calls.iter().flat_map(undone).collect();
    let mut player = Player::live(&compile(&sample, Optimizations::default()), seed);
    for index in (0..sample.calls.len()).step_by(2) {
        let before = player.module.state().to_save();
        let outcome = player.play(index);
        // Reaching a limit must leave nothing behind either, but it shows little about backtracking.
        if is_limit(&outcome) {
            tally.leave_out(&sample)
        } else {
            tally.compared += 1
        }
        assert_eq!(outcome.unwrap_or_default(), "", "{sample}\ncall {} left text", index + 1);
        let after = player.module.state().to_save();
        assert_eq!(undoable(&before), undoable(&after), "{sample}\ncall {} left state", index + 1);
        drop(player.play(index + 1));
    }
}

/// Each call runs on a new module, of another compilation, that has only the save to go on.
pub fn saves_carry_everything(seed: u64, tally: &mut Tally) {
    let (sample, [all, _, mixed]) = (Sample::new(seed), settings(seed));
    let checked = compile(&sample, mixed);
    let executable = checked.to_program();
    let start = |seed| Player::new(Arc::clone(&executable), &checked, seed);
    let (players, change) =
        ([Player::live(&compile(&sample, all), seed), start(seed)], "after loading a save".to_owned());
    let mut pair = Pair { sample: &sample, players, difference: Difference::Plan, change };
    for turn in 0..pair.players[0].turns() {
        let (save, mut resumed) = (pair.players[1].module.state().to_save(), start(!seed));
        let json = serde_json::to_string(&save).expect("a save is JSON");
        let report = resumed.module.load(&serde_json::from_str(&json).expect("JSON that was just written"));
        assert!(report.as_ref().is_ok_and(|report| report.is_empty()), "{sample}\n{report:?} from {json}");
        let loaded = contents(&resumed.module.state().to_save());
        assert_eq!(loaded, contents(&save), "{sample}\nloading changed the save before turn {}", turn + 1);
        pair.players[1] = resumed;
        pair.assert_turn_agrees(turn, tally);
    }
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
        let mut module = Player::live(checked, seed).module;
        checked.calls().iter().flatten().for_each(|task| drop(module.text(Call::named(task, ()))));
        true
    }));
    outcome.unwrap_or_else(|_| panic!("{sample}\nthis script, from attempt {attempt}, caused a panic"))
}
