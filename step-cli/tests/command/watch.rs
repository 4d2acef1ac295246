//! `stepgen run --watch`

use std::fs;

use crate::project::{Outcome, Project};
use crate::running::Running;

const ROLL: &str = "[RandomIntegerInclusive 1 1000000000 ?n] ?n";

fn tale(body: &str) -> String {
    format!("[main]\nTale: {body}\n")
}

#[test]
fn every_kind_of_save_runs_the_calls_again() {
    let project = Project::new(&tale("Start [Word]"));
    project.write("story/m.step", "Word: one\n");
    let watch = Running::start(&mut project.command("run story --watch --allow unreachable-method"));
    let rename = |from, to| fs::rename(project.path(from), project.path(to)).unwrap();
    watch.stdout.assert_shows("Start one");

    project.write("story/m.step", "Word: two\n");
    watch.stdout.assert_shows("Start two");
    for word in ["three", "four"] {
        project.write("story/m.step.tmp", &format!("Word: {word}\n"));
        rename("story/m.step.tmp", "story/m.step");
        watch.stdout.assert_shows(word);
    }
    project.write("story/a.step", "Word: added\n");
    watch.stdout.assert_shows("added");
    rename("story/a.step", "story/z.step");
    watch.stdout.assert_shows("four");
    fs::remove_file(project.path("story/m.step")).unwrap();
    watch.stdout.assert_shows("added");

    rename("story", "old");
    watch.stderr.assert_shows("refused");
    for word in ["Deep", "Deeper"] {
        project.write("story/act/scene/main.step", &tale(word));
        watch.stdout.assert_shows(word);
    }
}

#[test]
fn a_named_file_and_its_libraries_are_watched_even_while_they_are_missing() {
    let project = Project::new(&format!("require manners.\n{}", tale("[Greet]")));
    let watch = Running::start(&mut project.command("run story/main.step --watch --lib shared"));
    watch.stderr.assert_shows("no library folder");
    for word in ["Hello", "Ahoy"] {
        project.write("shared/manners.step", &format!("Greet: {word}\n"));
        watch.stdout.assert_shows(word);
    }
    project.write("draft", &tale("Alone"));
    fs::rename(project.path("draft"), project.path("story/main.step")).unwrap();
    watch.stdout.assert_shows("Alone");
}

#[test]
fn the_seed_outlasts_a_broken_edit_unless_told_otherwise() {
    for (flags, is_same) in [("--watch", true), ("--watch --reseed", false)] {
        let project = Project::new(&tale(&format!("Before {ROLL}")));
        let watch = Running::start(&mut project.command(&format!("run story {flags}")));
        let before = watch.stdout.assert_shows("Before");
        project.write("story/main.step", &tale("[Missing]"));
        watch.stderr.assert_shows("main.step:2:8");
        project.write("story/main.step", &tale(&format!("After {ROLL}")));
        assert_eq!(watch.stdout.assert_shows("After").replace("After", "Before") == before, is_same);
    }
}

#[test]
fn a_save_stops_an_endless_call() {
    let project = Project::new(&tale("[Log spinning] [Spin]\nSpin: [Spin]"));
    let watch = Running::start(&mut project.command("run story --watch --limit 0"));
    watch.stderr.assert_shows("spinning");
    project.write("story/main.step", &tale("Done"));
    watch.stdout.assert_shows("Done");
}

#[test]
fn watching_ends_when_the_reader_leaves() {
    let project = Project::new(&tale("Again"));
    let mut child = project.command(&format!("run story --watch --repeat {}", u64::MAX)).spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(Outcome::awaiting(child).status, Some(0));
}
