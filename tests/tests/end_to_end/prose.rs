//! Edition 2027 prints prose as it was typed, and the older ones warn where they do not.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, Module};
use step_tests::judge::AnyScript;
use stepgen::{Builder, Edition, Lint};

fn start(builder: Builder) -> Module<AnyScript> {
    let compilation = builder.edition(Edition::E2027).compile();
    let errors = || String::from_iter(compilation.messages().filter(|it| it.is_error()).map(|it| it.render(false)));
    Module::from_program(compilation.program().unwrap_or_else(|| panic!("{}", errors())).to_program(), 1)
}

fn script(text: &str) -> Builder {
    Builder::empty().source("main.step", text)
}

fn say(module: &mut Module<AnyScript>, task: &str) -> String {
    module.text(Call::named(task, ())).unwrap()
}

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "the", "a", "I", "Room", "iPhone", "don't", "etc", "Mr", "e", "g", "U", "snake_case", "4", "007", "3.14", "1,000", "0x1F",
    "café", "straße", "niño", "İzmir", "это", "Ёж", "λόγος", "שלום", "مرحبا", "नमस्ते", "สวัสดี", "これは", "猫", "你好", "한국어", "😀", "👩‍🚀",
];

#[rustfmt::skip]
const MARKS: &[&str] = &[
    ".", ".", ",", ",", "...", "…", "!", "?", ":", ";", "'", "’", "\"", "“", "”", "«", "»", "„", "(", ")", "{", "}", "-", "–", "—", "/",
    "#", "|", "@", "&", "*", "_", "~", "`", "+", "=", "<", ">", "<b>", "</b>", "%", "$", "€", "^", "¿", "¡", "。", "、", "「", "」", "！", "،", "।",
];

/// Whether it has none of the forms that mean something: a variable, a comment, a bar string, or a tag that closes nothing.
fn is_plain(line: &str) -> bool {
    let is_letter = |letter: char| letter.is_alphanumeric();
    line.char_indices().all(|(place, mark)| {
        let (before, after) = (&line[..place], &line[place + mark.len_utf8()..]);
        let starts_word =
            after.starts_with(|next: char| !next.is_whitespace() && (!next.is_ascii_punctuation() || next == '_'));
        match mark {
            '?' => before.ends_with(is_letter) || !starts_word,
            '<' => place > 0 || !after.starts_with('/'),
            '^' => !after.starts_with(char::is_uppercase),
            '#' => {
                place > 0
                    && !(before.ends_with(char::is_whitespace) && after.chars().next().is_none_or(char::is_whitespace))
            }
            '|' => before.ends_with(is_letter) || after.starts_with(char::is_whitespace) || !after.contains('|'),
            _ => true,
        }
    })
}

fn line(dice: &mut Pcg64Mcg) -> String {
    let mut line = String::new();
    for place in 0..dice.random_range(1..12) {
        line +=
            if place == 0 { "" } else { *["", "", "", " ", " ", " ", " ", "\u{a0}", "\u{202f}"].choose(dice).unwrap() };
        line += [WORDS, MARKS].choose(dice).unwrap().choose(dice).unwrap();
    }
    line
}

fn without_capitals_and_curls(text: &str) -> String {
    text.replace(['“', '”'], "\"").to_uppercase()
}

#[test]
fn any_line_of_plain_prose_prints_as_typed() {
    let mut dice = Pcg64Mcg::seed_from_u64(2027);
    let lines = Vec::from_iter(std::iter::repeat_with(|| line(&mut dice)).filter(|line| is_plain(line)).take(10_000));
    let methods = String::from_iter(lines.iter().enumerate().map(|(number, line)| format!("Body {number}: {line}\n")));
    let rows = String::from_iter(
        lines.iter().enumerate().map(|(number, line)| format!("{number},\"{}\"\n", line.replace('"', "\"\""))),
    );
    let mut module = start(script(&methods).source("cell.csv", format!("number,[text]\n{rows}")));
    for (number, line) in (0..).zip(&lines) {
        for task in ["Body", "Cell"] {
            let text = module.text(Call::named(task, (number,))).unwrap();
            assert_eq!(without_capitals_and_curls(&text), without_capitals_and_curls(line), "{task}: {line}");
        }
    }
}

/// Bodies of words, calls and gaps, held against the rule itself: between two words there is a space if any gap between
/// them has one, in the innermost body that holds both.
#[test]
fn there_is_a_space_just_where_one_was_typed() {
    let mut dice = Pcg64Mcg::seed_from_u64(7);
    let (mut source, mut texts) = ("Part0: [firstOf] [Fail] never [or] [end]\n".to_owned(), vec![String::new()]);
    for number in 1..1500 {
        let (mut body, mut text, mut is_spaced) = (String::new(), String::new(), false);
        for _ in 0..dice.random_range(1..5) {
            let callee = dice.random_range(0..number);
            let callee = if texts[callee].len() > 40 { 0 } else { callee };
            let (typed, printed) = match dice.random_range(0..8) {
                0 => ("x".to_owned(), "x"),
                1 => ("猫".to_owned(), "猫"),
                2 => ("$".to_owned(), "$"),
                3 => (["[= 1 1]", "[plural]"].choose(&mut dice).unwrap().to_string(), ""),
                4 => ("[Part0]".to_owned(), ""),
                5 => (format!("[randomly] [Part{callee}] [end]"), &*texts[callee]),
                _ => (format!("[Part{callee}]"), &*texts[callee]),
            };
            let gap = if dice.random() { " " } else { "" };
            body += &format!("{gap}{typed}");
            is_spaced |= !gap.is_empty();
            if !printed.is_empty() {
                text += if std::mem::take(&mut is_spaced) && !text.is_empty() { " " } else { "" };
                text += printed;
            }
        }
        source += &format!("Part{number}: {body}\n");
        texts.push(text);
    }
    let mut module = start(script(&source));
    module.formatting_mut().capitalize = false;
    for (number, text) in texts.iter().enumerate() {
        assert_eq!(say(&mut module, &format!("Part{number}")), *text, "{}", source.lines().nth(number).unwrap());
    }
}

#[test]
fn a_game_can_ask_for_the_serial_comma() {
    let mut module = start(script("Go: [WriteList [a b c]]; [WriteList [a b]]"));
    module.formatting_mut().serial_comma = true;
    assert_eq!(say(&mut module, "Go"), "A, b, and c; a and b");
}

#[test]
fn a_cycle_and_a_shuffle_go_on_after_a_load() {
    let source = "Go: [cycle] a [then] b [then] c [end] [shuffle] 1 [or] 2 [or] 3 [or] 4 [end]";
    let (mut played, mut loaded) = (start(script(source)), start(script(&format!("# Edited.\n{source}"))));
    (0..2).for_each(|_| drop(say(&mut played, "Go")));
    let save = serde_json::from_str(&serde_json::to_string(played.state()).unwrap()).unwrap();
    assert!(loaded.load(&save).unwrap().is_empty());
    let [played, loaded] = [played, loaded].map(|mut module| Vec::from_iter((0..9).map(|_| say(&mut module, "Go"))));
    assert_eq!(played, loaded);
    assert!(played[0].starts_with('C'));
}

fn findings(builder: Builder) -> Vec<(Option<Lint>, u32)> {
    let compilation = builder.compile();
    compilation.messages().map(|message| (message.lint(), message.place().unwrap().1)).collect()
}

#[test]
fn older_editions_warn_of_what_they_lose() {
    let source = "#1 is a comment\n[main] Go: C# is\nGo: HP|MP|XP\nGo: fine # comment\nGo: a |bar string|\nGo: #2\n    #3 too\n[end]";
    let lost = |line| (Some(Lint::LostText), line);
    let quiet = |builder: Builder| {
        builder.lint(Lint::UnreachableMethod, stepgen::Level::Allow).lint(Lint::NeverCalled, stepgen::Level::Allow)
    };
    assert_eq!(findings(quiet(script(source))), [lost(2), lost(3), lost(6), lost(7)]);
    let tables = || quiet(Builder::empty()).source("a.csv", "a\nx:y\nNote: hot").source("b.csv", "[text]\nour # one");
    assert_eq!(findings(tables()), [lost(3), lost(2)]);
    assert_eq!(findings(tables().edition(Edition::E2027)), []);
}

#[test]
fn the_checks_know_the_new_forms() {
    let found = |source: &str| {
        Vec::from_iter(findings(script(source).edition(Edition::E2027)).into_iter().filter_map(|it| it.0))
    };
    assert_eq!(found("Mention rope: a rope\n[main] Go: [WriteList [rope tar]]"), [Lint::UnhandledValue]);
    assert_eq!(found("[main] Go: [RandomElement [3 many] ?n] [Counted ?n coin]"), [Lint::WrongKind]);
    assert_eq!(found("Say a: a\n[main] Go: [cycle] [= ?x a] [then] [= ?x b] [end] [Say ?x]"), [Lint::UnhandledValue]);
    assert_eq!(found("[main] Go: [cycle] a [then] b [end] [shuffle] a [or] b [end]"), []);
    assert_eq!(found("[main] Name ?: bo\n[main] Go ?x: ?x/Nmae ?x/day"), [Lint::ForeignSyntax]);
    assert_eq!(found("require pronouns.\n[main] Go: [Subject owl] [Possessive owl] [Themselves owl]"), []);
    assert_eq!(found("require pronouns.\nPronouns bo hee.\n[main] Go: [They bo]"), [Lint::UnhandledValue]);
}

#[test]
fn only_main_and_typed_tasks_get_a_function() {
    let source = "[main] Go: [Inner] [Typed 1]\nInner: x\ntask Typed (Int ?n).\nTyped ?: y";
    let rust = script(source).edition(Edition::E2027).compile().program().unwrap().to_rust();
    assert_eq!(["go", "typed", "inner"].map(|name| rust.contains(&format!("pub fn {name}"))), [true, true, false]);
    assert_eq!(say(&mut start(script(source)), "Inner"), "X");
}
