//! Work that must grow no faster than its size, give or take a logarithm.
//!
//! Nothing here is timed. Each script runs under a limit that it would pass many times over if its work were quadratic.

use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, Global, Module, Value};
use step_tests::quiet::without_warnings;
use stepgen::Builder;
use stepgen::live::Dynamic;

const SIZE: usize = 20_000;
const CALLS_FOR_EACH: u64 = 30;

const HELPERS: &str = "
predicate Count ?from ?to ?i.
Count ?i ?to ?i: [< ?i ?to]
Count ?from ?to ?i: [< ?from ?to] [Next ?from ?next] [Count ?next ?to ?i]
Next ?i ?j: [set ?j = ?i + 1]
Each 0 ?.
Each ?n ?task: [set ?i = ?n - 1] [Once [?task ?i]] [Each ?i ?task]
";

/// What `[Work SIZE]` prints.
fn work(script: &str) -> String {
    work_in(module(script))
}

fn module(script: &str) -> Module<Dynamic> {
    let builder = Builder::empty().source("main.step", format!("{HELPERS}{script}"));
    let compilation = without_warnings(builder).compile();
    let messages: Vec<_> = compilation.messages().map(|message| message.title().to_owned()).collect();
    let program = compilation.program().unwrap_or_else(|| panic!("{messages:?}")).to_program();
    Module::from_program(program, 1)
}

fn work_in(mut module: Module<Dynamic>) -> String {
    module.limits_mut().calls = CALLS_FOR_EACH * SIZE as u64;
    module.text(Call::<_, _>::named("Work", (SIZE as i32,))).expect("no limit is reached")
}

fn rows(row: impl Fn(usize) -> String) -> String {
    (0..SIZE).map(|number| row(number) + "\n").collect()
}

#[test]
fn a_tuple_grows_by_cons() {
    let script = "
Grow 0 ?all ?all.
Grow ?n ?some ?all: [Cons ?n ?some ?more] [Grow @(- ?n 1) ?more ?all]
Work ?n: [Grow ?n [] ?all] [Length ?all ?length] ?length";
    assert_eq!(work(script), "20000");
}

#[test]
fn a_fluent_is_emptied_at_random() {
    let script = "
fluent Crate ?owner ?number.
initially: [set Total = 0]
Stow ?i: [now [Crate ship ?i]]
Unload ?: [Crate ship ?i] [now [Not [Crate ship ?i]]] [inc Total ?i]
Work ?n: [Each ?n Stow] [Each ?n Unload] [NotAny [Crate ? ?]] ^Total";
    assert_eq!(work(script), "199990000");
}

#[test]
fn a_loop_runs_over_a_deep_generator() {
    let script = "
initially: [set Total = 0]
Tally ?i: [inc Total ?i]
Work ?n: [ForEach [Count 0 ?n ?i] [Tally ?i]] ^Total";
    assert_eq!(work(script), "199990000");
}

#[test]
fn the_best_is_found_among_rising_scores() {
    assert_eq!(work("Work ?n: [Maximal ?i [Count 0 ?n ?i]] ?i"), "19999");
}

#[test]
fn a_key_has_many_children() {
    let script = "
Visit ?i: [ElStore [/ towns / ?i]]
Check ?i: [/ towns / ?i]
Forget ?i: [ElDelete [/ towns / ?i]]
Work ?n: [Each ?n Visit] [Each ?n Check] [Each @(- ?n 1) Forget] [/ towns / ?last] ?last";
    assert_eq!(work(script), "19999");
}

#[test]
fn a_table_is_looked_up_by_a_tuple() {
    let table = rows(|number| format!("Depth [{} {}] {number}.", number % 50, number / 50));
    let script = "
initially: [set Total = 0]
Sound ?i: [set ?x = ?i % 50] [set ?y = ?i // 50] [Depth [?x ?y] ?depth] [inc Total ?depth]
Work ?n: [Each ?n Sound] ^Total";
    assert_eq!(work(&format!("predicate Depth ?place ?fathoms.\n{table}{script}")), "199990000");
}

#[test]
fn a_weighted_table_gives_every_row_once() {
    let table = rows(|number| format!("[{}] Lot {number}.", number % 4));
    let script = "Work ?: [Sum ?i [Lot ?i] ?total] ?total";
    assert_eq!(work(&format!("[randomly] predicate Lot ?number.\n{table}{script}")), "199990000");
}

#[test]
fn one_row_is_drawn_from_a_large_table() {
    let table = rows(|number| format!("Lot {number}."));
    let script = "
Draw ?: [Lot ?i] [> ?i 100]
Work ?n: [Each ?n Draw] drawn";
    assert_eq!(work(&format!("[randomly] predicate Lot ?number.\n{table}{script}")), "Drawn");
}

#[test]
fn a_long_history_is_asked_about() {
    let script = "
[predicate] Told ?.
Tell ?i: [UniqueCall [Told ?i]] [PreviousCall [Told ?i]] [Not [UniqueCall [Told ?i]]]
Work ?n: [Each ?n Tell] told";
    assert_eq!(work(script), "Told");
}

#[test]
fn long_tuples_that_differ_at_their_ends_are_told_apart() {
    let script =
        "Work ?n: [FindUnique [a b c d e f g h i j k l [m [n ?i]]] [Count 0 ?n ?i] ?all] [Length ?all ?count] ?count";
    assert_eq!(work(script), "20000");
}

#[test]
fn a_set_and_a_dictionary_are_looked_up() {
    let entries: String = (0..100).map(|number| format!("key{number} {number} ")).collect();
    let script = format!(
        "
initially: [set Met = empty]
Meet ?i: [add [guest ?i] Met] [add [guest ?i] Met]
Recall ?i: [Member [guest ?i] Met]
Work ?n: [Each ?n Meet] [Each ?n Recall] [Length Met ?count] [Hashtable {entries} ?table] [?table key99 ?last] ?count ?last"
    );
    let mut module = module(&script);
    module.set(Global::named("Met"), Value::Set(Vec::new())).expect("a global");
    assert_eq!(work_in(module), "20000 99");
}

#[test]
fn the_history_has_an_unbound_call_and_many_equal_ones() {
    let script = "
[predicate] Told ? ?.
Tell ?i: [Told news ?i] [Told old old] [PreviousCall [Told news ?i]] [PreviousCall [Told old old]]
Work ?n: [Told rumour ?] [Each ?n Tell] [FindAll x [PreviousCall [Told old old]] ?all] [Length ?all ?count] ?count";
    assert_eq!(work(script), "20000");
}

#[test]
fn the_history_may_hold_a_value_that_contains_itself() {
    let script = "
[predicate] Told ?.
Tell ?i: [Told ?i] [PreviousCall [Told ?i]]
Work ?n: [= ?loop [again ?loop]] [Told ?loop] [Each ?n Tell] told";
    assert_eq!(work(script), "Told");
}

#[test]
fn a_random_table_is_drawn_from_by_two_columns() {
    let table = rows(|number| format!("Line mood{} pace{} {number}.", number % 2, number % 3));
    let script = "
Speak ?: [Line mood1 pace2 ?i] [set ?rest = ?i % 6] [ExactlyOnce [= ?rest 5]]
Work ?n: [Each ?n Speak] spoken";
    assert_eq!(work(&format!("[randomly] predicate Line ?mood ?pace ?number.\n{table}{script}")), "Spoken");
}

#[test]
fn a_long_tuple_gives_each_element_once_at_random() {
    let script = "Work ?n: [FindAll ?i [Count 0 ?n ?i] ?all] [Sum ?drawn [RandomElement ?all ?drawn] ?total] ?total";
    assert_eq!(work(script), "199990000");
}

#[test]
fn structures_are_told_apart_by_their_tuples() {
    let script = "Work ?n: [FindUnique {at: [?i 0]} [Count 0 ?n ?i] ?all] [Length ?all ?count] ?count";
    assert_eq!(work(script), "20000");
}

#[test]
fn nested_calls_discard_their_changes() {
    let script = "
fluent Lit ?lamp.
initially: [set Depth = 0]
Imagine 0.
Imagine ?n: [inc Depth] [now [Lit porch] [Not [Lit porch]] [Lit ?n]] [CallDiscardingStateChanges [Imagine @(- ?n 1)]]
Work ?: [Imagine 60] [Lit ?only] [Not [Lit porch]] [Not [Lit 59]] ^Depth ?only";
    assert_eq!(work(script), "1 60");
}

#[test]
fn a_large_dictionary_holds_each_value_once() {
    let script = "
Nest 0 core.
Nest ?n ?outer: [Nest @(- ?n 1) ?inner] [Hashtable a ?inner b 2 c 3 d 4 e 5 f 6 g 7 h 8 i {x: 1} ?outer]
Work ?: [Nest 40 ?nest] [CopyTerm ?nest ?copy] [?copy i {y: 2}] [?copy ?key ?value] [= ?key i] [Write ?value]";
    assert_eq!(work(script), "{ x:1 y:2 }");
}
