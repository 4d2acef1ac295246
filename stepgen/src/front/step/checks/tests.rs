mod beginners;
mod calls;
mod errors;
mod warnings;

use crate::Builder;
use crate::Edition;
use crate::Level;
use crate::Lint;
use crate::internal::Compilation;

/// Most test scripts are too short to call every task, or to work if their values are followed.
fn script(text: &str) -> Builder {
    let allowed = crate::analysis::checks::LINTS.into_iter().chain([Lint::NeverCalled]);
    allowed.fold(Builder::empty().source("a.step", text), |builder, lint| builder.lint(lint, Level::Allow))
}

fn rendered(compilation: &Compilation) -> Vec<String> {
    compilation.messages().map(|message| message.render(false)).collect()
}

/// A `‸` in the text marks where the only finding must point, and `words` must all be in it.
#[track_caller]
fn reports(marked: &str, words: &[&str]) {
    reports_with(marked, words, |builder| builder);
}

#[track_caller]
fn reports_with(marked: &str, words: &[&str], adjust: impl FnOnce(Builder) -> Builder) {
    let (before, _) = marked.split_once('‸').unwrap();
    let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
    let place = format!("--> a.step:{}:{column}\n", before.matches('\n').count() + 1);
    let builder = adjust(script(&marked.replace('‸', "")));
    let found = rendered(&builder.compile());
    let is_right = |only: &str| only.contains(&place) && words.iter().all(|words| only.contains(words));
    assert!(matches!(&found[..], [only] if is_right(only) && only.contains("help:")), "{}", found.join("\n"));
    assert!(builder.lenient(true).compile().program().is_some(), "a lenient build was stopped");
}

#[track_caller]
fn quiet(text: &str) {
    quiet_with(script(text));
}

#[track_caller]
fn quiet_with(builder: Builder) {
    assert_eq!(rendered(&builder.compile()).join("\n"), "");
}

#[test]
fn one_build_shows_every_mistake() {
    let text = "\
Noun animal.
Greet ?who: Hello
[main]
Go ?n: [Gret ?n] [> ?n many] [Noun aminal]
";
    let expected = "\
warning[never-called]: nothing calls `Greet`
 --> a.step:2:1
  |
2 | Greet ?who: Hello
  | ^^^^^
  |
  = help: if the game calls it, mark it `[main]`
warning[singleton-variable]: `?who` occurs only once in this method
 --> a.step:2:7
  |
2 | Greet ?who: Hello
  |       ^^^^
  |
  = help: if its value does not matter, write `?` or `?_who`
error[undefined-task]: there is no task `Gret`
 --> a.step:4:9
  |
4 | Go ?n: [Gret ?n] [> ?n many] [Noun aminal]
  |         ^^^^
  |
  = help: did you mean `Greet`?
  = help: give it a method, or declare it `extern` if the game supplies it
error[certain-error]: `>` needs a number, but `many` is a string
 --> a.step:4:24
  |
4 | Go ?n: [Gret ?n] [> ?n many] [Noun aminal]
  |                        ^^^^
  |
  = help: [> a b]: The first number is greater than the second.
error[certain-error]: no method of `Noun` matches `aminal`
 --> a.step:4:36
  |
4 | Go ?n: [Gret ?n] [> ?n many] [Noun aminal]
  |                                    ^^^^^^
  |
  = help: did you mean `animal`?
  = help: `Noun` must succeed; if it may fail, mark it `[predicate]`";
    assert_eq!(rendered(&Builder::empty().source("a.step", text).compile()).join("\n"), expected);
}

#[test]
fn a_flood_of_one_lint_is_cut_short() {
    let text: String = (0..130).map(|number| format!("T{number} ?x.\n")).collect();
    let found = rendered(&script(&(text + "Go: [Missing]")).compile());
    assert_eq!(found.len(), crate::common::limits::FINDINGS_PER_LINT + 2);
    assert!(found[100].starts_with("warning[singleton-variable]: 30 more") && found[101].contains("`Missing`"));
}

#[test]
fn a_mistake_in_a_body_from_the_command_line_is_its_own() {
    let compilation = script("Go: hi").call("[Og]").call("[Go]").call("[Og]").compile();
    let failed: Vec<bool> = compilation.program().unwrap().calls().iter().map(Result::is_err).collect();
    assert_eq!((failed, compilation.messages().count()), (vec![true, false, true], 0));
}

#[test]
fn goals_that_nest_without_brackets_do_not_exhaust_the_stack() {
    let text = format!("Go: [Missing] [Not [Call {}]]", "[Call] ".repeat(300));
    assert!(rendered(&script(&text).compile())[0].contains("`Missing`"));
}

#[test]
fn old_forms_name_their_edition_and_are_quiet_in_it() {
    let cases = [
        "Go: [add a ‸Seen]",
        "Go ‸Hero: hi",
        "[predicate] P a.\nGo: [Not [P ‸?x]]",
        "[predicate] Cat tom.\nSay [Cat ?x]: ?x\nGo: [Say ‸tom]",
        "[predicate] Cat tom.\nSay [Cat ‸?x]: meow",
    ];
    for marked in cases {
        reports(marked, &["--edition 2020"]);
        let old = script(&marked.replace('‸', "")).edition(Edition::E2020);
        quiet_with(old.lint(Lint::SingletonVariable, Level::Allow).lint(Lint::UnreachableMethod, Level::Allow));
    }
    let words = ["warning[unreachable-method]", "nothing gives `Hero` a value"];
    reports_with("Go ‸Hero: ^Hero", &words, |builder| builder.edition(Edition::E2020));
}

#[test]
fn the_documentation_lists_every_lint_at_its_level() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/checks.md")).unwrap();
    for lint in Lint::ALL {
        let row = format!("| `{lint}` | {:?} |", lint.default_level()).to_lowercase();
        assert!(page.contains(&row), "{row}");
    }
}
