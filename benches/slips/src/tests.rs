use rand::SeedableRng;
use rand_pcg::Pcg32;

use crate::mutators::{Kind, possible_slips};
use crate::play::{Outcome, Player, unbound_variable};
use crate::program::Program;
use crate::standard::standard_programs;
use crate::trial::{Settings, try_slips};

const SETTINGS: Settings = Settings { seed: 1, slips: 100, runs: 20, limit: 10_000_000 };

fn program(files: &[(&str, &str)]) -> Program {
    let path = std::env::temp_dir().join("only-in-memory");
    let texts = files.iter().map(|&(name, text)| (path.join(name), text.to_owned())).collect();
    Program { path, texts, ..Program::default() }
}

/// What each slip of a kind takes out, and what it puts in.
fn changes(kind: Kind, files: &[(&str, &str)]) -> Vec<(String, String)> {
    let slips = possible_slips(&program(files), &mut Pcg32::seed_from_u64(1));
    slips.into_iter().filter(|slip| slip.kind == kind).map(|slip| (slip.old, slip.new)).collect()
}

fn taken_out(kind: Kind, files: &[(&str, &str)]) -> Vec<String> {
    changes(kind, files).into_iter().map(|(old, _)| old).collect()
}

#[test]
fn variables_and_symbols_are_misspelt_and_prose_is_not() {
    let files = [("a.step", "Go ?who: dear ?who [set Mood = calm] [Pet otter]"), ("pet.csv", "name\nnewt\n")];
    assert_eq!(taken_out(Kind::MisspeltVariable, &files), ["who", "who"]);
    assert_eq!(taken_out(Kind::MisspeltSymbol, &files), ["calm", "otter", "newt"]);
    for (old, new) in changes(Kind::MisspeltSymbol, &files) {
        assert!(old != new && old[..1] == new[..1] && old.len().abs_diff(new.len()) <= 1, "{old} {new}");
    }
}

#[test]
fn whole_arguments_of_calls_are_swapped() {
    let put_in = |file| changes(Kind::SwappedArguments, &[file]).into_iter().map(|(_, new)| new).collect::<Vec<_>>();
    let step = ("a.step", "Say a b c.\nGo: [Say |x ] y| [1 [2]] \"so long\"] [= a a]");
    assert_eq!(put_in(step), ["[1 [2]] |x ] y|", "\"so long\" [1 [2]]"]);
    assert_eq!(put_in(("a.bot", "p(1, 2)\nq(X) <-- p(X + 1, (2))")), ["(2), X + 1"]);
}

#[test]
fn whole_methods_clauses_and_rows_are_deleted() {
    let step = "[randomly]\n[2] A: x\nA:\n  y\n\n  z\n[end]\ninitially: [set N = 1]\n[main]\nB: [A]\nC a. C b.";
    let methods = ["[2] A: x", "A:\n  y\n\n  z\n[end]", "[main]\nB: [A]", "C a. ", "C b."];
    assert_eq!(taken_out(Kind::Deletion, &[("a.step", step)]), methods);
    assert_eq!(
        taken_out(Kind::Deletion, &[("a.bot", "p(1)\nq(X) <--\n  p(X)\n// end\n")]),
        ["p(1)", "q(X) <--\n  p(X)"]
    );
    let table = ("pet.csv", "name,@Sound\r\nnewt,hiss\r\nowl,hoot\r\n");
    assert_eq!(taken_out(Kind::Deletion, &[table]), ["newt,hiss", "owl,hoot"]);
}

#[test]
fn each_way_of_letting_a_task_fail_is_forgotten() {
    let step =
        "# [predicate]\n[predicate] A.\n[fallible] B.\npredicate C ?x.\n[randomly] predicate D.\nextern predicate E.";
    let expected = [("[predicate]", ""), ("[fallible]", ""), ("predicate C ?x.", ""), ("predicate", "task")];
    let expected = expected.map(|(old, new)| (old.to_owned(), new.to_owned()));
    assert_eq!(changes(Kind::ForgottenPredicate, &[("a.step", step)]), expected);
}

#[test]
fn only_slips_that_go_wrong_are_kept_and_a_seed_repeats_them() {
    let program = program(&[("a.step", "[main] Go: [Call [Cry otter]] [Write calm]\nCry otter: eek\nCry newt: hiss")]);
    let symbols = || {
        let verdicts = try_slips(&program, SETTINGS).unwrap().verdicts.into_iter();
        let symbols = verdicts.filter(|verdict| verdict.slip.kind == Kind::MisspeltSymbol);
        symbols.map(|verdict| (verdict.slip.line, verdict.slip.new, verdict.finding.is_some())).collect::<Vec<_>>()
    };
    let kept = symbols();
    assert!(matches!(kept[..], [(1, _, true), (2, _, true)]), "{kept:?}");
    assert_eq!(kept, symbols());
}

#[test]
fn an_unbound_variable_is_told_from_a_question() {
    let player = Player::build(&program(&[("a.step", "[main] Go: Who? ?foe")]), SETTINGS.limit).unwrap();
    assert!(matches!(player.play(0).next(), Some(Outcome::Fault(fault)) if fault.contains("`?foe`")));
    assert_eq!(unbound_variable("Who? 3 of us?No."), None);
}

#[test]
fn the_standard_programs_play_without_a_fault() {
    for program in standard_programs() {
        let player = Player::build(&program, SETTINGS.limit).unwrap_or_else(|error| panic!("{error}"));
        let faults: Vec<_> = player.play(0).filter(|outcome| matches!(outcome, Outcome::Fault(_))).collect();
        assert_eq!(faults, [], "{}", program.name);
    }
}
