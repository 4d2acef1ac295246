use super::{analyse, findings};

#[track_caller]
fn reports(files: &[(&str, &str)], expected: &[&str]) {
    let analysis = analyse(files);
    assert_eq!(findings(&analysis), expected);
    assert!(analysis.compilation().program().is_none() && analysis.compilation().building().is_none());
}

#[test]
fn a_syntax_error_hides_no_other_finding() {
    let text = "Greet ?who: hello [Write ?who)\n[main] Go ?spare: [Greet a b] [Nobody]\nIdle: zzz\n";
    let expected = [
        "a.step:1 expected `]`, found `)`",
        "a.step:2 `?spare` occurs only once in this method",
        "a.step:2 `Greet` takes 1 argument, but is given 2",
        "a.step:2 there is no task `Nobody`",
        "a.step:3 nothing calls `Idle`",
    ];
    reports(&[("a.step", text)], &expected);
}

#[test]
fn a_broken_body_keeps_its_head_and_annotations() {
    let text = "[predicate] Pet cat: [Write)\n[main] Go: [Pet dog]\n";
    reports(&[("a.step", text)], &["a.step:1 expected `]`, found `)`", "a.step:2 no method of `Pet` matches `dog`"]);
}

#[test]
fn a_broken_head_may_match_any_call() {
    let text = "Pet cat: mew\nPet (dog): woof\nBird (tit): tweet\n[main] Go: [Pet dog] [Bird a b c]\n";
    let no_variable = "this guard has no variable of its own";
    reports(&[("a.step", text)], &[&format!("a.step:2 {no_variable}"), &format!("a.step:3 {no_variable}")]);
}

#[test]
fn unindented_prose_after_an_error_is_not_taken_for_definitions() {
    let text = "[main] Go:\n[Write)\nHe left.\n[firstOf]\nNo.\n[end]\nShe stayed.\n[end]\nIdle: zzz\n";
    reports(&[("a.step", text)], &["a.step:2 expected `]`, found `)`", "a.step:9 nothing calls `Idle`"]);
}

#[test]
fn a_broken_row_or_header_leaves_the_table_in_doubt() {
    let script = ("a.step", "[main] Go: [Ship tug ?] [Port tug ?] [Nobody]\n");
    let nobody = "a.step:1 there is no task `Nobody`";
    let short_row = "ship.csv:3 this row has 1 cell, but the table has 3 columns";
    reports(&[script, ("ship.csv", "name,size,@Port\nyawl,2,hull\ntug\n")], &[nobody, short_row]);
    reports(
        &[script, ("ship.csv", "name,size,@Port\n\"tug,1,x\n")],
        &[nobody, "ship.csv:2 this quote is never closed"],
    );
}

#[test]
fn a_missing_file_may_define_or_call_anything() {
    let text = "require manners.\nIdle ?spare: [Bow] ^Title [Idle]\n";
    let expected = [
        "a.step:1 there is no library folder to find `manners` in",
        "a.step:2 `?spare` occurs only once in this method",
        "a.step:2 `Idle` takes 1 argument, but is given 0",
    ];
    reports(&[("a.step", text)], &expected);
}

#[test]
fn groups_are_not_applied_or_blamed_while_there_is_a_hole() {
    let rules = "[predicate] DeclarationGroup [place ?].\nDeclarationExpansion [place ?p] [?t ?x] [?t ?p ?x]: [Write)\n\
        [main] Go ?spare: [Holds barn ?]\n";
    let expected = ["a.step:2 expected `]`, found `)`", "a.step:3 `?spare` occurs only once in this method"];
    reports(&[("a.step", rules), ("b.step", "[place barn]\nHolds hay.\n")], &expected);
}

#[test]
fn botl_goes_on_past_a_broken_rule() {
    let text = "fond(X, Y) <-- likes(X, Y\nlikes(a, b)\nmain <-- fond(a), hates(a, b)\n";
    let expected = [
        "a.bot:1 this bracket is never closed",
        "a.bot:3 there is no predicate `fond/1`",
        "a.bot:3 there is no predicate `hates/2`",
    ];
    reports(&[("a.bot", text)], &expected);
}

#[test]
fn a_hole_in_one_language_is_not_blamed_on_the_other() {
    let step = "Is_odd (3).\nIsLoud (x): boom\nQuiet: hush\n[main] Go: [CanSee a b] [Nobody]\n";
    let botl = "can_see(A B) <-- quiet\nmain <-- is_loud(x)\n";
    let found = findings(&analyse(&[("a.step", step), ("b.bot", botl)]));
    let lints: Vec<_> = found.iter().filter(|line| !line.contains("guard") && !line.contains("bracket")).collect();
    assert_eq!(lints, ["a.step:4 there is no task `Nobody`"]);
}

#[test]
fn steps_checks_the_files_that_parse() {
    let files = [
        ("p.building", "building: p\n    call mend\n    call ghost\n"),
        ("f/f.floor", "floor: f\n    step: mend\n"),
        ("f/mend.step", "step: mend\n    belongs to: f\n    do:\n        set x = 3\n"),
    ];
    reports(&files, &["p.building:3 there is no step `ghost`", "f/mend.step:4 `=` has no meaning in Steps"]);
}

const STEP: &str = "\
extern type Ship.
extern global Tide.
fluent Met ?who.
initially: [set Crew = empty] [set Gold = 3]
[predicate]
Sailor odile. Sailor bram.
Mood calm: still
Mood wild: tossing
task Sail (Ship ?ship).
Sail ?ship: ?ship
task Dock (Int ?berth).
Dock ?berth: [> ?berth Gold] ^Tide
Dock ?: Full.
Hire ?who: [add ?who Crew] [now [Met ?who]] [inc Gold]
[main]
Evening ?sky:
    [Sailor ?who] [Hire ?who] The sea is [Mood wild].
    [case ?sky] Met : again [else] ?who/Write [end]
    [removeNext ? Crew] [Dock 1000]
[end]
";

const BOTL: &str = "\
table owns/2
global turn = 0
struct order(verb, target)
signature plan(symbol, order)
function twice/2
owns(ann, axe)
twice(N, M) <-- M = N * 2
plan(ann, order(chop, tree))
armed(Who) <-- owns(Who, Thing),
    Thing = axe
main <-- armed(Who), plan(Who, order(_, _)), set($turn = twice(2)), assert(owns(Who, saw))
";

/// Puts each slip at each gap between words. Whenever that makes a syntax error, no check may blame another line.
fn slips_cause_no_findings_elsewhere(name: &str, text: &str, slips: &[&str]) {
    let lints = |text: &str| {
        let analysis = analyse(&[(name, text)]);
        let (mut is_broken, mut lints) = (false, Vec::new());
        for message in analysis.compilation().messages() {
            is_broken |= message.lint().is_none();
            lints.extend(message.lint().map(|_| message.render(false)));
        }
        (is_broken, lints)
    };
    assert_eq!(lints(text), (false, vec![]));
    let mut broken = 0;
    for (gap, _) in text.match_indices([' ', '\n']) {
        for slip in slips {
            let slipped = format!("{} {slip}{}", &text[..gap], &text[gap..]);
            let (is_broken, lints) = lints(&slipped);
            broken += usize::from(is_broken);
            assert!(!is_broken || lints.is_empty(), "{slipped}\n{}", lints.join("\n"));
        }
    }
    assert!(broken > 100, "only {broken} slips were syntax errors");
}

#[test]
fn step_stays_silent_about_any_hole() {
    slips_cause_no_findings_elsewhere("a.step", STEP, &["]", "[", "[]]", "@(", "|x"]);
}

#[test]
fn botl_stays_silent_about_any_hole() {
    slips_cause_no_findings_elsewhere("a.bot", BOTL, &[")", "]", "1x", "\"", ", ,"]);
}

#[test]
fn a_hole_that_is_no_annotation_begins_no_group() {
    let rules = "[predicate] DeclarationGroup [place ?].\nDeclarationExpansion [place ?p] [?t ?x] [?t ?p ?x].\n";
    let files =
        [("a.step", rules), ("b.step", "B [x: hi\n[main] C: [Write 1 2 3]\n"), ("c.step", "[main] D: [Nope]\n")];
    let found = findings(&analyse(&files));
    let places: Vec<&str> = found.iter().filter_map(|finding| finding.split(' ').next()).collect();
    assert_eq!(places, ["b.step:1", "b.step:2", "c.step:1"], "{found:?}");
}

#[test]
fn prose_and_comments_in_a_hole_are_not_taken_for_code() {
    let last = |name, text| findings(&analyse(&[(name, text)])).pop().unwrap();
    assert!(last("a.step", "A: We set sail [Nope] at dawn. [oops\n[main] B: [Nope]\n").starts_with("a.step:2 "));
    assert!(last("a.bot", "p(1) <-- q(;\n// require a key first\nr(X) <-- nope(X);\n").contains("`nope/1`"));
    assert!(last("a.bot", "require missing;\np(1);\nz(X) <-- p(X), 3;\n").contains("not a goal"));
}
