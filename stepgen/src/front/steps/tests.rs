use crate::common::limits;
use crate::{Builder, Level, Lint, MemoryFiles};

const FLOOR: (&str, &str) = ("app/f/f.floor", "floor: f\n    step: s\n");

/// The Rust of the building if it is accepted, and its diagnostics.
fn compile_with(files: &[(&str, &str)], lints: &[(Lint, Level)]) -> (Option<String>, String) {
    let builder = Builder::new("app").files(MemoryFiles::of(files.iter().copied()));
    let compilation =
        lints.iter().fold(builder, |builder, &(lint, level)| builder.lint(lint, level)).compile_any_language();
    (compilation.to_rust(), compilation.messages().map(|message| message.render(false) + "\n").collect())
}

fn building(statements: &str) -> String {
    statements.lines().fold("building: app\n".to_owned(), |text, line| text + "    " + line + "\n")
}

#[track_caller]
fn assert_reports(files: &[(&str, &str)], heading: &str, expected: &[&str]) {
    let (building, report) = compile_with(files, &[]);
    assert!(report.starts_with(heading) && expected.iter().all(|words| report.contains(words)), "{report}");
    assert_eq!(building.is_none(), heading.starts_with("error"), "{report}");
}

#[test]
fn a_mistake_in_a_statement_has_its_code_its_place_and_advice() {
    let cases = [
        ("set times to 3", "E101", "2:9", "`my_times`"),
        ("set x = 3", "E101", "2:11", "`set name to value`"),
        ("display x < 3", "E101", "2:15", "`is less than`"),
        ("display \"open", "E101", "2:13", "never closed"),
        ("display \"a\\qb\"", "E101", "2:15", "not an escape"),
        ("display “curly”", "E101", "2:13", "straight double quotes"),
        ("display (1 +\n2", "E101", "2:13", "add a `)`"),
        ("display [1,\n2]", "E101", "2:16", "expected a value"),
        ("display [1: 2, 3]", "E101", "2:21", "`key: value`"),
        ("display 2count", "E101", "2:13", "neither a number nor a name"),
        ("display 1e999", "E101", "2:13", "too large"),
        ("display 1 is a number + 1", "E101", "2:27", "the end of the line"),
        ("Display 1", "E101", "2:5", "did you mean `display`?"),
        ("if true:\n    exit", "E101", "2:12", "remove the colon"),
        ("otherwise\n    exit", "E101", "2:5", "no `if` to belong to"),
        ("set grid[0][1] to 2", "E101", "2:16", "plain variable"),
        ("set x to call abs with 1", "E101", "2:14", "`storing result in`"),
        ("set input to 1", "E101", "2:9", "`input` reads a line"),
        ("note block:\nnever closed", "E101", "2:5", "`end note`"),
        ("attempt\n    exit", "E102", "2:12", "`attempt:`"),
        ("attempt:\n    exit\nif unsuccessful\n    exit", "E102", "4:20", "`if unsuccessful:`"),
        ("do\n    exit", "E102", "2:7", "`do:`"),
        ("note forgot", "E102", "2:5", "`note:`"),
        ("if true\n        exit", "E103", "3:13", "up to 8"),
        ("if true\nexit", "E103", "2:5", "nothing is indented"),
        ("exit\n    exit", "E103", "3:9", "opens no block"),
    ];
    for (statements, code, place, advice) in cases {
        let (heading, place) = (format!("error[{code}]"), format!("app/app.building:{place}\n"));
        assert_reports(&[("app/app.building", &building(statements))], &heading, &[&place, advice]);
    }
}

#[test]
fn each_bad_line_is_reported_once() {
    let text = building("set to 1\nif\n    exit\notherwise\n    exit\ndisplay");
    let (_, report) = compile_with(&[("app/app.building", &text)], &[]);
    assert_eq!(report.matches("error[").count(), 3, "{report}");
}

#[test]
fn a_mistake_in_a_step_refuses_the_building_even_if_nothing_calls_it() {
    let cases = [
        ("", "E101", "no step in it"),
        ("step: s\n    do:\n        exit\n", "E403", "`belongs to:`"),
        ("step: s\n    belongs to: f\n", "E101", "no `do:` section"),
        ("step: s\n    belongs to f\n    do:\n", "E102", "`belongs to:`"),
        ("step: s\n    belongs to: f\n    display 1\n", "E101", "statements go under `do:`"),
        ("step: s\n    belongs to: f\n    expects: a, a\n    do:\n", "E101", "expected twice"),
        ("step: s\n    belongs to: f\n    do:\n    do:\n", "E101", "a second `do:`"),
        ("step: s\n    belongs to: f\ndo:\n    exit\n", "E103", "not indented"),
        ("[main]\nGreet ?who: Hello, ?who.\n", "E101", "seems to be in Step"),
    ];
    for (step, code, words) in cases {
        let files = [("app/app.building", "building: app\n"), FLOOR, ("app/f/s.step", step)];
        assert_reports(&files, &format!("error[{code}]"), &["app/f/s.step:", words]);
    }
}

#[test]
fn missing_files_are_named() {
    assert_reports(&[FLOOR], "error[E401]", &["`app` has no `.building` file"]);
    assert_reports(
        &[("app/app.building", "building: app\n"), FLOOR],
        "error[E403]",
        &["`app/f/s.step`", "f.floor:2:11"],
    );
    assert_reports(&[("app/app.building", &building("call s")), ("app/s.step", "")], "error[E402]", &["`app/s.step`"]);
}

#[test]
fn what_would_fail_at_run_time_is_a_warning() {
    let step = "step: s\n    belongs to: f\n    expects: a, b\n    riser: inner\n        do:\n    do:\n";
    let cases = [
        ("call upercase with 1", "[E302]", "did you mean `uppercase`?"),
        ("call inner", "[E302]", "a riser of `s`"),
        ("call spare", "[E302]", "add `step: spare`"),
        ("call s with 1", "[argument-count]", "`s` expects 2 values (a, b), but is given 1"),
        ("call time with 1", "[argument-count]", "expects no values"),
        ("set total to 1\ndisplay totl", "[E301]", "did you mean `total`?"),
        ("repeat for each n in [1]\n    set last to n\ndisplay last", "[E301]", "last for one pass"),
        ("display problem_message", "[E301]", "only under `if unsuccessful:`"),
    ];
    for (statements, id, words) in cases {
        let text = building(statements);
        let files = [("app/app.building", &*text), FLOOR, ("app/f/s.step", step), ("app/f/spare.step", "")];
        assert_reports(&files, &format!("warning{id}"), &[words]);
    }
}

#[test]
fn warnings_can_be_denied_or_allowed() {
    let with = |level| compile_with(&[("app/app.building", &building("call ghost"))], &[(Lint::UndefinedTask, level)]);
    assert!(matches!(with(Level::Deny), (None, report) if report.starts_with("error[E302]")));
    assert!(matches!(with(Level::Allow), (Some(_), report) if report.is_empty()));
}

#[test]
fn a_remark_after_the_end_is_ignored_with_a_warning() {
    assert_reports(&[("app/app.building", "building: app\n    exit\nanswer: 42\n")], "warning", &["is ignored"]);
}

#[test]
fn the_folders_namesake_is_preferred() {
    let files = [("app/a.building", "?"), ("app/app.building", "building: app\n")];
    assert!(matches!(compile_with(&files, &[]), (Some(_), report) if report.is_empty()));
}

#[test]
fn a_floor_file_with_another_name_is_skipped() {
    let files = [("app/app.building", "building: app\n"), ("app/f/g.floor", "?")];
    assert_reports(&files, "warning", &["`app/f/g.floor` was skipped"]);
}

#[test]
fn deep_nesting_is_refused() {
    let blocks: String = (0..100).map(|depth| format!("{}if true\n", "    ".repeat(depth))).collect();
    let expressions = ["(", "[", "not ", "x[", "character at 0 of "].map(|opener| {
        format!("display {}1{}", opener.repeat(20_000), if opener == "(" { ")".repeat(20_000) } else { String::new() })
    });
    for statements in expressions.iter().chain([&blocks]) {
        assert_reports(&[("app/app.building", &building(statements))], "error[E101]", &["more than 64 deep"]);
    }
}

#[test]
fn the_deepest_and_longest_programs_are_written_out() {
    let levels = limits::NESTING - 1;
    let blocks: String = (0..levels).map(|depth| format!("{}attempt:\n", "    ".repeat(depth))).collect();
    let expression = "[".repeat(levels) + "1" + &"][0] as text as number + 1 - 1 + 1".repeat(levels);
    let deepest = format!("{blocks}{}display {expression}", "    ".repeat(levels));
    let sum = format!("display 1{}", " + 1".repeat(3000));
    let branches = format!("if 1\n    exit\n{}", "otherwise if 2\n    exit\n".repeat(1000));
    for (statements, call, count) in
        [(deepest, "rt::index", levels), (sum, "rt::add", 3000), (branches, "exit()", 1001)]
    {
        let (building, report) = compile_with(&[("app/app.building", &building(&statements))], &[]);
        assert_eq!(building.expect(&report).matches(call).count(), count);
    }
}

#[test]
fn steps_is_recognised_by_the_step_front_end() {
    let report = |text: &str| {
        let compilation = Builder::empty().source("s.step", text).compile();
        compilation.messages().map(|message| message.render(false)).collect::<String>()
    };
    assert!(report("step: s\n    belongs to: f\n    do:\n        exit\n").contains("this file is in Steps"));
    assert!(!report("step: forward\nbuilding: tower\n").contains("Steps"));
}
