//! State that backtracking does not undo, which a call that errs, `reset` and `load` must still take back.

use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, ErrorKind, Module};
use step_tests::judge::AnyScript;
use stepgen::Builder;

fn start(builder: Builder) -> Module<AnyScript> {
    Module::from_program(builder.lenient(true).compile().program().expect("a script that compiles").to_program(), 1)
}

fn live(script: &str) -> Module<AnyScript> {
    start(Builder::empty().source("main.step", script))
}

fn run(module: &mut Module<AnyScript>, task: &str) -> Result<String, ErrorKind> {
    module.text(Call::named(task, ())).map_err(|error| error.kind())
}

const LIMITED: &str = "
Tighten: [EnvironmentOption defaultSearchLimit 5]
Boom: [Tighten] [Throw oops]
Down 0: landed
Down ?n: [set ?m = ?n - 1] [Down ?m]
Go: [Down 50]";

#[test]
fn a_limit_that_a_script_sets_is_state() {
    let mut tale = live(LIMITED);
    tale.limits_mut().calls = 1000;
    let before = tale.state().to_save();
    assert_eq!((run(&mut tale, "Boom"), tale.limits().calls), (Err(ErrorKind::Thrown), 1000));
    run(&mut tale, "Tighten").unwrap();
    assert_eq!(run(&mut tale, "Go"), Err(ErrorKind::Limit));
    let after = tale.state().to_save();
    tale.reset();
    assert_eq!(tale.limits().calls, 1000);
    tale.load(&after).unwrap();
    assert_eq!(tale.limits().calls, 5);
    tale.load(&before).unwrap();
    assert_eq!(run(&mut tale, "Go"), Ok("Landed".to_owned()));
}

#[test]
fn a_limit_that_initially_sets_outlasts_a_reset_and_yields_to_the_game() {
    let mut tale = live(&format!("initially: [Tighten]\n{LIMITED}"));
    tale.reset();
    assert_eq!(tale.limits().calls, 5);
    tale.limits_mut().calls = 1000;
    assert_eq!(run(&mut tale, "Go"), Ok("Landed".to_owned()));
}

#[test]
fn no_script_lifts_the_ceiling() {
    let mut tale = live(
        "
Lift: [EnvironmentOption searchLimit 0] [Spin]
Keep: [EnvironmentOption defaultSearchLimit 0]
Refill: [EnvironmentOption searchLimit 100] [Refill]
Spin: [Spin]
Rest: fine",
    );
    tale.limits_mut().call_ceiling = 10_000;
    run(&mut tale, "Keep").unwrap();
    for task in ["Lift", "Refill", "Spin"] {
        assert_eq!(run(&mut tale, task), Err(ErrorKind::Limit), "{task}");
    }
    assert_eq!(run(&mut tale, "Rest"), Ok("Fine".to_owned()));
}

#[test]
fn no_script_lifts_the_limit_of_the_compiler() {
    let script = "initially: [CountAttempts ?] [EnvironmentOption searchLimit 0] [Fail]";
    let compilation = Builder::empty().source("main.step", script).compile();
    assert!(compilation.messages().any(|message| message.is_error() && message.title().contains("limit")));
}

#[test]
fn a_closed_relation_goes_with_the_state_that_it_was_read_from() {
    let mut tale = live(
        "
fluent Above ?a ?b.
Boom: [now [Above hill dale]] [Ask] [Throw oops]
Grow: [now [Above hill dale]] [Ask]
Ask: [FastPartialOrder [Above hill dale]] yes
Ask: no",
    );
    let before = tale.state().to_save();
    assert_eq!(run(&mut tale, "Boom"), Err(ErrorKind::Thrown));
    assert_eq!(run(&mut tale, "Ask").unwrap(), "No");
    tale.reset();
    assert_eq!(run(&mut tale, "Grow").unwrap(), "Yes");
    tale.load(&before).unwrap();
    assert_eq!(run(&mut tale, "Ask").unwrap(), "No");
}

#[test]
fn a_collection_that_initially_made_is_reset() {
    let rules = "new_bag(B) <-- B = hashset(rope)\nput(B, X) <-- adjoin(B, X)\nsize(B, N) <-- N = B.Count";
    let script = "initially: [NewBag ?b] [set Bag = ?b]\nFill: [Put Bag lamp] [Show]\nShow: [Size Bag ?n] ?n";
    let mut tale = start(Builder::empty().source("main.bot", rules).source("main.step", script));
    for _ in 0..2 {
        assert_eq!([run(&mut tale, "Show").unwrap(), run(&mut tale, "Fill").unwrap()], ["1", "2"]);
        tale.reset();
    }
}

#[test]
fn the_arrays_of_a_list_column_survive_a_reset_and_a_save() {
    let mut files = stepgen::MemoryFiles::new();
    files.insert(
        "ai/main.bot",
        "table \"kit\"\nhas(W, X) <-- kit(W, G), X in G\nshare <-- kit(scout, G), assert(kit(cook, G))",
    );
    files.insert("ai/kit.csv", "Who (symbol),Gear (list)\nscout,\"rope, flint\"\nidler,\n");
    let mut tale = start(Builder::new("ai").files(files));
    let owners = |tale: &mut Module<AnyScript>| {
        tale.all::<String, _, _, _>(Call::named("has/2", (step_runtime::Out, "flint"))).unwrap()
    };
    assert_eq!(tale.state().to_save().facts("kit/2").unwrap().len(), 0);
    run(&mut tale, "share/0").unwrap();
    let save = tale.state().to_save();
    tale.reset();
    assert_eq!(owners(&mut tale), ["scout"]);
    tale.load(&save).unwrap();
    assert_eq!(owners(&mut tale), ["scout", "cook"]);
    tale.reset();
    assert_eq!(owners(&mut tale), ["scout"]);
}

#[test]
fn a_limit_from_initially_goes_with_its_script_and_gives_way_to_the_game() {
    let program = |script: &str| Builder::empty().source("main.step", script).compile().program().unwrap().to_program();
    let lifted = "initially: [EnvironmentOption defaultSearchLimit 0]";
    let mut tale = live(lifted);
    tale.replace_program(program("Go.")).unwrap();
    assert_eq!(tale.limits().calls, step_runtime::Limits::default().calls);

    let mut tale = live(lifted);
    tale.limits_mut().calls = 50;
    for script in [lifted, lifted, "Go."] {
        tale.replace_program(program(script)).unwrap();
        assert_eq!(tale.limits().calls, 50);
    }
}
