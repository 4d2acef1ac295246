//! What must hold of every program, tried on generated ones.
//!
//! A failure prints the program and its seed. To try other seeds on the evaluator, set `STEP_SEEDS` to a range such as
//! `1000..50000`, and build with `--release`.

#[path = "properties/agreement.rs"]
mod agreement;
#[path = "properties/checks.rs"]
mod checks;
#[path = "properties/contents.rs"]
mod contents;
#[path = "properties/damage.rs"]
mod damage;
#[path = "properties/flow.rs"]
mod flow;
#[path = "properties/player.rs"]
mod player;

/// The programs that the build script compiled.
mod native {
    include!(concat!(env!("OUT_DIR"), "/samples.rs"));
}

use std::ops::Range;

use agreement::Tally;
use player::{Player, compile};
use step_tests::generator::{Sample, is_descent};
use stepgen::internal::Optimizations;

fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(range) = std::env::var("STEP_SEEDS") else { return usual };
    let parse = |(start, end): (&str, &str)| Some(start.parse().ok()?..end.parse().ok()?);
    range.split_once("..").and_then(parse).expect("STEP_SEEDS is a range such as 0..100")
}

fn check_each(usual: Range<u64>, property: fn(u64, &mut Tally)) {
    let mut tally = Tally::default();
    seeds(usual).for_each(|seed| property(seed, &mut tally));
    tally.assert_few_left_out();
}

#[test]
fn most_calls_succeed_and_print_no_unbound_variable() {
    let play_all = |seed| {
        let mut player = Player::live(&compile(&Sample::new(seed), Optimizations::default()), seed);
        (0..player.turns()).map(move |turn| player.play(turn))
    };
    let results: Vec<_> = seeds(0..50).filter(|&seed| !is_descent(seed)).flat_map(play_all).collect();
    // The one question mark in the generator's prose follows a word.
    let is_plain = |text: &&String| !text.is_empty() && !text.to_lowercase().replace("why?", "").contains('?');
    let plain = results.iter().flatten().filter(is_plain).count();
    assert!(plain * 100 >= results.len() * 85, "only {plain} of {} calls did", results.len());
}

#[test]
fn optimisations_change_nothing() {
    check_each(0..60, checks::optimisations_change_nothing);
}

#[test]
fn goals_as_terms_change_nothing() {
    check_each(200..260, checks::goals_as_terms_change_nothing);
}

#[test]
fn what_is_observed_was_proved() {
    flow::holds_of_samples(seeds(300..320));
}

#[test]
fn what_is_observed_in_the_conformance_cases_was_proved() {
    for name in ["botl", "step-builtins", "step-control", "step-editions", "step-reflection", "step-text"] {
        flow::holds_of_cases(format!("{}/cases/{name}.toml", env!("CARGO_MANIFEST_DIR")).as_ref());
    }
}

#[test]
fn compiled_equals_evaluated() {
    let mut tally = Tally::default();
    for (seed, programs) in native::samples() {
        checks::compiled_equals_evaluated(seed, programs, &mut tally);
    }
    tally.assert_few_left_out();
    for limit in ["limit on calls", "stack limit"] {
        assert!(tally.limits.iter().any(|message| message.contains(limit)), "no sample reached the {limit}");
    }
}

/// Guards against a change to the generator or the compiler that leaves the test above with little to check.
#[test]
fn the_compiled_samples_use_every_form_of_code() {
    let code = include_str!(concat!(env!("OUT_DIR"), "/samples.rs"));
    let forms = [
        "loop {",
        "methods >>",
        "_rest(",
        "call_table",
        "rt::say_one_of(",
        "methods.draw(m)",
        "rt::take_weighted(",
        "rt::Rows::new",
        "rt::first_row(",
        "for row in rows::",
        "m.returned(",
        "_first(m",
        "has_fact(",
        "say_or_read(",
    ];
    let missing: Vec<_> = forms.iter().filter(|form| !code.contains(**form)).collect();
    assert!(missing.is_empty(), "no sample has {missing:?}; have the build script compile other seeds");
}

#[test]
fn backtracking_restores_state() {
    check_each(300..360, checks::backtracking_restores_state);
}

#[test]
fn saves_carry_everything() {
    check_each(400..460, checks::saves_carry_everything);
}

#[test]
fn damaged_scripts_never_panic() {
    let attempts = seeds(500..510).flat_map(|seed| (0..10).map(move |attempt| (seed, attempt)));
    let accepted: Vec<bool> = attempts.map(|(seed, attempt)| checks::damage_is_survived(seed, attempt)).collect();
    assert!(accepted.contains(&true) && accepted.contains(&false), "the damage should reach every pass");
}
