//! Runs the example as a reader would.

use std::process::{Command, Output};

fn harbour(seed: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_harbour")).arg(seed).output().expect("the example starts")
}

#[test]
fn a_seed_always_tells_the_same_week() {
    let week = String::from_utf8(harbour("7").stdout).expect("UTF-8");
    // By line, since git may have changed the file's line endings.
    assert!(week.lines().eq(include_str!("seed-7.txt").lines()), "the week is now:\n{week}");
}

#[test]
fn any_seed_reaches_the_end_of_the_week() {
    for seed in 0..50 {
        let output = harbour(&seed.to_string());
        assert!(output.status.success(), "seed {seed}: {}", String::from_utf8_lossy(&output.stderr));
    }
}

#[test]
fn a_seed_must_be_a_number() {
    let output = harbour("soon");
    assert!(!output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("the seed must be a whole number"));
}
