//! What a running program tells a writer who is lost.

use crate::project::{Outcome, Project};

#[test]
fn an_unset_global_in_a_head_points_to_the_edition_that_allows_it() {
    let project = Project::new("Hail Newest: again\nHail ?ship: ?ship [set Newest ?ship]\n");
    let run = |flags| project.call(&format!("--allow never-called {flags}"), &["[Hail tern] [Hail tern]"]);
    let native = run("--seed 1");
    assert!(native.stderr.starts_with("error[undefined]: `Newest`"), "{native:#?}");
    assert!(native.stderr.contains("--edition 2020"), "{native:#?}");
    assert_eq!(run("--live"), native);
    assert_eq!(run("--live --edition 2020"), Outcome::printing("Tern again\n"));
}

#[test]
fn help_and_apropos_always_have_something_to_say() {
    let project = Project::new("# Calls out to a passing vessel.\nHail ?ship: Ahoy, ?ship!\n");
    let lines = project.call("--live --allow never-called", &["[Help Hail]", "[Apropos vessel]", "[Apropos kraken]"]);
    let help = "[Hail ?ship]: Calls out to a passing vessel.\n";
    assert_eq!(lines, Outcome::printing(&format!("{help}{help}No task mentions kraken.\n")));
}
