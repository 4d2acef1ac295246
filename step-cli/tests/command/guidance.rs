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

#[test]
fn a_refusal_ends_with_the_flags_that_would_load_the_program() {
    for (script, flags) in [
        ("[main] Go: [Nowhere]\n", "`--lenient`\n"),
        ("Write ?x: [WriteVerbatim ?x]\n[main] Go: [Write a]\n", "`--edition 2023`\n"),
        ("Write ?x: [WriteVerbatim ?x]\n[main] Go: [Write a] [Pause]\n", "`--edition 2023 --lenient`\n"),
        ("[main] Go: [Write a\n", "the error above\n"),
    ] {
        let outcome = Project::new(script).stepgen("check story");
        assert!(outcome.status == Some(2) && outcome.stderr.ends_with(flags), "{outcome:#?}");
    }
}

#[test]
fn an_error_ends_with_the_edition_that_has_none() {
    let project = Project::new("Tall ada.\n[main] Go: [= ?who bo] [firstOf] [Tall ?who] tall [or] short [end]\n");
    for flags in ["--seed 1", "--live"] {
        let outcome = project.call(flags, &[]);
        assert!(outcome.status == Some(1) && outcome.stderr.ends_with("with `--edition 2020`\n"), "{outcome:#?}");
    }
    assert!(!Project::new("[main] Go: [Throw oops]\n").call("--live", &[]).stderr.contains("note"));
}

#[test]
fn the_editors_tasks_have_stand_ins_and_its_hooks_count_as_called() {
    let project = Project::new(
        "MenuItem view [VisualizeGraph Go color red].
AfterProjectLoad ?: hello
ProcessCommand ?: pardon
Picture ?file: [ImageHere inn ?file]
Picture none.
[main] Go: [Pause] [ClearOutput] [Picture ?file] [ShowImage ?file] [Test [Go] 9] [set CallCounts = 3] ?file ^CallCounts
",
    );
    assert_eq!(project.call("--live --lenient", &[]), Outcome::printing("None 3\n"));
}

#[test]
fn text_before_a_bail_out_is_shown() {
    let project = Project::new("[main] Lift: It will not budge. [BailOut]\n");
    let refusal = Outcome { status: Some(1), ..Outcome::printing("It will not budge.\n") };
    assert_eq!(project.call("--live", &[]), refusal);
    assert_eq!(project.call("--live --json", &[]).json_lines()[0]["printed"], "It will not budge.");
}

#[test]
fn a_call_may_leave_out_its_brackets() {
    let project = Project::new("[main] Trip: a long walk\n[main] Greet ?who: hello, ?who\n");
    let outcome = project.call("--live", &["Trip", "Greet bo", "Trip over it"]);
    assert_eq!(outcome.stdout, "A long walk\nHello, bo\nTrip over it\n");
}

#[test]
fn a_relation_that_is_no_predicate_draws_a_warning() {
    let warns =
        |script: &str| Project::new(script).stepgen("graph story --relation Likes").stderr.contains("not a predicate");
    assert_eq!(
        ["[main]", "[main] [predicate]"].map(|marks| warns(&format!("{marks} Likes a b.\nLikes b c."))),
        [true, false]
    );
}

#[test]
fn the_repl_takes_help_and_quit_with_no_colon() {
    let project = Project::new("[main] Trip: a long walk\n");
    project.write("lines", "help\nquit\n[Trip]\n");
    let lines = std::fs::File::open(project.path("lines")).unwrap();
    let stdout = crate::project::Outcome::of(project.command("repl story").stdin(lines)).stdout;
    assert!(stdout.starts_with("At the prompt:") && !stdout.contains("walk"), "{stdout}");
}
