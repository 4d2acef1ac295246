//! Loading under a script that the writers have changed.

use step_runtime::{Dropped, Global};

use super::*;

#[test]
fn reordering_and_adding_lose_nothing() {
    let before = "
initially: [set Gold = 1] [set Name = ada]
fluent Has ?x.
Bell: [once] dong
Bell: [sequence] one [then] two [then] three [end]
Start: [inc Gold] [now [Has [rope Bell]]] [Bell] [Bell]";
    let after = "
fluent Wants ?x.
Test: [Write [Gold Name Silver]] [Has [?x ?task]] ?x [?task] [Bell]
Bell: [cool 5] new
Bell: [sequence] one [then] two [then] three [end]
Bell:   [once]   dong
initially: [set Silver = 9] [set Name = bo] [set Gold = 100]
fluent Has ?x.";
    let (mut tale, report) = carried(before, &["Start"], after);
    assert_eq!(report.to_string(), "the whole save fits");
    assert_eq!(say(&mut tale, "Test"), "[2 ada 9] rope new two");
}

#[test]
fn whatever_is_gone_is_reported_and_the_rest_is_kept() {
    let before = "
fluent Old ?x.
fluent Wider ?x.
fluent Knows ?x.
Gone: [once] gone
Start:
    [set Lost = 1] [set Plan = [1 [Gone]]] [set Kept = 3] [Gone]
    [now [Old a] [Old b] [Wider a] [Knows Gone] [Knows Start]]
    [ElStore [/plans/Gone/soon]] [ElStore [/plans/rest]]
[end]";
    let after = "
fluent Wider ?x ?y.
fluent Knows ?x.
initially: [set Plan = none] [set Kept = 0]
Start: [Write [Plan Kept]] [ForEach [Knows ?x] [Write ?x]] [ElDump]";
    let (mut tale, report) = carried(before, &["Start"], after);
    assert_eq!(say(&mut tale, "Start"), "[none 3] Start /plans/rest\n");
    assert_eq!(
        report.to_string().lines().collect::<Vec<_>>(),
        [
            "dropped `Lost`: the script has no such global",
            "dropped the value of `Plan`: the script lacks the task `Gone`",
            "dropped 1 fact of `Knows`: the script lacks the task `Gone`",
            "dropped 2 facts of `Old`: the script keeps no facts for it",
            "dropped 1 fact of `Wider`: its argument count has changed from 1 to 2",
            "dropped exclusion-logic keys: the script lacks the task `Gone`",
            "dropped the call count of `Gone`: the script has no cooldown in it",
            "dropped a [once] of `Gone`: the script has no certain match for it",
        ]
    );
    assert!(matches!(&report.dropped[4], Dropped::ArgumentCount { task, saved: 1, now: 2, .. } if task == "Wider"));
}

#[test]
fn a_global_that_the_save_does_not_mention_gets_its_initial_value() -> Checked {
    let mut tale = live("initially: [set Gold = 10]\nSpend: [dec Gold]");
    say(&mut tale, "Spend");
    tale.load(&saved(&live("Idle: idle")))?;
    assert_eq!(tale.get::<i32>(Global::named("Gold"))?, 10);
    Ok(())
}

#[test]
fn a_task_name_is_saved_only_once_it_is_assigned() {
    let before = "Greet: hello\nShout: ahoy\nSwap: [set Greet = Shout]";
    let after = "Greet: hello\nShout: ahoy\nMutter: hm\ninitially: [set Greet = Mutter]";
    assert_eq!(say(&mut carried(before, &[], after).0, "Greet"), "Hm");
    assert_eq!(say(&mut carried(before, &["Swap"], after).0, "Greet"), "Ahoy");
}

#[test]
fn a_counter_follows_its_edited_method() {
    let before = "Bell: [sequence] one [then] two [end] [sequence] a [then] b [end]";
    let after = "Bell: [sequence] uno [then] dos [end] and [sequence] x [then] y [end]";
    let (mut tale, report) = carried(before, &["Bell"], after);
    assert!(matches!(&report.dropped[..], [Dropped::MovedCounter { .. }, Dropped::MovedCounter { .. }]), "{report}");
    assert_eq!(say(&mut tale, "Bell"), "Dos and y");
}

#[test]
fn a_new_line_is_not_taken_as_played() {
    let before = "Bell: [once] king\nBell: [once] rain\nBell: nothing";
    let (mut tale, report) = carried(before, &["Bell"], &before.replace("king", "dragon"));
    assert_eq!(report.to_string(), "dropped a [once] of `Bell`: the script has no certain match for it");
    assert_eq!([(); 3].map(|()| say(&mut tale, "Bell")), ["Dragon", "Rain", "Nothing"]);
}

#[test]
fn a_mended_line_stays_played_and_is_reported() {
    let before = "Bell: [once] The old kign has ridden north with all his men and horses.
Bell: [once] It rains on every roof in town, and nobody goes out.
Bell: nothing";
    let (mut tale, report) = carried(before, &["Bell"], &before.replace("kign", "king").replace("town", "Wick"));
    assert_eq!(report.to_string(), "kept a [once] of `Bell`, although the method's text has changed");
    assert!(say(&mut tale, "Bell").starts_with("It rains"));
}

#[test]
fn renaming_a_variable_or_adding_a_comment_changes_no_counter() {
    let before =
        "Hail ?who:\n  [once] [= ?x ?who] hello ?x\n[end]\nHail ?who: [once] again ?who\nHail ?: bye\nGo: [Hail ada]";
    let after = before.replace("?who", "?guest").replace("?x\n", "?x # Only at first.\n").replace("?x", "?name");
    let (mut tale, report) = carried(before, &["Go"], &after);
    assert_eq!(report.to_string(), "the whole save fits");
    assert_eq!([(); 2].map(|()| say(&mut tale, "Go")), ["Again ada", "Bye"]);
}

#[test]
fn reordered_branches_are_reported() {
    let (_, report) =
        carried("Bell: [sequence] one [then] two [end]", &["Bell"], "Bell: [sequence] two [then] one [end]");
    assert_eq!(report.to_string(), "kept a [sequence] of `Bell`, although the method's text has changed");
}

#[test]
fn a_removed_method_leaves_its_counter_to_no_other() {
    let before = "Bell: [once] one\nBell: [once] two\nBell: rest";
    let (mut tale, report) = carried(before, &["Bell"], "Bell: [once] two\nBell: rest");
    assert!(matches!(&report.dropped[..], [Dropped::Counter { kind, .. }] if kind == "once"));
    assert_eq!(say(&mut tale, "Bell"), "Two");
}

#[test]
fn an_ambiguous_counter_starts_afresh() {
    let before = "Bell: [once] one\nBell: [once] two\nBell: rest";
    let (mut tale, report) = carried(before, &["Bell"], "Bell: [once] uno\nBell: [once] dos\nBell: rest");
    assert_eq!(report.dropped.len(), 1);
    assert_eq!(say(&mut tale, "Bell"), "Uno");
}

#[test]
fn remembered_text_outlives_the_words_that_made_it() {
    let before = "[remembered]\nName: the old, grey \"Gull\"";
    let (mut tale, _) = carried(before, &["Name"], "[remembered]\nName: something else");
    assert_eq!(say(&mut tale, "Name"), say(&mut live(before), "Name"));
}

#[test]
fn a_task_that_becomes_a_function_keeps_its_newest_facts() {
    let before = "fluent At ?who ?where.\nStart: [now [At ada inn] [At bo quay] [At ada mill]]";
    let after = "[function]\nfluent At ?who ?where.\nTest: [At ada ?a] [At bo ?b] ?a ?b";
    let (mut tale, report) = carried(before, &["Start"], after);
    assert_eq!(report.to_string(), "dropped 1 fact of `At`: newer ones have the same keys");
    assert_eq!(say(&mut tale, "Test"), "Mill quay");
}

#[test]
fn a_method_is_found_by_its_task_and_position() {
    let test = "\nTest: [FindAll ?m [TaskMethod Bell ?m] [? ?second | ?]] [= Held ?second] second";
    let start = "\nStart: [FindAll ?m [TaskMethod Bell ?m] [? ?second]] [set Held = ?second]";
    let before = format!("Bell: a\nBell: b{start}");
    let (mut tale, _) = carried(&before, &["Start"], &format!("Other: x\nBell: a\nBell: b\nBell: c{start}{test}"));
    assert_eq!(say(&mut tale, "Test"), "Second");
    let (_, report) = carried(&before, &["Start"], &format!("Bell: a{start}"));
    assert_eq!(report.to_string(), "dropped the value of `Held`: the script lacks method 2 of `Bell`");
}

#[test]
fn a_saved_lambda_is_not_taken_for_a_new_initial_one() {
    let before = "initially: [set Old = !(lambda : [Write old])]";
    let after = "
initially: [set New = !(lambda : [Write new])] [set Old = null]
Test: [Different Old New] [Old] [New]";
    assert_eq!(say(&mut carried(before, &[], after).0, "Test"), "Old new");
}
