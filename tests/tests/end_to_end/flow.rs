//! The cases of the checks that follow values: each has one mistake and one finding, or is correct and has none.

use step_tests::case::{self, Case};
use stepgen::{Builder, Level, Lint};

/// What is wrong with the findings for a case.
fn fault(case: &Case) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    case.write(folder.path());
    let compilation = case.builder(folder.path()).lenient(false).compile();
    let findings: Vec<String> = compilation.messages().map(|message| message.render(false)).collect();
    let is_source = |line: &str| line.split_once(" |").is_some_and(|(number, _)| number.trim().parse::<u32>().is_ok());
    let is_right = match &findings[..] {
        [] => case.quiet,
        [only] => {
            let said = only.lines().filter(|line| !is_source(line)).collect::<Vec<_>>().join("\n");
            case.finding.iter().all(|word| said.contains(word))
                && case.at.iter().any(|place| said.contains(&format!("{place}:")))
        }
        _ => false,
    };
    (!is_right || compilation.program().is_none()).then(|| format!("{}:\n{}", case.name, findings.join("\n")))
}

fn check_all(cases: &str) {
    let faults: Vec<String> = case::parse(cases).iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn the_conformance_cases_pass() {
    check_all(include_str!("../../cases/step-flow.toml"));
}

#[test]
fn the_findings_of_the_prose_cases_are_made() {
    let cases = case::parse(include_str!("../../cases/step-prose.toml"));
    let faults = Vec::from_iter(cases.iter().filter(|case| !case.finding.is_empty()).map(fault));
    assert_eq!(faults, [None]);
}

#[test]
fn values_are_followed_by_every_way() {
    check_all(include_str!("../../cases/step-flow-findings.toml"));
}

#[test]
fn correct_programs_draw_no_finding() {
    check_all(include_str!("../../cases/step-flow-quiet.toml"));
}

#[test]
fn goals_that_multiply_do_not_overflow_the_stack() {
    let source =
        format!("[main] Go ?goal: [= ?many [And {}]] [Call [And {}]]", "?goal ".repeat(200), "?many ".repeat(100));
    assert!(Builder::empty().source("main.step", source).compile().program().is_some());
}

#[test]
fn an_allowed_lint_hides_no_other() {
    let source = "Tame owl.\n[main] Go: [RandomElement [owl eel] ?pet] [firstOf] [Tame ?pet] purr [or] hiss [end]";
    let builder = Builder::empty().source("main.step", source).lint(Lint::TestCannotFail, Level::Allow);
    assert!(builder.compile().program().is_some());
    assert!(builder.lint(Lint::UnhandledValue, Level::Deny).compile().program().is_none());
}
