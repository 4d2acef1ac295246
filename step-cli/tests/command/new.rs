//! `stepgen new`

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use toml::Table;

use crate::project::{Outcome, Project};

fn dependencies(project: &Project, folder: &str) -> [toml::Value; 2] {
    let manifest: Table = fs::read_to_string(project.path(folder).join("Cargo.toml")).unwrap().parse().unwrap();
    [manifest["dependencies"]["step-runtime"].clone(), manifest["build-dependencies"]["stepgen"].clone()]
}

#[test]
fn the_crate_builds_and_runs_without_warnings_even_inside_a_workspace() {
    let project = Project::new("");
    project.write("Cargo.toml", "[workspace]\n");
    assert_eq!(project.stepgen("new games/Inn").status, Some(0));
    assert_eq!(project.stepgen("check games/Inn/story"), Outcome::printing(""));

    // In the workspace's target folder, most of other people's crates are built already.
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--offline"]).current_dir(project.path("games/Inn"));
    cargo.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap());
    cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
    let game = Outcome::of(cargo.stdout(Stdio::piped()).stderr(Stdio::piped()));
    assert!(game.status == Some(0) && !game.stderr.contains("warning"), "{}", game.stderr);
    assert!(game.stdout.starts_with("At dusk, a") && game.stdout.ends_with("Beds to make: 2\n"), "{}", game.stdout);
}

#[test]
fn nothing_is_overwritten() {
    let project = Project::new("Mine.");
    project.stepgen("new .").assert_refused("story` already exists");
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 1);
    project.stepgen("new story/main.step").assert_refused("cannot write");
    assert_eq!(fs::read_to_string(project.path("story/main.step")).unwrap(), "Mine.");
}

#[test]
fn a_repository_or_a_checkout_takes_the_place_of_the_copies() {
    let project = Project::new("");
    assert_eq!(project.stepgen("new cloned --git file:///it's\"here").status, Some(0));
    for dependency in dependencies(&project, "cloned") {
        assert_eq!(dependency["git"].as_str(), Some("file:///it's\"here"));
    }

    project.write("checkout/stepgen/Cargo.toml", "");
    project.stepgen("new linked --path checkout").assert_refused("no `step-runtime` crate");
    project.write("checkout/step-runtime/Cargo.toml", "");
    assert_eq!(project.stepgen("new linked --path checkout").status, Some(0));
    for dependency in dependencies(&project, "linked") {
        assert!(project.path("linked").join(dependency["path"].as_str().unwrap()).join("Cargo.toml").is_file());
    }
    assert!(!project.path("cloned/stepgen").exists() && !project.path("linked/stepgen").exists());
    project.stepgen("new other --git checkout").assert_refused("needs a URL");
}
