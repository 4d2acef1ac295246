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

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn assert_same_files(copy: &Path, original: &Path) {
    if original.is_file() {
        return assert!(fs::read(copy).ok() == fs::read(original).ok(), "{} differs", copy.display());
    }
    let is_test = |entry: &fs::DirEntry| entry.path().file_stem().is_some_and(|name| name == "tests");
    for entry in fs::read_dir(original).unwrap().map(Result::unwrap).filter(|entry| !is_test(entry)) {
        assert_same_files(&copy.join(entry.file_name()), &entry.path());
    }
}

/// Shows that the copies are whole, and then saves building them. `.ci/install` builds them as they are.
fn use_the_checkout_for_the_copies(crate_folder: &Path) {
    let path = |folder: &str| toml::Value::from(checkout().join(folder).to_str().unwrap());
    let mut manifest: Table = fs::read_to_string(crate_folder.join("Cargo.toml")).unwrap().parse().unwrap();
    for (table, name) in [("dependencies", "step-runtime"), ("build-dependencies", "stepgen")] {
        let copy = std::mem::replace(&mut manifest[table][name]["path"], path(name));
        assert_same_files(&crate_folder.join(copy.as_str().unwrap()).join("src"), &checkout().join(name).join("src"));
    }
    let features =
        Table::from_iter([("path".into(), path("tests/features")), ("default-features".into(), false.into())]);
    manifest["dependencies"].as_table_mut().unwrap().insert("step-features".into(), features.into());
    fs::write(crate_folder.join("Cargo.toml"), manifest.to_string()).unwrap();
    fs::copy(checkout().join("Cargo.lock"), crate_folder.join("Cargo.lock")).unwrap();
}

#[test]
fn the_crate_builds_and_runs_without_warnings_even_inside_a_workspace() {
    let project = Project::new("");
    project.write("Cargo.toml", "[workspace]\n");
    assert_eq!(project.stepgen("new games/Inn").status, Some(0));
    assert_eq!(project.stepgen("check games/Inn/story"), Outcome::printing(""));

    let crate_folder = project.path("games/Inn");
    use_the_checkout_for_the_copies(&crate_folder);

    // In the workspace's target folder and with its settings, the games of the other tests share this build.
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--offline", "--config"]).arg(checkout().join(".cargo/config.toml")).current_dir(crate_folder);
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
