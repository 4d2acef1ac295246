//! Code that runs, but probably not as its writer meant.

use super::*;

fn all_lints(builder: Builder) -> Builder {
    builder.lint(Lint::NeverCalled, Level::Warn)
}

#[test]
fn singletons() {
    reports("Go ?name: ?name and ‸?nmae", &["warning[singleton-variable]", "did you mean `?name`?"]);
    reports("Go [a | ‸?rest].", &["`?_rest`"]);
    quiet("Go ? ?_x (Number ?) (Number ?n) ?same ?same.");
    quiet("Go ?f ?x: [Write {k: ?x}] [case a] ?f : [end]");
}

#[test]
fn the_variables_of_a_declaration_group_are_not_singletons() {
    quiet(
        "DeclarationGroup [pet ?].\n\
         [predicate] DeclarationExpansion [pet ?p] [pet ?p] [|Pet| ?p].\n\
         DeclarationExpansion [pet ?p] [|Eats| ?f] [|Diet| ?p ?f].\n\
         [pet ?any]\nEats hay.",
    );
}

#[test]
fn tasks_that_nothing_calls() {
    reports_with("[main] Go.\n‸Lost.", &["warning[never-called]", "`[main]`"], all_lints);
    reports_with("fluent ‸Seen.\n[main] Go: [now [Seen]]", &["updated, but nothing asks"], all_lints);
    for text in [
        "[main] Go ?x: [= ? [A1]] [set G = B1] ?x/C1\nA1.\nB1.\nC1 ?.",
        "Mention ?.\nButton a b.\nHotKey a b c.\nAuthor a.\nDescription a.\nPause.",
        "task Pay (Int ?coins).\nextern effect Ring.",
        "[main] [meta Logged Extra] Go.\nLogged ? ?.\nExtra.",
        "[main] Go: [CompoundTask ?task] [?task]\nFound.",
        "[main] Go: [TaskCalls ?task Note] [?task]\nFound: [Note]\nNote.",
    ] {
        quiet_with(all_lints(script(text)));
    }
    quiet_with(all_lints(script("Go.")).call("[Go]"));
}

#[test]
fn a_table_is_used_or_unused_as_a_whole() {
    let with_table = |text| all_lints(script(text)).source("herb.csv", "name,Rare?,@Price\nsage,yes,3");
    quiet_with(with_table("[main] Go: [Price sage ?]"));
    let found = rendered(&with_table("[main] Go.").compile());
    assert!(matches!(&found[..], [only] if only.contains("`[main] task Herb ?.`")), "{found:?}");
}

#[test]
fn a_library_may_offer_more_than_is_used() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("words.step"), "Spare: unused").unwrap();
    quiet_with(all_lints(script("require words.")).library(folder.path()));
}

#[test]
fn methods_that_cannot_be_reached() {
    reports("Hi: hello\n‸Hi: hey\nHi: yo", &["warning[unreachable-method]", "`[randomly]`", "hides 1 more method"]);
    reports("Hi ?x: hello ?x [Other]\n‸Hi bram: hey\nOther.", &["more general method last"]);
    reports("Hi a ?: one\nHi b c: two\n‸Hi a [c]: three", &["tried first"]);
    reports("‸Hi bram: hey\n[2] Hi ?: hello", &["tried first"]);
    reports("Hi: [firstOf] [Fail] [else] a [end]\n‸Hi: b", &["tried first"]);
    reports("Hi.\n‸Hi: b\nGo: [Parse [Hi] \"b\"]", &["tried first"]);
}

#[test]
fn methods_that_can_be_reached() {
    for text in [
        "[randomly] Hi: a\nHi: b",
        "[retriable] Hi: a\nHi: b",
        "[default] Hi ?: a\nHi bram: b",
        "Hi bram: a\nHi ?: b",
        "Hi ?x ?x: a\nHi ? ?: b",
        "Hi (Number ?): a\nHi ?: b",
        "Hi [a]: a\nHi [b]: b",
        "Hi: [once] a\nHi: [sequence] b [end]\nHi: [Maybe]\nHi: [set ?_x = 1]\nHi: c\n[fallible] Maybe.",
        "Hi ?x: ?x\nHi ?: b\n[fallible] Mention a.",
        "Hi: a\nHi: b\nGo: [Parse [Hi] \"b\"]",
        "Hi: a\nHi: b\nGo: [Method [Hi] ?]",
        "Hi a.\nHi a.",
    ] {
        quiet(text);
    }
}

#[test]
fn an_update_inside_initially() {
    reports("fluent Open.\ninitially: ‸[now [Open]]", &["warning[now-in-initially]", "write it as a fact"]);
    quiet("initially: [now Score = 0]");
}
