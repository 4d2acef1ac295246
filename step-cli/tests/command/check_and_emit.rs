//! The commands that run nothing, and the options that all commands share.

use std::fs;

use crate::project::{Outcome, Project};

const SOUND: &str = "[main]\nGreet: Hello.\n";
const UNDEFINED_TASK: &str = "[main]\nGreet: Hello [Nobody].\n";

#[test]
fn a_sound_program_is_checked_in_silence_and_without_rust() {
    let project = Project::new(SOUND);
    assert_eq!(Outcome::of(project.command("check story").env("PATH", "")), Outcome::printing(""));
}

#[test]
fn every_command_refuses_a_mistake_and_says_where() {
    let project = Project::new(UNDEFINED_TASK);
    for command in ["check story", "emit story", "run story", "run story --live --json"] {
        let outcome = project.stepgen(command);
        outcome.assert_refused("story/main.step:2:");
        assert!(!outcome.stderr.contains('\x1b'), "colour in a pipe");
    }
}

#[test]
fn a_bad_command_line_is_refused() {
    let project = Project::new(SOUND);
    project.stepgen("check").assert_refused("<PATH>");
    project.stepgen("check nowhere").assert_refused("nowhere");
    project.stepgen("check story --edition 1999").assert_refused("2026");
    project.stepgen("check story --deny everything").assert_refused("undefined-task");
    project.stepgen("run story --seed many").assert_refused("--seed");
}

#[test]
fn a_lenient_check_only_warns() {
    let outcome = Project::new(UNDEFINED_TASK).stepgen("check story --lenient");
    assert!(outcome.status == Some(0) && outcome.stderr.starts_with("warning"), "{outcome:#?}");
}

#[test]
fn the_last_level_given_for_a_lint_counts() {
    let project = Project::new(UNDEFINED_TASK);
    assert_eq!(project.stepgen("check story --deny undefined-task --allow undefined-task"), Outcome::printing(""));
    project.stepgen("check story --allow undefined-task --deny undefined-task").assert_refused("Nobody");
    assert!(project.stepgen("check story --warn undefined-task").stderr.starts_with("warning"));
}

#[test]
fn paths_load_in_order_and_libraries_are_found() {
    let project = Project::new("require Names.\n[main]\nGreet: Hello [Name].\n");
    project.write("shelf/Names.step", "Name: Ada\n");
    project.write("extra.step", "Name: Bram\n");
    assert_eq!(project.stepgen("run story extra.step --lib shelf --live").stdout, "Hello Ada.\n");
    assert_eq!(project.stepgen("run extra.step story --lib shelf --live").stdout, "Hello Bram.\n");
}

#[test]
fn emit_writes_the_same_rust_to_a_file_or_the_screen() {
    let project = Project::new(SOUND);
    assert_eq!(project.stepgen("emit story -o story.rs"), Outcome::printing(""));
    let rust = fs::read_to_string(project.path("story.rs")).unwrap();
    assert!(rust.contains("pub struct Script"));
    assert_eq!(project.stepgen("emit story"), Outcome::printing(&rust));
    project.stepgen("emit story -o nowhere/story.rs").assert_refused("cannot write");
}

#[test]
fn emit_leaves_the_file_alone_if_the_program_is_refused() {
    let project = Project::new(UNDEFINED_TASK);
    project.write("story.rs", "// the last good one");
    project.stepgen("emit story -o story.rs").assert_refused("Nobody");
    assert_eq!(fs::read_to_string(project.path("story.rs")).unwrap(), "// the last good one");
}
