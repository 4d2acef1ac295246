//! What `stepgen run` prints. Most cases run both natively and live, and the two must agree.

use std::collections::HashSet;
use std::io::{BufRead, BufReader};

use serde_json::json;

use crate::project::{Outcome, Project};

const STORY: &str = "\
initially: [set Count = 0]

[main]
Tale: [Digit] [Digit] [Digit] [Digit] [Digit] [Digit] [Digit] [Digit] [Digit] [Digit] [Digit] [Digit]

[randomly]
Digit: 1
Digit: 2
Digit: 3
Digit: 4
Digit: 5

Next: [set Count = Count + 1] [Write Count]
Only one: fine
Spin: [Spin] # allow(endless-recursion)
";

#[track_caller]
fn both_ways(project: &Project, flags: &str, bodies: &[&str]) -> Outcome {
    let flags = format!("--allow never-called {flags}");
    let native = project.call(&flags, bodies);
    assert_eq!(native, project.call(&format!("{flags} --live"), bodies));
    native
}

#[test]
fn a_seed_gives_one_text_and_the_generator_runs_on_between_repeats() {
    let project = Project::new(STORY);
    let outcome = both_ways(&project, "--seed 7 --repeat 5", &[]);
    assert_eq!(outcome.stdout.lines().collect::<HashSet<_>>().len(), 5, "{outcome:#?}");
    assert_eq!(both_ways(&project, "--seed 7 --repeat 5 --release", &[]), outcome);
    assert_ne!(both_ways(&project, "--seed 8 --repeat 5", &[]), outcome);
}

#[test]
fn without_a_seed_runs_differ() {
    let project = Project::new(STORY);
    assert_ne!(project.call("--live --repeat 3", &[]).stdout, project.call("--live --repeat 3", &[]).stdout);
}

#[test]
fn state_passes_between_calls_but_not_between_repeats() {
    assert_eq!(both_ways(&Project::new(STORY), "--repeat 2", &["[Next]", "[Next]"]), Outcome::printing("1\n2\n1\n2\n"));
}

#[test]
fn each_call_has_its_own_outcome() {
    let project = Project::new(STORY);
    let bodies = ["[Next]", "[= 1 2]", "[Throw oops]", "[Only", "[Spin]", "[Log psst] [Next]"];
    let outcome = both_ways(&project, "--json --limit 1000", &bodies);
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(1), "psst\n"));
    assert!(outcome.stdout.starts_with("{\"text\": \"1\"}\n{\"failed\": true}\n"), "{outcome:#?}");
    let lines = outcome.json_lines();
    assert_eq!([2, 3, 4].map(|call| lines[call]["error"].as_str()), ["thrown", "other", "limit"].map(Some));
    assert!(lines[2]["message"].as_str().unwrap().contains("Oops"));
    assert_eq!(lines[5..], [json!({"text": "2"})]);

    let plain = both_ways(&project, "--limit 1000", &bodies);
    assert_eq!((plain.status, plain.stdout.as_str()), (Some(1), "1\n2\n"));
    assert!(plain.stderr.starts_with("failed: [= 1 2]\nerror[thrown]: "), "{plain:#?}");
    assert!(plain.stderr.contains("\nerror: this `[` is never closed"), "{plain:#?}");
}

#[test]
fn a_failure_alone_makes_the_status_1() {
    assert_eq!(Project::new(STORY).call("--live", &["[= 1 2]", "[Next]"]).status, Some(1));
}

#[test]
fn a_body_stays_data_in_rust_and_in_json() {
    let outcome = both_ways(&Project::new(STORY), "--json", &["Say \"é\" [NewLine] {now}", "[\"#\\\u{202e}*/"]);
    let lines = outcome.json_lines();
    let text = lines[0]["text"].as_str().unwrap();
    assert!(text.contains('é') && text.contains('\n'), "{text:?}");
    assert!(lines[1]["message"].is_string());
}

#[test]
fn a_program_that_does_not_start_is_refused() {
    let project = Project::new("initially: [Down 500]\nDown 0.\nDown ?n: [set ?m = ?n - 1] [Down ?m]\n");
    both_ways(&project, "--json --limit 10", &["Hello."]).assert_refused("did not start");
    assert_eq!(both_ways(&project, "--limit 0", &["Hello."]), Outcome::printing("Hello.\n"));
}

#[test]
fn without_a_call_there_must_be_one_main_task() {
    Project::new("Greet: Hello.\n").stepgen("run story").assert_refused("no `[main]` task");
    let several = Project::new("[main]\nGreet: Hello.\n[main]\nPart: Goodbye.\n").stepgen("run story");
    several.assert_refused("[Greet]");
    several.assert_refused("[Part]");
}

#[test]
fn the_run_ends_quietly_when_its_reader_leaves() {
    let project = Project::new(STORY);
    for flag in ["--json", "--live"] {
        let arguments = format!("run story --allow never-called --repeat {} {flag}", u64::MAX);
        let mut child = project.command(&arguments).spawn().unwrap();
        assert!(BufReader::new(child.stdout.take().unwrap()).lines().next().is_some());
        // Standard error closes only when every process that shares it has ended.
        assert_eq!(Outcome::awaiting(child), Outcome::printing(""));
    }
}
