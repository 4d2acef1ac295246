//! `stepgen run --trace`

use std::io::{BufRead, BufReader};

use crate::project::{Outcome, Project};

const FLAGS: &str = "--allow never-called";

fn trace(script: &str, body: &str) -> Outcome {
    Project::new(script).call(&format!("{FLAGS} --trace"), &[body])
}

/// The lines, with only the line number left of each place.
fn lines(outcome: &Outcome) -> String {
    outcome.stderr.replace('\\', "/").replace("story/main.step", "")
}

#[test]
fn shows_each_stage_of_a_search_with_its_bindings_and_place() {
    let script = "\
Hire: [Sailor ?who] [Sober ?who] ?who
[predicate]
Sailor ona.
Sailor pim.
[predicate]
Sober pim.
";
    let outcome = trace(script, "[Hire]");
    let expected = "\
try      [Hire]  :1
match    [Hire]  :1
| try      [Sailor ?who1]  :3
| match    [Sailor ona]  :3
| succeed  [Sailor ona]  :3
| no match [Sober ona]  :6
| give up  [Sailor ?who1]  :3
| try      [Sailor ?who1]  :4
| match    [Sailor pim]  :4
| succeed  [Sailor pim]  :4
| try      [Sober pim]  :6
| match    [Sober pim]  :6
| succeed  [Sober pim]  :6
succeed  [Hire]  :1
";
    assert_eq!((lines(&outcome).as_str(), outcome.stdout.as_str()), (expected, "Pim\n"));
}

#[test]
fn shows_retries_and_loops() {
    let script = "Pick ?n: [Member ?n [1 2]]\nDown 0.\nDown ?n: [set ?m = ?n - 1] [Down ?m]\n";
    assert!(lines(&trace(script, "[Pick ?n] [= ?n 2]")).contains("retry    [Pick ?n1]  :1\nsucceed  [Pick 2]  :1\n"));
    assert!(lines(&trace(script, "[Down 1]")).contains("loop     [Down 1]  :3\ntry      [Down 0]  :2\n"));
}

#[test]
fn leaves_the_text_of_a_seed_alone() {
    let script = "\
Tale: [Skip ?a] [Bird] [Perch ?b high] ?b [Write ?c] [Write ?a] [randomly] [Fail] [or] sang [or] slept [end]
Skip ?.
[randomly]
Bird: wren
[3] Bird: rook
Bird: [Fail]
[randomly] [predicate]
Perch mast high.
Perch rail low.
Perch [crow nest] high.
Perch roof high.
";
    let project = Project::new(script);
    let text = |flag| project.call(&format!("{FLAGS} --seed 5 --repeat 30 {flag}"), &["[Tale]"]).stdout;
    assert_eq!(text("--live").lines().count(), 30);
    assert_eq!(text("--trace"), text("--live"));
}

#[test]
fn keeps_lines_short_however_deep_or_long_the_call() {
    let script = "Nest 0 ?.\nNest ?n ?x: [set ?m = ?n - 1] [Nest ?m [wrapping ?x ?x]] out\n";
    let outcome = trace(script, "[Nest 100 core]");
    assert!(outcome.stderr.contains("(100) succeed  [Nest 0 [wrapping"), "{outcome:#?}");
    assert!(outcome.stderr.lines().all(|line| line.len() < 160), "{outcome:#?}");
}

#[test]
fn stops_an_endless_trace_when_its_reader_leaves() {
    let project = Project::new("[main]\nSpin: [Spin] # allow(endless-recursion)\n");
    let mut child = project.command("run story --trace --limit 0").spawn().unwrap();
    let first = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(first.starts_with("try      [Spin]"), "{first}");
    assert!(matches!(child.wait().unwrap().code(), Some(1 | 2)));
}

#[test]
fn shows_botl_clauses_and_keeps_their_cuts() {
    let project = Project::new("");
    project.write("mind.bot", "pick(X) <-- X = first, !\npick(second) <-- true\nmain <-- pick(X), writenl(X), fail\n");
    let outcome = project.stepgen("run mind.bot --trace");
    assert_eq!(outcome.stdout, "first\n");
    assert!(outcome.stderr.contains("mind.bot:1") && !outcome.stderr.contains("mind.bot:2"), "{}", outcome.stderr);
}
