//! Runs a conformance case and compares the outcomes.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, Mutex};

use step_runtime::internal::{Executable, ModuleInternals};
use step_runtime::{Call, Error, ErrorKind, Hosted, Module, Notice};
use stepgen::internal::CallError;

use crate::case::{Case, Expectation};

const REPEATS: usize = 2000;
const ODDS_TOLERANCE: f64 = 0.06;

/// Stands for any program that has no externs.
pub struct AnyScript;

impl Hosted<()> for AnyScript {}

/// Runs a case compiled and evaluated. Both must give the right results, and the same ones.
pub fn check(case: &Case, root: &Path, compiled: Arc<Executable>) {
    let compilation = case.builder(root).compile();
    let checked = compilation.program().expect("the build script compiled this");
    let repeats = if case.calls.iter().any(|call| call.odds.is_some()) { REPEATS } else { 1 };
    let [(native, native_output), (live, live_output)] =
        [compiled, checked.to_program()].map(|program| run(program, checked.calls(), repeats));
    for (index, expectation) in case.calls.iter().enumerate() {
        compare(expectation, &native[index]);
        if let Some(printed) = &expectation.printed {
            assert_eq!(
                [&native, &live].map(|it| it[index][0].as_ref().err().map(Error::printed)),
                [Some(&**printed); 2]
            );
        }
        if let Some(output) = &expectation.output {
            assert_eq!([&native_output[index], &live_output[index]], [output; 2], "{}", expectation.call);
        }
        let outcomes = |results: &[Result<String, Error>]| {
            results.iter().map(|result| result.clone().map_err(|error| error.kind())).collect::<Vec<_>>()
        };
        assert_eq!(outcomes(&native[index]), outcomes(&live[index]), "the engines differ on {}", expectation.call);
    }
}

/// Checks that a case does not compile, and that the diagnostic names its line.
pub fn check_rejected(case: &Case, root: &Path) {
    let compilation = case.builder(root).compile();
    assert!(compilation.program().is_none(), "the program compiled");
    let lines: Vec<u32> = compilation
        .messages()
        .filter(|message| message.is_error())
        .filter_map(|message| Some(message.place()?.1))
        .collect();
    assert!(lines.iter().any(|&line| case.line.is_none_or(|wanted| wanted == line)), "errors at lines {lines:?}");
}

/// For each call, its result in each repeat, and what it wrote.
fn run(
    program: Arc<Executable>,
    calls: &[Result<String, CallError>],
    repeats: usize,
) -> (Vec<Vec<Result<String, Error>>>, Vec<String>) {
    let mut module = Module::<AnyScript>::from_program(program, 1);
    let mut results = vec![Vec::new(); calls.len()];
    let written = Arc::new(Mutex::new(Vec::<String>::new()));
    let listener = Arc::clone(&written);
    module.on_notice(move |notice| {
        if let (Notice::Output(text), Some(current)) = (notice, listener.lock().unwrap().last_mut()) {
            current.push_str(text);
        }
    });
    for _ in 0..repeats {
        module.reset();
        for (call, results) in calls.iter().zip(&mut results) {
            written.lock().unwrap().push(String::new());
            results.push(match call {
                Ok(task) => module.text(Call::named(task, ())),
                Err(error) => Err(Error::new(error.kind, &error.message)),
            });
        }
    }
    (results, written.lock().unwrap().clone())
}

fn outcome(result: &Result<String, Error>) -> &str {
    match result {
        Ok(text) => text,
        Err(error) if error.kind() == ErrorKind::Failed => "<failed>",
        Err(_) => "<error>",
    }
}

fn compare(expectation: &Expectation, results: &[Result<String, Error>]) {
    let (call, first) = (&expectation.call, &results[0]);
    if let Some(odds) = &expectation.odds {
        let mut shares = BTreeMap::new();
        results
            .iter()
            .for_each(|result| *shares.entry(outcome(result).to_owned()).or_insert(0.0) += 1.0 / results.len() as f64);
        let is_close = shares.keys().eq(odds.keys())
            && odds.iter().all(|(text, share)| (shares[text] - share).abs() <= ODDS_TOLERANCE);
        assert!(is_close, "{call}: wanted {odds:?}, got {shares:?}");
    } else if let Some(wanted) = &expectation.error {
        assert_eq!(outcome(first), "<error>", "{call}");
        let is_wanted = |error: &Error| {
            wanted == "any" || format!("{:?}", error.kind()).eq_ignore_ascii_case(&wanted.replace('_', ""))
        };
        assert!(first.as_ref().is_err_and(is_wanted), "{call}: wanted {wanted}, got {first:?}");
    } else if expectation.holds {
        assert!(first.is_ok(), "{call}: {first:?}");
    } else if expectation.fails {
        assert_eq!(outcome(first), "<failed>", "{call}: {first:?}");
    } else {
        results
            .iter()
            .for_each(|result| assert_eq!(Some(outcome(result)), expectation.text.as_deref(), "{call}: {result:?}"));
    }
}
