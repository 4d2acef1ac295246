//! Steps buildings, and `stepgen build` for every language.

use std::env::consts::EXE_SUFFIX;
use std::fs::{self, File};
use std::process::{Command, Stdio};

use crate::project::{Outcome, Project};

const STEP: &str = "step: halve\n    belongs to: sums\n    expects: n\n    do:\n        return n / 2\n";

fn project() -> Project {
    let project = Project::new("[main]\nGreet: Hello.\n");
    let statements =
        "repeat while true\n        call halve with input as number storing result in half\n        display half";
    project.write("app/app.building", &format!("building: app\n    {statements}\n"));
    project.write("app/sums/sums.floor", "floor: sums\n    step: halve\n");
    project.write("app/sums/halve.step", STEP);
    project.write("typed", "5\nfive\n");
    project
}

fn with_input(project: &Project, command: &mut Command) -> Outcome {
    Outcome::of(command.stdin(File::open(project.path("typed")).unwrap()).stdout(Stdio::piped()).stderr(Stdio::piped()))
}

#[test]
fn a_building_is_checked_emitted_run_and_built() {
    let project = project();
    assert_eq!(project.stepgen("check app"), Outcome::printing(""));
    assert_eq!(project.stepgen("check app/app.building"), Outcome::printing(""));
    assert!(project.stepgen("emit app").stdout.contains("mod step_halve"));

    let run = with_input(&project, &mut project.command("run app"));
    assert_eq!((run.status, &*run.stdout), (Some(1), "2.5\n"), "{run:#?}");
    assert!(run.stderr.starts_with("error[E202]") && run.stderr.contains("app/app.building:3:9"), "{run:#?}");

    let name = format!("halver{EXE_SUFFIX}");
    assert_eq!(project.stepgen(&format!("build app -o {name}")), Outcome::printing(""));
    assert_eq!(with_input(&project, &mut Command::new(project.path(&name))), run);
}

#[test]
fn a_built_step_program_has_its_options_inside() {
    let (project, name) = (project(), format!("greeter{EXE_SUFFIX}"));
    assert_eq!(project.stepgen(&format!("build story --repeat 2 --json -o {name}")), Outcome::printing(""));
    let outcome = with_input(&project, &mut Command::new(project.path(&name)));
    assert_eq!(outcome, Outcome::printing(&"{\"text\": \"Hello.\"}\n".repeat(2)));
}

#[test]
fn a_refused_program_leaves_the_file_alone() {
    let project = project();
    project.write("app/sums/halve.step", "step halve\n");
    project.stepgen("build app -o typed").assert_refused("error[E102]");
    assert_eq!(fs::read_to_string(project.path("typed")).unwrap(), "5\nfive\n");
}

#[test]
fn what_makes_no_sense_for_a_building_says_so() {
    let project = project();
    for flag in ["--live", "--trace", "--watch", "--json", "--call=x", "--repeat=2", "--limit=1"] {
        project.stepgen(&format!("run app {flag}")).assert_refused("is for Step and BotL");
    }
    for command in ["repl app", "sample app", "graph app", "check app story"] {
        project.stepgen(command).assert_refused("`app` is a Steps building");
    }
}

#[test]
fn parts_of_a_building_are_not_taken_for_step() {
    let project = project();
    project.stepgen("check app/sums/halve.step").assert_refused("this file is in Steps");
    project.stepgen("check app/sums").assert_refused("E401");
    fs::remove_file(project.path("app/app.building")).unwrap();
    project.stepgen("check app").assert_refused("E401");
}
