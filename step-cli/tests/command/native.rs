//! The cache and the toolchain behind a native run.

use std::collections::HashSet;
use std::fs::{self, File};
use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use crate::project::{Outcome, Project, shared_cache};

#[test]
fn a_missing_compiler_points_to_live() {
    let (project, text) = Project::unseen();
    let without_rust = |arguments| {
        let mut command = project.command(arguments);
        Outcome::of(command.env("PATH", "").env_remove("RUSTC").env("STEPGEN_CACHE", project.path("cache")))
    };
    without_rust("run story").assert_refused("--live");
    assert_eq!(without_rust("run story --live"), Outcome::printing(&text));
}

#[test]
fn an_edit_is_compiled_afresh() {
    let (project, text) = Project::unseen();
    assert_eq!(project.stepgen("run story"), Outcome::printing(&text));
    project.write("story/main.step", "[main]\nTicket: Sold out.\n");
    assert_eq!(project.stepgen("run story"), Outcome::printing("Sold out.\n"));
}

#[test]
fn the_settings_of_a_surrounding_project_do_not_matter() {
    let (project, text) = Project::unseen();
    project.write("rust-toolchain.toml", "not even TOML");
    project.write(".cargo/config.toml", "not even TOML");
    let mut command = project.command("run story");
    command.env("RUSTFLAGS", "--no-such-flag").env("CARGO_TARGET_DIR", project.path("target"));
    assert_eq!(Outcome::of(&mut command), Outcome::printing(&text));
    assert!(!project.path("target").exists());
}

#[test]
fn runs_at_once_all_succeed() {
    let projects = [Project::unseen(), Project::unseen()];
    let start = |(project, _): &(Project, String)| project.command("run story").spawn().unwrap();
    let children: Vec<_> = projects.iter().cycle().take(4).map(start).collect();
    for (child, (_, text)) in children.into_iter().zip(projects.iter().cycle()) {
        assert_eq!(Outcome::awaiting(child), Outcome::printing(text));
    }
}

/// The work folders in which rustc has been handed this text.
fn builds_of(text: &str) -> HashSet<PathBuf> {
    let number = text.trim_matches(|letter: char| !letter.is_ascii_digit());
    let folders = fs::read_dir(shared_cache().join("work")).into_iter().flatten().flatten().map(|it| it.path());
    folders.filter(|folder| fs::read_to_string(folder.join("script.rs")).is_ok_and(|it| it.contains(number))).collect()
}

#[test]
fn a_run_that_is_killed_while_it_builds_does_no_harm() {
    let (project, text) = Project::unseen();
    let mut child = project.command("run story").spawn().unwrap();
    while builds_of(&text).is_empty() && child.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(5));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(project.stepgen("run story"), Outcome::printing(&text));
}

#[test]
fn a_build_evicts_old_entries_from_a_full_cache() {
    assert_eq!(Project::new("[main]\nGreet: Hello.\n").stepgen("run story"), Outcome::printing("Hello.\n"));
    // Several, since an entry is spared while another with the same first digits is in use.
    let old_entries = ["0", "7", "f"].map(|digit| shared_cache().join("entries").join(digit.repeat(40)));
    for entry in &old_entries {
        fs::create_dir_all(entry).unwrap();
        File::create(entry.join("program")).unwrap().set_len(200 << 20).unwrap();
    }
    let (project, text) = Project::unseen();
    assert_eq!(project.stepgen("run story"), Outcome::printing(&text));
    assert!(old_entries.iter().any(|entry| !entry.exists()));
    for entry in old_entries {
        let _ = fs::remove_dir_all(entry);
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::PermissionsExt;

    use super::*;
    use crate::project::QUICK_RUSTC;

    #[test]
    fn a_cached_program_is_not_compiled_again_for_other_settings() {
        let (project, text) = Project::unseen();
        project.write("rustc", &format!("#!/bin/sh\necho \"$@\" >> \"$0.log\"\nexec '{QUICK_RUSTC}' \"$@\"\n"));
        fs::set_permissions(project.path("rustc"), fs::Permissions::from_mode(0o700)).unwrap();
        let run = |arguments| Outcome::of(project.command(arguments).env("RUSTC", project.path("rustc")));
        let compilations = || fs::read_to_string(project.path("rustc.log")).unwrap().matches("main.rs -o").count();

        assert_eq!(run("run story"), Outcome::printing(&text));
        assert_eq!(run("run story --seed 3 --repeat 2 --limit 9 --json").json_lines().len(), 2);
        assert_eq!(compilations(), 1);
        assert_eq!(run("run story --release"), Outcome::printing(&text));
        assert_eq!(compilations(), 2);
    }

    #[test]
    fn a_cache_that_others_can_write_to_is_refused() {
        let (project, _) = Project::unseen();
        fs::create_dir(project.path("cache")).unwrap();
        fs::set_permissions(project.path("cache"), fs::Permissions::from_mode(0o777)).unwrap();
        Outcome::of(project.command("run story").env("STEPGEN_CACHE", "cache")).assert_refused("other users can write");
    }
}

#[test]
fn the_linker_that_cargo_is_told_to_use_links_the_program() {
    let (project, text) = Project::unseen();
    assert_eq!(project.stepgen("run story"), Outcome::printing(&text));
    let rustc = String::from_utf8(std::process::Command::new("rustc").arg("-vV").output().unwrap().stdout).unwrap();
    let host = rustc.lines().find_map(|line| line.strip_prefix("host: ")).unwrap();
    project.write("home/config.toml", &format!("[target.{host}]\nlinker = \"no-such-linker\"\n"));
    project.write("story/main.step", &format!("[main]\nTicket: Second {text}"));
    Outcome::of(project.command("run story").env("CARGO_HOME", project.path("home"))).assert_refused("no-such-linker");
}
