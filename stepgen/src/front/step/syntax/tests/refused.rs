use super::*;
use crate::common::limits;

/// A `‸` in the text marks where the only diagnostic must point.
#[track_caller]
fn reports(marked: &str, words: &str) {
    let (before, _) = marked.split_once('‸').unwrap();
    let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
    let place = format!("{}:{column} ", before.matches('\n').count() + 1);
    let (_, diagnostics) = parse(E2026, &marked.replace('‸', ""));
    assert!(matches!(&diagnostics[..], [only] if only.starts_with(&place) && only.contains(words)), "{diagnostics:?}");
}

#[test]
fn what_is_left_open_is_blamed_where_it_opened() {
    reports("A: ‸[T [U] x\nB: [V]", "`[` is never closed");
    reports("A: ‸[T x\nB: 1) \"a [b]\"", "`[` is never closed");
    reports("A: a ‸|b\nB: c", "bar string is never closed");
    reports("A: ‸|b\nB: [T |c|]", "bar string is not closed on its line");
    reports("A: ‸<b\nB: c", "tag is never closed");
    reports("A: ‸<b\nB: [> 1 2]", "tag is not closed on its line");
    reports("A: [T ‸\"a b]\nB: c", "quoted text is never closed");
    reports("A: [T ‸\"a [b]\"]", "not closed before a bracket");
    reports("A: ‸[firstOf] a\nB: c", "block has no `[end]`");
    reports("A:\n  ‸[case ?x]\n", "block has no `[end]`");
    reports("A: a‸\\", "nothing follows this backslash");
    reports("A.\n‸B c d\n", "has no `:` or `.`");
}

#[test]
fn what_closes_nothing() {
    reports("A: a ‸] b", "closes nothing");
    reports("A: [T (a‸]", "expected `)`, found `]`");
    reports("A: a ‸[or] b", "no block is open");
    reports("A: a\n‸[end]\nB: b", "`[end]` closes nothing");
    reports("A.\n‸[main]\n", "no definition follows");
}

#[test]
fn a_definition_that_runs_into_the_next_draws_a_warning() {
    reports("‸A:\n  a\nB: b\n", "missing an `[end]`");
    reports("‸A:\n  a\nB ?x:\n  b\n[end]", "missing an `[end]`");
    reports("‸A:\n  [firstOf] a\n[end]\nB x.", "missing an `[end]`");
    reports("‸A hello\nB: b", "missing a `:` or `.`");
}

#[test]
fn malformed_heads() {
    reports("A ‸(> ?a ?b): x", "`?a` or for `?b`");
    reports("A (N ?a) ‸(M ?a): x", "no variable of its own");
    reports("predicate ‸A ?x:\nA b.", "ends with `.`");
    reports("initially ‸?x: [T]", "takes no arguments");
    reports("‸require a.step.", "library's name");
    reports("‸require ../a.", "library's name");
    reports("‸[main] extern type A.", "takes no annotations");
    reports("folder_structure ‸A ?x.", "two parameters");
}

#[test]
fn malformed_statements() {
    reports("A: ‸[]", "name no task");
    reports("A: ?x‸/[T]", "expected a task");
    reports("A: ?x/T‸+\nB.", "expected a task");
    reports("A: [set X = N‸-1]", "expected an arithmetic operator");
    reports("A: ‸[set X = 1 +]", "value is missing");
    reports("A: [set ‸x = 1]", "only a variable");
    reports("A: [inc ‸?x]", "only change a global");
    reports("A: [add a ‸?x]", "only change a global");
    reports("A: ‸[cool ?n]", "whole number");
    reports("A: [case ?x] ‸[else] a [end]", "a test and a colon");
    reports("A: [case ?x] T : a [or] ‸b [end]", "has no test");
    reports("A: [T @(‸% 1 2)]", "arithmetic operator");
    reports("A: [T ‸@(min)]", "nothing to compare");
    reports("A: [T ‸!(lambda ?x)]", "no colon");
    reports("A: [T {a: 1‸, b: 2}]", "feature's name");
    reports("A: [T {a: 1 ‸a: 2}]", "given twice");
    assert_eq!(parse_line("a [end] b").1, ["1:9 the body has already ended"]);
}

#[test]
fn limits_are_refused_without_exhausting_the_stack() {
    reports(&format!("A: {}‸{}", "[".repeat(64), "[".repeat(100_000)), "more than 64 deep");
    reports(&format!("A: {}‸{}", "[firstOf]".repeat(64), "[firstOf]".repeat(10_000)), "more than 64 deep");
    reports(&format!("A: [set X = {}‸{}1]", "- ".repeat(10_000), "- ".repeat(65)), "more than 64 operators");
    reports(&format!("A: [set X = ‸1{}]", " + 1 - 1".repeat(10_000)), "more than 64 operators");
    reports(&format!("‸A {}.", "? ".repeat(256)), "limit of 255");
    reports(&format!("A: ‸[T {}]", "? ".repeat(256)), "limit of 255");
}

#[test]
fn one_run_reports_each_broken_definition() {
    let (definitions, diagnostics) =
        parse(E2026, "A: ]\nB:\n  []\n  More text.\n[end]\nC: [T\n[main]\nD: fine\nE (x).");
    assert_eq!(definitions, ["A: Hole", "B: Hole", "C: Hole", r#"[main] D: "fine""#, "Hole(E)"]);
    assert_eq!(diagnostics.iter().map(|line| &line[..3]).collect::<Vec<_>>(), ["1:4", "3:3", "6:4", "9:3"]);
    assert_eq!(parse(E2026, &"A: [\n".repeat(60)).1.len(), limits::ERRORS_PER_FILE);
}

#[test]
fn a_form_from_another_edition_names_it() {
    let cases = [
        (E2026, "A: hooray!(twice)", "--edition 2023"),
        (E2026, "A: |?|", "--edition 2023"),
        (E2026, "Owns a:\nOwns b:\n", "--edition 2020"),
        (E2026, "Moors a:\nMoors b:\nB:\n  text\n[end]\n", "--edition 2020"),
        (E2026, "A: [T [mail @(home)]]", "--edition 2023"),
        (E2023, "A [a | ?b].", "--edition 2026"),
    ];
    for (edition, text, flag) in cases {
        let (_, diagnostics, sources) = parse_fully(edition, text);
        assert!(diagnostics.iter().any(|diagnostic| diagnostic.render(&sources, false).contains(flag)), "{text}");
    }
}
