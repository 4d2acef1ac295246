//! Last calls that loop, natively and on the evaluator. The script is in `scripts/loops`.

use step_runtime::{Call, Error, ErrorKind, Out, Value};
use step_tests::engines::both_engines;
use stepgen::Builder;

mod story {
    step_runtime::include_built!("loops");
}

/// With one byte of stack for each turn, only a loop gets to the end.
const TURNS: i32 = 128 << 10;

fn tales() -> impl Iterator<Item = story::Module> {
    both_engines(&Builder::new("scripts/loops")).map(|mut tale: story::Module| {
        tale.limits_mut().stack_bytes = TURNS as usize;
        tale
    })
}

#[test]
fn a_last_call_loops_whichever_arguments_rule_the_later_methods_out() -> Result<(), Error> {
    for mut tale in tales() {
        for task in ["Go", "Direct", "Patterns", "Turns"] {
            assert!(!tale.holds(Call::named(task, (TURNS, "x", "x", "x")))?, "{task}");
        }
    }
    Ok(())
}

#[test]
fn a_last_call_that_cannot_fail_loops_whatever_follows() -> Result<(), Error> {
    for mut tale in tales() {
        assert_eq!(tale.text(story::sure(TURNS, "x", "x", "x"))?, "Done");
    }
    Ok(())
}

#[test]
fn a_later_method_that_fits_is_still_tried() -> Result<(), Error> {
    for mut tale in tales() {
        assert!(tale.holds(story::go(TURNS, "x", "x", "r"))?);
        assert!(tale.holds(story::direct(TURNS, "x", "x", "r"))?);
        let found: Vec<Value> = tale.all(story::go(3, "p", "x", Out))?;
        assert_eq!(found, [Value::Unbound, Value::String("r".into())]);
    }
    Ok(())
}

#[test]
fn a_method_that_always_fits_keeps_every_call_on_the_stack() {
    for mut tale in tales() {
        let error = tale.holds(story::open(TURNS, "x", "x", "x")).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.message().contains("stack"), "{error}");
    }
}

#[test]
fn only_the_calls_that_did_not_loop_are_in_a_trace() {
    for mut tale in tales() {
        let mut lines = |last: &str| {
            let error = tale.holds(story::throws(5, "x", "x", last)).unwrap_err();
            error.trace().iter().map(|frame| frame.line).collect::<Vec<_>>()
        };
        assert_eq!(lines("x"), [43]);
        assert_eq!(lines("r"), [43, 42]);
    }
}
