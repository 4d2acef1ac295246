use super::{quiet, rendered, reports, reports_with, script};
use crate::{Edition, Level, Lint};

const WARNING: &str = "warning[foreign-syntax]";

#[test]
fn each_infix_sign_is_put_first() {
    let signs = [("=", "="), ("==", "="), ("!=", "Different"), ("<>", "Different"), ("/=", "Different")];
    let orders = [("<", "<"), (">", ">"), ("<=", "<="), ("=<", "<="), (">=", ">="), ("≥", ">=")];
    for (sign, task) in signs.into_iter().chain(orders) {
        reports(&format!("Go ?n: ‸[?n {sign} 5]"), &[WARNING, &format!("`[{task} ?n 5]`")]);
    }
}

#[test]
fn infix_is_found_wherever_a_call_can_stand() {
    let bodies = [
        "[firstOf] ‸[Gold > 5] rich [else] poor [end]",
        "[Not ‸[Gold>5]]",
        "[ForEach [And ‸[Gold > 5]] [Write rich]]",
        "[Map !(lambda ?_x : ‸[Gold > 5]) [1]]",
        "[case 1] ‸[Gold > 5] : rich [end]",
    ];
    for body in bodies {
        reports(&format!("initially: [set Gold = 3]\nGo: {body}"), &[WARNING, "`[> Gold 5]`"]);
    }
    reports("initially: [set Gold = 3]\nGo: ‸[Gold = 5]", &["`[= Gold 5]`", "`[set Gold = 5]`"]);
    reports("Go ?n: ‸[?n + 1 > 5]", &[WARNING, "arithmetic first"]);
}

#[test]
fn infix_that_is_already_an_error_is_explained_there() {
    reports("Go ?n: [‸5 < ?n]", &["error[undefined-task]", "`[< 5 ?n]`"]);
    reports("Go ?n: [Not [‸5 < ?n]]", &["error[certain-error]", "`[< 5 ?n]`"]);
    reports("Go ?n: [‸red == ?n]", &["error[undefined-task]", "`[= red ?n]`"]);
    reports("Go: [‸Gold > 5]", &["error[undefined-task]", "`[> Gold 5]`"]);
    reports("Go: [‸?n = 5]", &["error[certain-error]", "`[= ?n 5]`"]);
}

#[test]
fn a_comparison_may_be_an_argument_or_data() {
    quiet("Holds ?test ?n: [?test 1 ?n]\nGo: [Holds > 5]");
    quiet("Holds ?test ?n: [?test 1 ?n]\nTry ?task: [?task > 5]\nGo: [Try Holds]");
    quiet("Try ?task: [?task > 5]\nGo: [Try !(lambda ?test ?n : [Call ?test 1 ?n])]");
    quiet("Rule [?a > ?b]: [> ?a ?b]\nGo ?n: [Rule [?n > 5]] [Write [?n = 1]]");
    quiet("Go ?task: [?task |>| 5] [?task > 1 2]");
}

#[test]
fn commas_draw_one_finding_for_each_tuple() {
    reports("Go ?c: [Member ?c [red‸, green, blue]]", &[WARNING, "comma", "`[red green blue]`"]);
    reports("Swap [?a‸,?b] [?b ?a].", &[WARNING, "`[?a ?b]`"]);
    reports("Go ?task: [set Plan = [?task‸, 1]]", &[WARNING]);
    reports("Bow ? ?.\nGo: [Not [‸Bow kit, bram]]", &["error[argument-count]", "not commas: `[Bow kit bram]`"]);
    reports("fluent Owes ?a ?b.\nGo: [now [‸Owes kit, bram]]", &["error[argument-count]", "`[Owes kit bram]`"]);
}

#[test]
fn commas_may_be_meant() {
    quiet("Say ?.\nGo: [Say \"red, green\"] [Say [well, never did]] [Say [red , green]] [Say [a |,| b]]");
    quiet("Go ?x: [Write [hello, world]] [Throw bad, ?x] [Write ,] [Member ?x [, . !]] red, green");
    quiet("Join ?a ?mark ?b: ?a ?mark ?b\nGo: [Join red, green]");
}

#[test]
fn once_and_cool_belong_in_the_body() {
    let cases = [
        ("[once] Greet ?_who: hi", "`Greet ?_who: [once] ...`"),
        ("[cool 3]\nGreet:\n  hi\n[end]", "`Greet: [cool 3] ...`"),
        ("[once] task Greet.", "`Head: [once] ...`"),
    ];
    for (text, mended) in cases {
        let found = rendered(&script(text).compile());
        assert!(matches!(&found[..], [only] if only.starts_with("error") && only.contains(mended)), "{found:?}");
    }
}

#[test]
fn a_wrapped_body_draws_one_finding() {
    let warnings = [
        "Go: Well met, my\n  ‸old friend.",
        "Go: Well met, my\n‸old friend.",
        "Go ?who: Well met, ?who,\n  ‸and you, ?whom. How goes it?",
        "Go: Well met.\n  ‸How goes the day.",
        "Go: Well met, my\n  ‸old and\n  trusted friend.",
        "Go: Well met, my # greeting\n  ‸old friend.",
    ];
    for marked in warnings {
        let marked = format!("[main] {marked}\n[main] Stop: Farewell.");
        reports_with(&marked, &[WARNING, "join the lines"], |builder| builder.lint(Lint::NeverCalled, Level::Warn));
    }
    reports("Go: Well met, my\n  ‸old friend\nStop: Farewell.\nAll: [Stop]", &["`Go: Well met, my old friend`"]);
    reports("Go: Well met, my\n  ‸friend Bram.", &["error[unset-global]", "join the lines"]);

    let errors = ["  old friend", "  [Stop] now\nStop: Farewell.", "[Stop]\nStop: Farewell.", "  \"friend\"."];
    for rest in errors {
        let found = rendered(&script(&format!("Go: Well met\n{rest}")).lenient(true).compile());
        let is_right =
            |only: &str| only.starts_with("error: this line seems to continue") && only.contains("a.step:2:");
        assert!(matches!(&found[..], [only] if is_right(only)), "{}", found.join("\n"));
    }
}

#[test]
fn a_definition_may_follow_a_one_line_body() {
    quiet("Go: [Pet ?x] ?x\n  Pet otter.\n  [randomly]\n  Stop: halt\n  Likes a b.");
    quiet("Go: [hello] [bye]\nhello.\nbye: farewell\ngreet: hi\nfluent Open.\ninitially: [set N = 1]");
    quiet("Go: hi\n\nlater.\nStop:\n  halt\n[end]\nsooner.\nPet otter.\n  spare.");
    quiet("Go: hi # allow(foreign-syntax)\nlater.");
    assert!(rendered(&script("Go: hi\n...").compile())[0].contains("expected the name of a task"));
    reports_with("Go: hi\n  ‸there.", &[WARNING], |builder| builder.edition(Edition::E2020));
}
