//! Scripts that would never end, natively and on the evaluator. They are in `scripts/runaway` and `cycles`.
#![deny(warnings, missing_docs, clippy::pedantic)]

mod cycles;
mod loops;
mod memory;

use std::sync::mpsc;
use std::thread;

use step_runtime::{Error, ErrorKind, HostResult, Value};
use step_tests::engines::{both_engines, on_small_stack};
use stepgen::Builder;

mod story {
    step_runtime::include_built!("runaway");
}

type Checked = Result<(), Error>;

struct Game;

impl story::Host for Game {
    fn takes(&self, _: Value) -> HostResult<bool> {
        Ok(true)
    }
}

const MEMORY: usize = 1 << 20;

/// Modules with low limits, which are soon reached.
fn tales() -> impl Iterator<Item = story::Module> {
    both_engines(&Builder::new("scripts/runaway")).map(|mut tale: story::Module| {
        let limits = tale.limits_mut();
        (limits.calls, limits.stack_bytes, limits.memory_bytes) = (200_000, 8 << 20, MEMORY);
        tale.on_notice(|_| {});
        tale
    })
}

fn task(name: &str) -> Value {
    Value::Task(name.to_owned())
}

fn attempt(tale: &mut story::Module, name: &str) -> Result<String, Error> {
    tale.text(story::try_(task(name)).with(&mut Game))
}

fn descend(tale: &mut story::Module, name: &str, depth: i32) -> Result<String, Error> {
    tale.text(story::descend(task(name), depth).with(&mut Game))
}

/// Everything in a save but the generator, which runs on.
fn snapshot(tale: &mut story::Module) -> String {
    tale.reseed(0);
    serde_json::to_string(tale.state()).expect("state that can be saved")
}

/// Checks that `call` ends in a short error that mentions `cause`, and does no harm.
fn assert_stopped(
    tale: &mut story::Module,
    name: &str,
    cause: &str,
    call: impl FnOnce(&mut story::Module) -> Result<String, Error>,
) -> Error {
    let before = snapshot(tale);
    let error = call(tale).expect_err(name);
    assert!(error.message().contains(cause), "{name}: {error:?}");
    assert!(error.to_string().len() < 1500, "{name}: {error:?}");
    assert_eq!(snapshot(tale), before, "{name}");
    tale.cancel_handle().resume();
    assert_eq!(attempt(tale, "Nothing").expect(name), "Before after");
    error
}

fn assert_limited(tale: &mut story::Module, name: &str, cause: &str) {
    assert_eq!(assert_stopped(tale, name, cause, |tale| attempt(tale, name)).kind(), ErrorKind::Limit, "{name}");
}

const RECURSIONS: &str = "Direct Searching Scanning Mutual InBlocks Lambda OnTerms Mapped Wrapped Defaulted \
    Remembered Mentioned LoopBody LoopGenerator Gathered Negated Saved Best Asking";

#[test]
fn endless_recursion_meets_the_stack_limit() {
    for mut tale in tales() {
        tale.limits_mut().memory_bytes = 64 << 20;
        tale.limits_mut().calls = 0;
        on_small_stack(|| {
            for name in RECURSIONS.split_whitespace() {
                let error = assert_stopped(&mut tale, name, "stack limit", |tale| descend(tale, name, -1));
                assert_eq!((error.kind(), error.trace().len()), (ErrorKind::Limit, 12), "{name}");
                assert!(error.trace().iter().all(|frame| frame.file.contains("runaway")), "{name}: {error}");
            }
            for name in ["CyclicOrder", "SelfCallingGoal", "SelfApplied"] {
                assert_limited(&mut tale, name, "stack limit");
            }
        });
    }
}

#[test]
fn recursion_10_000_deep_works_with_the_default_limits() {
    for mut tale in both_engines(&Builder::new("scripts/runaway")) {
        on_small_stack(|| {
            for name in RECURSIONS.split_whitespace() {
                let words = descend(&mut tale, name, 10_000).expect(name).split_whitespace().count();
                assert_eq!(words, if ["Direct", "Mutual", "Asking"].contains(&name) { 10_000 } else { 0 }, "{name}");
            }
        });
    }
}

#[test]
fn endless_search_meets_the_call_limit() {
    for mut tale in tales() {
        tale.limits_mut().calls = 10_000;
        for name in ["Spin", "Retry", "Exponential", "ExponentialRows", "LoopForEver"] {
            assert_limited(&mut tale, name, "limit on calls");
        }
    }
}

#[test]
fn endless_work_with_no_task_calls_is_stopped_too() {
    for mut tale in tales() {
        for name in ["Attempts", "LogLong"] {
            assert_limited(&mut tale, name, "limit on work");
        }
    }
}

/// What these do is all in the runtime, so one engine is enough.
#[test]
fn work_on_large_values_is_counted() {
    let mut tale = tales().next().expect("compiled code");
    for name in ["UnifyShared", "StoreShared", "AskLarge", "ReadLong"] {
        assert_limited(&mut tale, name, "limit on work");
    }
}

#[test]
fn another_thread_can_cancel_a_call_that_has_no_limit() {
    for mut tale in tales() {
        tale.limits_mut().calls = 0;
        for name in ["Spin", "Exponential", "ExponentialRows", "LoopForEver", "AskForEver", "Attempts", "UnifyShared"] {
            let ((started, has_started), cancel) = (mpsc::channel(), tale.cancel_handle());
            tale.on_notice(move |_| started.send(()).expect("a thread that waits"));
            let canceller = thread::spawn(move || has_started.recv().map(|()| cancel.cancel()));
            let call = |tale: &mut story::Module| tale.text(story::announce(task(name)).with(&mut Game));
            assert_eq!(assert_stopped(&mut tale, name, "cancelled", call).kind(), ErrorKind::Cancelled);
            assert_eq!(canceller.join().ok(), Some(Ok(())));
        }
    }
}
