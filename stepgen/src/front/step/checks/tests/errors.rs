//! Code that is sure to raise an error.

use step_runtime::internal::ModuleInternals;
use step_runtime::{ErrorKind, Hosted, Module};

use super::*;

struct AnyScript;

impl Hosted<()> for AnyScript {}

const TASKS: &str = "[predicate] P 1.\nN a.\ntask Nothing.\nfluent F ?x.\n";

#[test]
fn each_foresees_the_error_that_running_it_raises() {
    for (body, words) in [
        ("[> 1 ‸many]", "`>` needs a number, but `many` is a string"),
        ("[< ‸?n 3]", "`?n` has no value yet, and `<` needs a number"),
        ("[set ?_n = 1 + ‸\"two\"]", "arithmetic needs a number"),
        ("[Write @(* 2 ‸P)]", "`P` is a task"),
        ("[set ?_n = ‸?m + 1]", "`?m` has no value yet"),
        ("[ForEach [P ?x] [Write @(+ ‸?x 1)]]", "before the call around it starts"),
        ("[set ?_n = (1 + 2) / ‸0]", "divides by zero"),
        ("[set ?_n = 7 % ‸0]", "divides by zero"),
        ("[Length ‸3 ?]", "needs a tuple or list"),
        ("[Nth [a] ‸1.5 ?]", "needs a whole number"),
        ("[Upcased ‸\"hi\" ?]", "needs a string"),
        ("[Parse [P 1] ‸word]", "needs quoted text"),
        ("[RandomElement ‸?all ?]", "has no value yet"),
        ("[Maximal ‸3 [P 1]]", "needs a variable with no value"),
        ("[Map ‸[P] [1]]", "needs a task"),
        ("[Call ‸P 1]", "put it in brackets: `[P]`"),
        ("[ForEach [P ?] ‸hello]", "running text cannot stand here"),
        ("[Once ‸[]]", "a call in brackets is needed"),
        ("[Once ‸?goal]", "a call is needed here"),
        ("[‸?task 1]", "a task is needed here"),
        ("[set Best = 0] [ForEach [P ?x] [‸set Best = ?x]]", "`set` is not a task"),
        ("[Not [‸p 1]]", "did you mean `P`?"),
        ("[Not [P ‸?]]", "`NotAny` allows"),
        ("[P ?thing] [Not [P ?thing] [P [‸?thnig]]]", "did you mean `?thing`?"),
        ("[set G = [a ‸?x]]", "`set` needs one"),
        ("[now [F ‸?x]]", "`now` needs one"),
        ("[now [‸Write a]]", "because it is built in"),
        ("[now ‸F]", "put it in brackets"),
        ("[set L = []] [add a ‸L]", "`[set L = empty]`"),
        ("[N ‸b]", "no method of `N` matches `b`"),
        ("‸[Nothing]", "has no methods"),
    ] {
        reports(&format!("{TASKS}Go: {body}"), &["error[certain-error]", words]);

        let strict = script(TASKS).call(body.replace('‸', ""));
        let foreseen: ErrorKind = strict.compile().program().unwrap().calls()[0].as_ref().unwrap_err().kind;
        let compilation = strict.lenient(true).compile();
        let checked = compilation.program().unwrap();
        let call = step_runtime::Call::named(checked.calls()[0].as_ref().unwrap(), ());
        let raised = Module::<AnyScript>::from_program(checked.to_program(), 1).text(call).unwrap_err();
        assert_eq!(raised.kind(), foreseen, "{body}");
    }
}

#[test]
fn a_statement_used_as_a_goal_draws_one_error() {
    reports("Go: [Once [‸set Best = ?x]] ^Best ?x", &["move `[set ...]` into a task of its own"]);
}

#[test]
fn what_may_go_right_is_quiet() {
    for text in [
        "Go ?n: [> ?n 1.5] [set ?m = ?n / 0] [set ?k = 1.0 / 0] [set ?j = 3 / 2 / 0] ?m ?k ?j",
        "Go: [ForEach [P ?x] [Not [P ?x]] [> ?x 0]] [NotAny [P ?]]",
        "Go: [firstOf] [P ?x] [else] [end] [Not [P ?x]]",
        "Go ?n @(+ ?n 1): [Length \"a b\" ?] [Length empty ?] [Member ? word] [Nth [a] ?i a] ?i",
        "Go: [= ?test !(lambda ?x : [Not [P ?x]] [> ?x ?later])] [P ?later] [?test 1]",
        "Go: [AccumulateOutput [Member ?goal [[P 1]]] ?goal] [And [= ?task P] [?task 1]]",
        "Go: [Not [= {k: ?} {k: 1}]] [Once [P | [1]]]",
        "Go: [set L = []] [set L = empty] [add a L] [removeNext ?x L] ?x",
        "Go: [set Length = Different] [Length 3 4]",
    ] {
        quiet(&format!("{TASKS}{text}"));
    }
}

#[test]
fn constants_must_fit_declared_types() {
    const PAY: &str = "\ntask Pay (Int ?coins).\nPay ?.";
    reports(
        &format!("Go: [Pay ‸\"ten\"]{PAY}"),
        &["`Pay` takes `Int` here, but `\"ten\"` is quoted text", "declared here"],
    );
    reports(&format!("Go: [Call [Pay] ‸2.5]{PAY}"), &["a decimal number"]);
    reports("predicate Pay (Int ?coins).\nPay ‸ten.", &["`ten` is a string"]);
    reports("fluent Owes (Int ?coins).\nGo: [now [Owes ‸ten]]", &["`ten` is a string"]);
    reports("extern effect Ring ([List Int] ?bells).\nGo: [Ring [1 ‸two]]", &["`[List Int]`"]);
    reports("extern effect Move ([Tuple Int Int] ?to).\nGo: [Move ‸[1]]", &["one element for each type"]);
    reports("extern type Id.\nextern effect Kill (Id ?who).\nGo: [Kill ‸7]", &["only the game can make"]);
    reports("extern predicate Near (String ?who).\nGo: [Near ‸?]", &["the game's `Near` needs one"]);
    reports("extern predicate Near ?who.\nGo: [now [‸Near a]]", &["the game supplies it"]);
    quiet(
        "extern function Ask (Float ?a) (String ?b) ([Option Int] ?c) ([List String] ?d) (Int ?out).\n\
         Go: [Ask 1 \"two words\" null \"a b\" ?] [Ask 1.5 b @(+ 1 2) empty ?]",
    );
}

#[test]
fn without_the_game_anything_may_stand_for_one_of_its_types() {
    const BOATS: &str = "extern type Boat.\nextern relation Afloat (Boat ?boat).\ntask Hail (Boat ?boat).\nHail ?.\n";
    quiet_with(script(&format!("{BOATS}Afloat skiff.\nGo: [Hail skiff]")).stand_ins(true));
    assert!(script(BOATS).call("[Hail skiff]").compile().program().unwrap().calls()[0].is_ok());
}
