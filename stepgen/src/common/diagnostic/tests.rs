use super::*;
use crate::common::options::{Edition, Options};
use crate::common::text::{FileId, Sources, Span};

fn sources(text: &str) -> Sources {
    let mut sources = Sources::default();
    sources.add("story/a.step".into(), text.into());
    sources
}

fn span(start: usize, end: usize) -> Span {
    Span::new(FileId(0), start, end)
}

#[test]
fn renders_like_rustc() {
    let diagnostic = Diagnostic::lint(Lint::UndefinedTask, span(15, 19), "there is no task `Gret`")
        .label("called here")
        .also(span(0, 5), "a similar name")
        .hint("did you mean `Greet`?");
    let expected = "\
error[undefined-task]: there is no task `Gret`
 --> story/a.step:2:6
  |
2 | Go: [Gret]
  |      ^^^^ called here
  |
 ::: story/a.step:1:1
  |
1 | Greet: hi
  | ----- a similar name
  |
  = help: did you mean `Greet`?";
    let sources = sources("Greet: hi\nGo: [Gret]\n");
    assert_eq!(diagnostic.render(&sources, false), expected);
    assert!(diagnostic.render(&sources, true).contains('\u{1b}'));
}

#[test]
fn an_empty_span_at_the_end_has_a_place() {
    for (text, place) in [("", ":1:1"), ("ab", ":1:3"), ("ab\n", ":2:1")] {
        let shown = Diagnostic::error(span(text.len(), text.len()), "oops").render(&sources(text), false);
        assert!(shown.contains(&format!("story/a.step{place}")), "{shown}");
    }
}

#[test]
fn a_huge_line_is_cut_but_keeps_its_column() {
    let text = "é".repeat(500_000);
    let diagnostic = Diagnostic::error(span(600_000, 900_000), &text).also(span(0, 2), &text).hint(&text);
    let shown = diagnostic.render(&sources(&text), false);
    assert!(shown.contains("story/a.step:1:300001") && shown.len() < 6000, "{shown}");
}

#[test]
fn nothing_in_the_source_can_steer_the_terminal() {
    let text = "a\u{1b}[2J\u{202e}\u{9b}b";
    let shown = Diagnostic::error(span(10, 11), text).label(text).hint("x\ncargo::y").render(&sources(text), false);
    assert!(!shown.contains(['\u{1b}', '\u{202e}', '\u{9b}']) && !shown.contains("\ncargo"), "{shown}");
    assert!(shown.contains(":1:8"), "{shown}");
}

#[test]
fn levels_follow_leniency_and_then_the_last_choice() {
    let outcome = |lint, lenient, levels: &[Level]| {
        let mut diagnostics = Diagnostics::default();
        diagnostics.push(Diagnostic::lint(lint, span(0, 0), "x"));
        let lints = levels.iter().map(|&level| (lint, level)).collect();
        let options = Options { lenient, lints, ..Options::default() };
        diagnostics.apply_levels(|lint| options.level(lint));
        diagnostics.iter().next().map(Diagnostic::is_error)
    };
    assert_eq!(outcome(Lint::ArgumentCount, false, &[]), Some(true));
    assert_eq!(outcome(Lint::ArgumentCount, true, &[]), Some(false));
    assert_eq!(outcome(Lint::NeverCalled, false, &[]), Some(false));
    assert_eq!(outcome(Lint::NeverCalled, true, &[Level::Allow, Level::Deny]), Some(true));
    assert_eq!(outcome(Lint::UndefinedTask, false, &[Level::Allow]), None);
}

#[test]
fn diagnostics_come_in_order_of_place() {
    let mut diagnostics = Diagnostics::default();
    diagnostics.push(Diagnostic::error(span(5, 6), "c"));
    diagnostics.push(Diagnostic::error(span(1, 2), "b"));
    diagnostics.push(Diagnostic::placeless("a"));
    assert_eq!(diagnostics.iter().map(|diagnostic| &*diagnostic.title).collect::<String>(), "abc");
}

#[test]
fn names_of_lints_and_editions_read_back() {
    assert!(Lint::ALL.iter().all(|lint| lint.to_string().parse() == Ok(*lint)));
    assert!(Edition::ALL.iter().all(|edition| edition.to_string().parse() == Ok(*edition)));
    let error = "2021".parse::<Edition>().unwrap_err();
    assert_eq!(error.to_string(), "there is no edition `2021`; the editions are 2020, 2023, 2026, 2027");
}

#[test]
fn nearest_prefers_letter_case_and_gives_up_on_the_unlike() {
    let names = ["greets", "Greet", "Animal", "X"];
    assert_eq!(nearest("greet", names), Some("Greet"));
    assert_eq!(nearest("Aminal", names), Some("Animal"));
    assert_eq!(nearest("Y", names), None);
    assert_eq!(nearest("Weather", names), None);
}
