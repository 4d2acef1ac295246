//! `stepgen sample`

use serde_json::{Value, json};

use crate::project::{Outcome, Project};

const VOYAGE: &str = "\
initially: [RandomElement [calm rough] ?sea] [set Sea = ?sea]
[main] [fallible]
Voyage: [Weather Sea]
[randomly] [fallible]
Weather calm: Fair winds.
Weather calm: Fog.
Weather rough: [randomly] [Throw wrecked] [or] [Once [Fail]] [or] [Crew 3] [end]
Weather frozen: Ice.
Crew 1: Alone.
";

fn sample(project: &Project, flags: &str, body: &str) -> Value {
    let arguments = format!("sample story --json --seed 1 --allow never-called {flags}");
    Outcome::of(project.command(arguments.trim()).args(["--call", body])).json_lines().remove(0)
}

fn unused_lines(script: &str, body: &str) -> Vec<u64> {
    let report = sample(&Project::new(script), "--repeat 50", body);
    assert_eq!(report["succeeded"], 50, "{report:#}");
    report["unused_methods"].as_array().unwrap().iter().map(|method| method["line"].as_u64().unwrap()).collect()
}

#[test]
fn each_problem_comes_with_a_command_that_replays_it() {
    let project = Project::new(VOYAGE);
    let report = sample(&project, "--lenient --layout classic --repeat 200", "It's [Voyage] [= Sea Sea]");
    let problems = report["problems"].as_array().unwrap();
    let problem_runs: u64 = problems.iter().map(|problem| problem["count"].as_u64().unwrap()).sum();
    assert_eq!((problems.len(), problem_runs + report["succeeded"].as_u64().unwrap()), (2, 200), "{report:#}");
    assert_eq!(report["distinct_texts"], 2);
    for problem in problems {
        let words = shlex::split(problem["replay"].as_str().unwrap()).unwrap();
        assert_eq!(words[..2], ["stepgen", "run"]);
        let replayed = Outcome::of(project.command("run --json").args(&words[2..])).json_lines();
        assert_eq!(replayed, [json!({ "error": problem["error"], "message": problem["message"] })]);
    }
}

#[test]
fn the_report_names_failures_and_unused_methods() {
    let project = Project::new("[main] [fallible]\nToss: [RandomElement [up down] ?s] [Once [= ?s up]] Up.\n");
    let outcome = project.stepgen("sample story --seed 3 --repeat 20");
    assert_eq!((outcome.status, outcome.stdout.contains("20 succeeded, with 1 distinct text.")), (Some(0), true));
    assert!(outcome.stdout.ends_with("Every method was used.\n"), "{outcome:#?}");

    project
        .write("story/main.step", "[main] [fallible]\nToss: [Side ?s] [= ?s up]\n[randomly]\nSide up.\nSide down.\n");
    let outcome = project.stepgen("sample story --seed 3 --repeat 20");
    assert_eq!(outcome.status, Some(1));
    assert!(outcome.stdout.contains("runs: the call failed\n  replay: stepgen run story --live"), "{outcome:#?}");
    assert!(outcome.stdout.contains("Never used, 1 of 3 methods:"), "{outcome:#?}");
    assert!(outcome.stdout.ends_with("main.step:5  Side down.\n"), "{outcome:#?}");
}

#[test]
fn a_method_that_is_always_backtracked_over_is_unused() {
    let script = "Tale: [Opening] [Fail]\nTale: [Max ?n [Rank ?n]]\nOpening: once\n[predicate]\nRank 1.\nRank 2.\n";
    assert_eq!(unused_lines(script, "[Tale]"), [1, 3, 5]);
}

#[test]
fn solutions_that_a_built_in_undoes_are_used() {
    let script = "[predicate]\nPort ona.\nPort vell.\nHail ona: [Fail]\nHail ?: ahoy\nRun ?goal: [Call ?goal]\n";
    assert_eq!(unused_lines(script, "[FindAll ?p [Port ?p] ?]"), [4, 5, 6]);
    assert_eq!(unused_lines(script, "[ForEach [Port ?p] [Hail ?p]]"), [4, 6]);
    assert_eq!(unused_lines(script, "[Run [FindAll ?p [Port ?p] ?]]"), [4, 5]);
    assert_eq!(unused_lines(script, "[firstOf] [Not [Port vell]] [or] shut [end]"), [2, 4, 5, 6]);
}

#[test]
fn rows_loops_and_start_up_code_count() {
    let script = "initially: [Reset]\nReset: [set N = 0]\nDown 0.\nDown ?n: [set ?m = ?n - 1] [Down ?m]\n";
    assert_eq!(unused_lines(script, "[Down 3]"), [0; 0]);

    let project = Project::new("");
    project.write("story/herb.csv", "name,[text]\nrue,bitter\nsage,wise\n");
    let unused = &sample(&project, "", "[Herb rue]")["unused_methods"];
    assert_eq!((&unused[0]["task"], &unused[0]["line"], &unused[1]), (&json!("Herb"), &json!(3), &Value::Null));
}

#[test]
fn ever_new_messages_are_counted_and_not_kept() {
    let project = Project::new("Sink: [RandomIntegerInclusive 1 1000000 ?n] [Throw ?n]\n");
    let report = sample(&project, "--repeat 150", "[Sink]");
    assert_eq!((report["problems"].as_array().unwrap().len(), &report["unlisted_problem_runs"]), (100, &json!(50)));
}

#[test]
fn refuses_what_it_cannot_run() {
    let project = Project::new("[main]\nHail ?who: Ahoy ?who\n");
    project.stepgen("sample story").assert_refused("no `[main]` task without arguments");
    project.stepgen("sample story --call [Hale]").assert_refused("the call was refused");
    project.stepgen("sample story --repeat 0").assert_refused("--repeat");
}

#[test]
fn the_report_names_branches_that_are_never_taken() {
    let project =
        Project::new("[main]\nGo:\n    [firstOf] always\n    [or] never [randomly] a [or] b [end]\n    [end]\n[end]\n");
    let outcome = project.stepgen("sample story --seed 3 --repeat 20");
    let ending = "Branches never taken, 1:\n  story/main.step:4  never [randomly] a [or] b [end]\n";
    assert!(outcome.stdout.ends_with(ending), "{outcome:#?}");
}

#[test]
fn the_report_shows_what_a_run_printed_before_it_bailed_out() {
    let outcome = Project::new("[main] Go: so far [BailOut]\n").stepgen("sample story --seed 1 --repeat 2");
    assert!(outcome.stdout.contains("2 runs: bailed out after: So far"), "{outcome:#?}");
}
