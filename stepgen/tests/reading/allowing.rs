//! Comments that allow a lint in one definition.

use stepgen::internal::Analysis;
use stepgen::{Edition, Level, Lint};

use super::{analyse, findings, project};

/// The lines on which something is found.
fn lines(name: &str, text: &str) -> Vec<u32> {
    analyse(&[(name, text)]).compilation().messages().map(|message| message.subject().unwrap().line).collect()
}

#[test]
fn a_comment_covers_its_own_method_and_no_other() {
    let methods = [
        "# allow(singleton-variable)\n[main] B ?x: b",
        "#allow( never_called , singleton-variable, ) kept for later (act two)\n# More words.\nB ?x: b",
        "[main]\n  # allow(singleton-variable)\n[randomly]\nB ?x: b",
        "[main] B ?x: b # allow(singleton-variable)",
        "[main] B ?x:\n  b\n\n  # allow(singleton-variable)\n  c\n[end]",
        "[main] B ?x:\n  b\n[end] # allow(singleton-variable)",
        "[main] B ?x. B ?y. # allow(singleton-variable)",
        "# allow(never-called)\ntask B ?x.",
    ];
    for method in methods {
        let last = method.lines().count() as u32 + 2;
        assert_eq!(lines("a.step", &format!("[main] A ?x: a\n{method}\n[main] C ?x: c")), [1, last], "{method}");
    }
}

#[test]
fn other_comments_allow_nothing() {
    assert_eq!(lines("a.step", "# allow(singleton-variable)\n\n[main] A ?x: a"), [3]);
    assert_eq!(lines("a.step", "# allow(never-called)\n[main] A ?x: a"), [2]);
    assert_eq!(lines("a.step", "# We allow(singleton-variable)\n# allow(\n[main] A ?x: a"), [3]);
    assert_eq!(lines("a.step", "[main] A ?x: |# allow(singleton-variable)|"), [1]);
}

#[test]
fn a_body_that_ends_by_indentation_leaves_the_next_comment_alone() {
    let text = "[main] A ?x:\n  a\n# allow(singleton-variable)\n[main] B ?y: b";
    let analysis = Analysis::of(&project(&[("a.step", text)]).edition(Edition::E2020));
    assert_eq!(findings(&analysis), ["a.step:1 `?x` occurs only once in this method"]);
}

#[test]
fn a_syntax_error_is_not_allowed_and_does_not_hide_the_next_comment() {
    assert_eq!(lines("a.step", "# allow(missing-end)\n[main] A: ]\n# allow(singleton-variable)\n[main] B ?x: b"), [2]);
}

#[test]
fn a_denied_lint_is_allowed_too() {
    let builder = project(&[("a.step", "# allow(undefined-task, singleton-variable)\n[main] A ?x: [Missing]")]);
    let compilation = builder.lint(Lint::SingletonVariable, Level::Deny).compile();
    assert!(compilation.program().is_some() && compilation.messages().count() == 0);
}

#[test]
fn an_undefined_name_is_still_reported_in_other_methods() {
    assert_eq!(lines("a.step", "[main] A: [Missing] # allow(undefined-task)\n[main] B: [Missing]"), [2]);
}

#[test]
fn allowed_findings_do_not_use_up_those_that_are_shown() {
    let allowed = "A ?x. # allow(singleton-variable)\n".repeat(150);
    let found = findings(&analyse(&[("a.step", format!("[main] [randomly]\n{allowed}A ?y."))]));
    assert_eq!(found, ["a.step:152 `?y` occurs only once in this method"]);
}

#[test]
fn an_unknown_name_only_ever_warns() {
    let builder = project(&[("a.step", "# allow(é, never-caled, singleton-variable)\n[main] A ?x: a")]);
    let compilation = Lint::ALL.iter().fold(builder, |builder, &lint| builder.lint(lint, Level::Deny)).compile();
    let messages: Vec<_> = compilation.messages().collect();
    assert!(compilation.program().is_some() && messages.len() == 2);
    assert!(messages[0].hints()[0].starts_with("the lints are undefined-task, "));
    let (place, replacement) = messages[1].edits().next().unwrap();
    assert_eq!((place.bytes, replacement), (12..23, "never-called"));
}

#[test]
fn botl_has_them_in_its_own_comments() {
    let clauses = [
        "// allow(singleton-variable) any value will do\n// More words.\nb(X)",
        "/* allow(singleton-variable) */ b(X)",
        "b(X); // allow(singleton-variable)",
        "b(X) <--\n  // allow(singleton-variable)\n  a(1)",
    ];
    for clause in clauses {
        let last = clause.lines().count() as u32 + 2;
        assert_eq!(lines("a.bot", &format!("a(X)\n{clause}\nc(X)")), [1, last], "{clause}");
    }
    assert_eq!(lines("a.bot", "// allow(undefined-task)\na <-- gone(1)\nb <-- gone(2)"), [3]);
}
