use step_runtime::internal::Style;

use super::*;
use crate::front::step::ast::{StatementKind, Token};

#[track_caller]
fn file(edition: Edition, text: &str, expected: &[&str]) {
    let (definitions, diagnostics) = parse(edition, text);
    assert_eq!(diagnostics, [""; 0]);
    assert_eq!(definitions, expected);
}

#[track_caller]
fn body(text: &str, expected: &str) {
    let (statements, diagnostics) = parse_line(text);
    assert_eq!((outline::body(&statements).as_str(), diagnostics), (expected, vec![]));
}

#[test]
fn text_is_cut_into_tokens() {
    body(
        "it's 3rd 3-4 a-b 2. 2.50 <= <3 ?1 ^x day😀time",
        r#""it ' s 3 rd 3 -4 a - b 2 . 2.50 <= < 3 ?1 ^x day😀time""#,
    );
    body("<color=#f00>red</color>\u{a0}x # gone", r#""<color=#f00> red </color> x""#);
    body(r#"say "hi" "...x" \[a\] e\.g\."#, r#""say “ hi ” ” . . . x ” [a] e.g.""#);
    body(r#"a | b || |"c" \| #| \ d"#, r#""a | b [forceSpace] | “c” | #| | d|""#);
    body(r"\?x \[ T]", "?x [^T]");
}

#[test]
fn constants_have_their_values() {
    body("[T +5 007 2147483648 -.5 .5 0x1F 0xFFFFFFFF 0b101 0b12]", "[^T 5 7 2147483600.0 -0.5 |.| 5 31 -1 5 |0b12|]");
    body("[T true null empty nan |1| ^G ^g <= ?]", "[^T Bool(true) Null EmptyList nan |1| ^G |^g| ^<= ?]");
    body("[lower] [0 0] [/a!?b] [true] [?f 1]", "[^lower] [^0 0] [^/ a |!| ?b] [Bool(true)] [?f 1]");
}

#[test]
fn compound_terms_nest() {
    body("[T [a (b) | ?t] {k: 1 j: {}} “?x, b” \"\"]", r#"[^T [a [b] | ?t] {k: 1 j: {}} "?x , b" ""]"#);
    body("[T !(lambda ?x: [W ?x])]", "[^T Lambda(?x : [^W ?x])]");
    body(
        "[T @(+) @(/ 8) @(max 6) @(min 1 (* 2 3) [- 4 5])]",
        "[^T 0 Divide(1 8) Identity(6) Min(1 Multiply(2 3) Subtract(4 5))]",
    );
}

#[test]
fn infix_binds_and_folds_to_the_left() {
    body("[set X = 1 + 2 + 3 * 4 // 5 - 6]", "Set(^X Subtract(Add(1 2 Quotient(Multiply(3 4) 5)) 6))");
    body("[now ?x = - round ?a * (1 - (2 - 3))]", "Set(?x Multiply(Negate(Round(?a)) Subtract(1 Subtract(2 3))))");
    body("[set X = (a b)] [set X = (1 + 2)] [set X round]", "Set(^X [a b]) Set(^X Add(1 2)) Set(^X round)");
    body("[inc N] [dec ^N 1 - 2]", "Set(^N Add(^N 1)) Set(^N Subtract(^N Subtract(1 2)))");
}

#[test]
fn statements_and_blocks() {
    body("?x [is] ^G / R/?t+or + 1", r#"?x "[is]" ^G/^R/?t+^or+^1"#);
    body("[cool] [cool 3] [once] [add a L] [removeNext ?x L]", "Cool(1) Cool(3) Once Add(a L) RemoveNext(?x L)");
    body(
        "[now [F a] ?u] [sequence] a [then] [else] [randomly] [end] [end]",
        r#"Now([^F a] ?u) Sequence("a" |  | Randomly())"#,
    );
    body("[case ?x] T : a [or] [> 1] : [else] c [end]", r#"Case(?x [^T]: "a" | [^> 1]:  | else: "c")"#);
}

#[test]
fn styles_record_what_was_typed() {
    let (statements, _) = parse_line("($?n, \"a\"[s] b[firstOf]c[end].");
    let words = statements.iter().flat_map(|statement| match &statement.kind {
        StatementKind::Text(tokens) => &tokens[..],
        _ => &[],
    });
    let styles = words.filter_map(|token| {
        let Token::Word(text, style) = token else { return None };
        let flags = [Style::INSIDE_RUN, Style::TOUCHES_LEFT, Style::TOUCHES_RIGHT, Style::STRAIGHT_QUOTE];
        let letters = flags.into_iter().zip("ILRQ".chars()).filter(|&(flag, _)| style.has(flag));
        Some(format!("{text}{}", letters.map(|(_, letter)| letter).collect::<String>()))
    });
    assert_eq!(styles.collect::<Vec<_>>(), ["(R", "$ILR", ",L", "“IRQ", "aILR", "”ILRQ", "bR", ".L"]);
}

#[test]
fn methods_end_where_their_form_says() {
    file(
        E2026,
        "[2] [main]\nA [x\n\n y]\n z: one [end] B: two\nC:",
        &[r#"[2] [main] A [x y] z: "one""#, r#"B: "two""#, "C."],
    );
    file(E2026, "A: # c\n\n  a\n \n  b # c\n\n[end]\nB:\n c", &[r#"A: "[paragraph] a b [paragraph]""#, r#"B: "c""#]);
    file(
        E2026,
        "[3] A 1. B 2.5. C.\nD. E f. no\nG. H (i\nJ.",
        &["[3] A 1.", "B 2.5.", "C.", r#"D: "E f . no""#, r#"G: "H ( i""#, "J."],
    );
    file(E2026, "initially: [T]\nA \"(a\"b.", &["Initially initially: [^T]", r#"A "( a" b."#]);
    file(E2026, "# nothing\n\n", &[]);
}

#[test]
fn guards_stand_for_their_variables() {
    file(E2026, "A (Number ?a) (> ?b ?a) (-?).", &["A ?a ?b ?_ 1 if [^Number ?a] if [^> ?b ?a] if [^Var ?_ 1]."]);
    file(
        E2026,
        "A [(N ?a) (b ?c)] {k: (+ ?d)} (! ?e).",
        &["A [?a [b ?c]] {k: ?d} ?e if [^Ground ?e] if [^N ?a] if [^NonVar ?d]."],
    );
    file(E2026, "A [N ?a].", &["A [^N ?a]."]);
}

#[test]
fn declarations_only_count_their_parameters() {
    file(E2026, "[main] task A (> ?a ?b) x.\nfluent function F ?x.", &["[main] Task A/2", "Fluent function/2"]);
    file(E2026, "extern text A (Int ?n) ([List Int] ?) ?x 3.", &["extern Text A ^Int:n [^List ^Int]: :x :"]);
    file(
        E2026,
        "extern other A.\nrequire a/b-c.\nfolder_structure P ?a ?b.",
        &["extern other ^A.", "require a/b-c", "folders P"],
    );
}

#[test]
fn edition_2020() {
    file(E2020, "A [N ?a] [N a]:\nB:\n\n", &["A ?a [^N a] if [^N ?a].", "B."]);
    file(E2020, "A:\n 5am\n \t\n 2-3 [T -3]\n\n# c\nB.", &[r#"A: "5am [paragraph] 2 - 3" [^T -3]"#, "B."]);
    file(E2020, "A:\n [firstOf]\nx [end]\n[end]\nB: @(", &[r#"A: FirstOf("x")"#, r#"B: "@ (""#]);
}

#[test]
fn edition_2023() {
    file(E2023, "A | x|: a | |b |?y| !(", &[r#"A | x|: "a |  | b | ?y| ! (""#]);
}

#[test]
fn screenplay_text_draws_no_warning() {
    for text in
        ["A:\nGuard: halt\nThief:\n[end]", "A:\n  dusk\nGuard: halt\n[end]", "A:\nThe end.", "A:\n  Guard: halt"]
    {
        assert_eq!(parse(E2026, text).1, [""; 0], "{text}");
    }
}

#[test]
fn long_flat_things_and_the_deepest_nesting_are_accepted() {
    let long = format!("[T [{}]] [set X = 1{}] {}", "a ".repeat(10_000), " + 1".repeat(1000), "[T] ".repeat(2000));
    assert_eq!(parse_line(&long).0.len(), 2002);
    let deep = format!("A {}{}: {}{}", "[".repeat(64), "]".repeat(64), "[firstOf]".repeat(63), "[end]".repeat(63));
    assert_eq!(parse(E2026, &deep).1, [""; 0]);
}
