//! Values that contain themselves. There is no call limit here, so nothing but noticing the cycle can end a call.

use step_runtime::{Error, ErrorKind, HostResult, Out, Value};
use step_tests::engines::{both_engines, on_small_stack};
use stepgen::Builder;

mod story {
    step_runtime::include_built!("cycles");
}

const KINDS: [&str; 6] = ["head", "tail", "both", "open", "structure", "inside"];
const CYCLIC: &str = "a value contains itself";

struct Game;

impl story::Host for Game {
    fn takes(&self, _: Value) -> HostResult<bool> {
        Ok(true)
    }

    fn gets(&mut self, _: Value) -> HostResult<()> {
        Err("an effect of a call that went wrong".into())
    }
}

fn tales() -> impl Iterator<Item = story::Module> {
    both_engines(&Builder::new("scripts/cycles")).map(|mut tale: story::Module| {
        tale.limits_mut().calls = 0;
        tale.on_notice(|_| {});
        tale
    })
}

fn assert_refused(usage: &str, kind: ErrorKind, cause: &str) {
    for mut tale in tales() {
        on_small_stack(|| {
            let before = serde_json::to_string(tale.state()).expect("a save");
            for shape in KINDS {
                for usage in usage.split_whitespace() {
                    let error = tale.text(story::try_(usage, shape).with(&mut Game)).expect_err(usage);
                    // A check for unbound variables meets the one in `open` before it meets the cycle.
                    let is_unbound = shape == "open" && error.kind() == ErrorKind::Unbound;
                    assert!(
                        is_unbound || error.kind() == kind && error.message().contains(cause),
                        "{usage}: {error:?}"
                    );
                    assert!(error.message().len() < 400 && !error.trace().is_empty(), "{usage}: {error:?}");
                }
            }
            assert_eq!(serde_json::to_string(tale.state()).expect("a save"), before);
        });
    }
}

#[test]
fn a_cycle_cannot_be_unified_printed_or_copied() {
    assert_refused("unify print throw copy gather", ErrorKind::Other, CYCLIC);
}

#[test]
fn a_cycle_cannot_be_stored() {
    assert_refused("set add enqueue now lambda", ErrorKind::Other, CYCLIC);
}

#[test]
fn a_cycle_cannot_cross_to_rust() {
    assert_refused("ask effect", ErrorKind::Limit, "cyclic");
    for mut tale in tales() {
        for shape in KINDS {
            let output: Result<Value, Error> = tale.value(story::cycle(shape, Out).with(&mut Game));
            assert_eq!(output.map_err(|error| error.kind()), Err(ErrorKind::Limit), "{shape}");
        }
    }
}

#[test]
fn a_message_shows_only_the_start_of_a_cycle() {
    assert_refused("compute", ErrorKind::Type, "...`");
    assert_refused("mismatch", ErrorKind::CallFailed, "...`");
}

#[test]
fn each_built_in_takes_a_cycle_in_each_place() {
    let outcomes = tales().map(|mut tale| {
        on_small_stack(|| {
            let sizes: Vec<(i32, i32)> = tale.all(story::size(Out, Out).with(&mut Game)).expect("the calls");
            let mut outcomes = Vec::new();
            for (number, place) in sizes.into_iter().flat_map(|(number, size)| (1..size).map(move |at| (number, at))) {
                for shape in KINDS {
                    let outcome = tale.text(story::spoil(number, place, shape).with(&mut Game));
                    outcomes.push((
                        number,
                        place,
                        shape,
                        outcome.map_err(|error| (error.kind(), error.message().len())),
                    ));
                }
            }
            outcomes
        })
    });
    let [compiled, evaluated] = &outcomes.collect::<Vec<_>>()[..] else { panic!("there are two engines") };
    assert!(compiled.len() > 1000);
    for (outcome, other) in compiled.iter().zip(evaluated) {
        assert_eq!(outcome, other);
        assert!(!matches!(outcome.3, Err((ErrorKind::Limit, _) | (_, 400..))), "{outcome:?}");
    }
}
