//! Every case of Steps, the teaching language, as compiled code. The build script writes the tests.
//!
//! The generated code is held to the strictest lints that a crate is likely to set.
#![deny(warnings, missing_docs, clippy::pedantic)]

use std::error::Error as _;
use std::io;

use step_runtime::steps_language::Error;

fn check_run(run: fn(&[u8], &mut Vec<u8>) -> Result<(), Error>, input: &str, expected: &str, code: Option<&str>) {
    let (scratch, mut output) = (tempfile::tempdir().unwrap(), Vec::new());
    let outcome = run(input.replace("SCRATCH", scratch.path().to_str().unwrap()).as_bytes(), &mut output);
    assert_eq!(String::from_utf8(output).unwrap(), expected, "{outcome:?}");
    assert_eq!(outcome.as_ref().err().map(|error| error.code().unwrap_or("any")), code, "{outcome:?}");
}

fn check_refusal(report: &str, code: Option<&str>) {
    let is_due = |code: &str| code.starts_with("E1") || code.starts_with("E4");
    assert!(code.is_some_and(|code| is_due(code) && report.contains(&format!("error[{code}]"))), "{report}");
}

macro_rules! runs {
    ($name:ident, $input:literal, $output:literal, $code:expr) => {
        #[test]
        fn $name() {
            check_run(|input, output| $name::run(input, output), $input, $output, $code);
        }
    };
}

macro_rules! refused {
    ($name:ident, $report:literal, $code:expr) => {
        #[test]
        fn $name() {
            check_refusal($report, $code);
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/buildings.rs"));

#[test]
fn an_error_shows_its_statement_its_callers_and_advice() {
    let error = division_by_zero_in_a_step::run(io::empty(), io::sink()).unwrap_err();
    let report = error.to_string();
    assert!(report.starts_with(&format!("error[E303]: {}\n", error.message())), "{report}");
    for part in ["app/f/mean.step:7:9\n", "7 | return 0 / length of xs\n", "app/app.building:3:5\n", "= help: "] {
        assert!(report.contains(part), "{report}");
    }
}

#[test]
fn a_failed_write_cannot_be_caught() {
    let error = attempt_catches_each_kind::run(io::empty(), &mut [0; 4][..]).unwrap_err();
    assert_eq!(error.source().unwrap().downcast_ref::<io::Error>().unwrap().kind(), io::ErrorKind::WriteZero);
}

#[test]
fn deep_calls_need_little_of_the_callers_stack() {
    let thread = std::thread::Builder::new().stack_size(64 << 10);
    let outcome = thread.spawn(|| limits_can_be_caught::run(io::empty(), io::sink())).unwrap().join().unwrap();
    assert!(outcome.unwrap_err().message().contains("100 calls of `down`"));
}
