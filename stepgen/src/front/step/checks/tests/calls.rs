//! Names and argument counts, wherever a call can stand.

use super::*;

const TASKS: &str = "\n[predicate] One ?.\n[predicate] Two ? ?.\nfluent Open ?door.\nThree ? ? ?.";

#[test]
fn an_undefined_task_is_found_wherever_it_is_called() {
    for marked in [
        "Go: [‸Onne a]",
        "Go (‸Onne ?x): ?x",
        "Go [a (‸Onne ?x)]: ?x",
        "Go ?x: [case ?x] ‸Onne : a [end]",
        "Go ?x: ?x/‸Onne",
        "Go ?x: ?x/Two/One+‸Onne",
        "Go: [now [Not [‸Onne a]]]",
        "[meta ‸Onne] Go: hi",
        "Go: [One !(lambda ?x : [‸Onne ?x])]",
        "Go: [firstOf] [Fails [Or [One a] [FindAll ?x [‸Onne ?x] ?]]] [end]",
        "Go: [Map ‸Onne [a]]",
        "Go: [‸one a]",
    ] {
        reports(&format!("{marked}{TASKS}"), &["error[undefined-task]: there is no task", "did you mean `One`?"]);
    }
}

#[test]
fn the_hint_fits_the_slip() {
    reports("Go: [‸Newline]", &["did you mean `NewLine`?"]);
    reports("Go: [‸Once2]", &["did you mean `Once`?"]);
    reports("Go: [‸Set a]", &["did you mean `set`?"]);
    reports("Go: He wrote [‸sic].", &["`\\[word\\]`"]);
    reports("Go ?x: ?x/‸them", &["to print the slash"]);
    reports("Go: [now [‸Seen a]]", &["`fluent Seen ?x.`"]);
    reports("Go: [‸Pause]", &["StepRepl"]);
    reports("Raining.\nGo: [Not [‸raining]]", &["did you mean `Raining`?"]);
    reports("Go: [‸A1] [A1] [A1] [A1] [A1]", &["also used here", "1 more place"]);
}

#[test]
fn a_global_that_is_never_set() {
    reports("initially: [set Score = 0]\nGo: ‸^Scoer", &["error[unset-global]", "`Score`?", "`extern global Scoer.`"]);
    reports("Go: [Write ‸Paris]", &["`|Paris|`"]);
    reports("Go: [Write ‸True]", &["did you mean `true`?"]);
    reports("Go: [Write [a {k: ‸Paris}]]", &["nothing gives `Paris` a value"]);
    reports("[property home ‸Paris] Go.", &["nothing gives `Paris` a value"]);
    reports("Go: [inc ‸Turn]", &["changed, but never given a first value"]);
    quiet("extern global Turn.\nGo: [inc Turn] ^Turn");
    quiet("Start: [set Turn = 0]\nGo: [inc Turn]");
}

#[test]
fn a_wrong_count_is_found_wherever_the_call_stands() {
    for (marked, words) in [
        ("Go: [‸One]", "`One` takes 1 argument, but is given 0"),
        ("Go: [‸One old mill]", "`|old mill|`"),
        ("Go (‸Two ?x): ?x", "`Two` takes 2 arguments, but is given 1"),
        ("Go ?x: [case ?x] [‸One a] : a [end]", "the test's first argument"),
        ("Go ?x: ?x/‸Three", "is given 1"),
        ("Go ?x: ?x/‸One/Write", "is given 2"),
        ("Go: [now [‸Open a b]]", "its form is `[Open ?door]`"),
        ("[predicate] One ?.\n[meta ‸One extra] Go.", "a metatask is given"),
        ("Go: [One !(lambda : [‸Two a])]", "is given 1"),
        ("Go: [Call [Call [‸Two a] b] c]", "is given 3"),
        ("Go: [UniqueCall [‸One a] b]", "added to its arguments"),
        ("Go: [Map ‸Two [a]]", "one element from each"),
        ("Go: [TreeSearch a ? ? Two ‸Two Two]", "takes 2 arguments, but is given 1"),
        ("Go: [‸Length [a]]", "[Length sequence ?count]"),
        ("Go: [‸ForEach [One a]]", "at least 2 arguments"),
        ("Go: [‸Hashtable a ?]", "an odd number"),
        ("Go: [‸CountAttempts ? 1 2]", "1 or 2 arguments"),
        ("Go: [‸[One a]]", "a pair of brackets too many"),
        ("Mention ? ?.\nGo ?x: ‸?x", "calling `Mention`"),
    ] {
        reports(&format!("{marked}{TASKS}"), &["error[argument-count]", words]);
    }
}

#[test]
fn right_calls_and_plain_data_are_quiet() {
    for text in [
        "Go: [One [Two a]] [= ? [Not [Three]]] [PreviousCall [Two]]",
        "Go: [Call [Two a] b] [CallDirect [Two] a b] [Map Two [a] ?]",
        "Go: [TreeSearch a ? ? Two One Two]",
        "Go ?x: ?x/Two ?x/One ?x/Two/One+Two",
        "[suffix] Ing ?verb: ?verb\nGo: walk [Ing]",
        "Go: [set One = Two] [One a b] [set Later = One] [Later]",
        "Go: [Not [/ inn / door]] [Begin [hello]] [[a b] a]",
        "[meta Symmetric] [predicate] Near a b.\nGo: [Near b a]",
        "Go ?g: [Call ?g a] [?g a] [Not ?g]",
    ] {
        quiet(&format!("{text}{TASKS}"));
    }
}

#[test]
fn constants_that_match_no_method() {
    reports("N cat.\nN dog.\nGo: [N ‸3]", &["error[certain-error]", "take `cat`, `dog`"]);
    reports("N cat.\nGo: [Not [N ‸cta]]", &["error[certain-error]", "did you mean `cat`?"]);
    reports("[predicate] N cat.\nGo: [N ‸cta]", &["warning[no-matching-method]", "always fails"]);
    reports("N a b.\nN c d.\nGo: ‸[N a d]", &["matches this call"]);
    reports("N [a ?].\nN \"b c\".\nGo: ‸[N [b d]]", &["matches this call"]);
    reports("N 1.\nGo: [N ‸1.0]", &["take `1`"]);
    reports("task N.\nGo: ‸[N]", &["must succeed, but has no methods"]);
    reports_with("Go: [City ‸paris]", &["did you mean `|Paris|`?"], |builder| {
        builder.source("city.csv", "name\nParis")
    });
}

#[test]
fn calls_that_may_match_or_are_questions_are_quiet() {
    quiet("[predicate] N cat.\nGo: [Not [N dog]] [Fails [Once [N dog]]]");
    quiet("predicate N ?x.\nfluent F ?x.\nF a.\nGo: [N dog] [F b]");
    quiet("task N ?x.\nGo: [now [N b]] [N b]");
    quiet("N a.\nDo ?update: [now ?update]\nGo: [Do [N b]] [N b]");
    quiet("N [a | ?].\nN 0.0.\nN Empty.\nN {k: 1}.\nGo: [N \"a b\"] [N [a]] [N -0.0] [N empty] [N {j: 2}]");
    quiet("extern global G.\nN G.\nM a.\nGo: [N b] [M G]");
    quiet("extern text N ?x.\nGo: [N b]");
}

#[test]
fn a_big_table_is_searched_through_its_index() {
    let rows: String = (0..5000).map(|row| format!("name{row},town{}\n", row % 7)).collect();
    let calls: String = (0..500).map(|row| format!("[Home name{} town{}] ", row * 10, row * 10 % 7)).collect();
    let add_table = |builder: Builder| builder.source("home.csv", format!("who,where\n{rows}"));
    reports_with(&format!("Go: {calls}\nStop: [Home ‸nmae4999 ?]"), &["did you mean `name4999`?"], add_table);
}
