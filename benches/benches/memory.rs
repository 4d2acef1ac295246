//! Shows that memory holds steady over ten million calls, and that a call's time does not grow with the state or with
//! a table that it does not scan. It prints Markdown tables.
//!
//! The argument `steady` or `scale` runs one half alone.

use std::fmt::Write;
use std::hint::black_box;

use step_benches::timing::microseconds;
use step_benches::{crowd, generated, upkeep};
use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, Hosted, Module};
use stepgen::Builder;

const MILLION: u32 = 1_000_000;
const SIZES: [i32; 2] = [1_000, 200_000];
/// Calls go round this many entries at either size, so that the processor's caches favour neither.
const ENTRIES_TOUCHED: i32 = 500;
/// Above noise, and far below the 200 times that a scan would cost.
const MOST_SLOWDOWN: f64 = 2.0;

fn steady() {
    let (mut module, mut name, mut text) = (upkeep::Module::with_seed(1), String::new(), String::new());
    let (mut held, mut warm) = (0, None);
    println!("| Calls | Allocations in the last million | Bytes held |\n|---|---|---|");
    for millions in 0..10 {
        let counts = allocation_counter::measure(|| {
            for visitor in millions * MILLION..(millions + 1) * MILLION {
                name.clear();
                text.clear();
                let _ = write!(name, "visitor{visitor:08}");
                module.text_into(upkeep::turn(&name), &mut text).expect("a turn");
            }
        });
        held += counts.bytes_current;
        println!("| {} million | {} | {held} |", millions + 1, counts.count_total);
        // A buffer may yet double for a rare long turn. A leak of one byte a call would far outgrow that.
        assert!(held <= 2 * *warm.get_or_insert(held), "memory is growing");
    }
    println!();
}

/// Microseconds per call, which is given the number of an entry below `size`.
fn time(size: i32, mut call: impl FnMut(i32, &mut String) -> Result<(), step_runtime::Error>) -> f64 {
    let (mut turn, mut text) = (0, String::new());
    // The first call builds indexes, and would pass for a whole batch.
    call(0, &mut text).expect("the call succeeds");
    microseconds(|| {
        turn = (turn + 1) % ENTRIES_TOUCHED;
        text.clear();
        call(turn * (size / ENTRIES_TOUCHED), &mut text).expect("the call succeeds");
        black_box(&text);
    })
}

fn state_times(size: i32) -> Vec<(&'static str, f64)> {
    let mut town = crowd::Module::with_seed(1);
    town.text(crowd::settle(size)).expect("room for everyone");
    vec![
        ("Print, touching no state", time(size, |_, text| town.text_into(crowd::idle(), text))),
        ("Look up a fluent by each argument", time(size, |who, text| town.text_into(crowd::look_up(who), text))),
        ("Update a fluent and a global", time(size, |who, text| town.text_into(crowd::update(who), text))),
        ("Update a fluent and backtrack", time(size, |who, text| town.text_into(crowd::regret(who), text))),
        ("Remove from a list and add to it", time(size, |_, text| town.text_into(crowd::rotate(), text))),
    ]
}

struct Census;

impl Hosted<()> for Census {}

/// On the evaluator, which shares its tables and indexes with compiled code, and spares every build the big one.
fn table_time(size: i32) -> (&'static str, f64) {
    let script = "predicate Citizen ?name ?town ?mentor.\n[main]\nHome ?who: [Citizen ?who ?town ?] ?town";
    let table = generated::census_table(size as usize);
    let compilation = Builder::empty().source("main.step", script).source("Citizen.csv", table).compile();
    let mut census = Module::<Census>::from_program(compilation.program().expect("a census").to_program(), 1);
    let names: Vec<String> = (0..size).map(|who| format!("person{who}")).collect();
    let time = time(size, |who, text| census.text_into(Call::named("Home", (&names[who as usize],)), text));
    ("Look up a row of a table, live", time)
}

fn scale() {
    let [small, large] = SIZES.map(|size| [state_times(size), vec![table_time(size)]].concat());
    println!("| Call | {} entries, µs | {} entries, µs | Ratio | Target |\n|---|---|---|---|---|", SIZES[0], SIZES[1]);
    for ((call, small), (_, large)) in small.into_iter().zip(large) {
        let verdict = if large / small <= MOST_SLOWDOWN { "met" } else { "missed" };
        println!("| {call} | {small:.3} | {large:.3} | {:.2} | {MOST_SLOWDOWN}, {verdict} |", large / small);
    }
}

fn main() {
    let names: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let halves: [(&str, fn()); 2] = [("steady", steady), ("scale", scale)];
    assert!(names.iter().all(|name| halves.iter().any(|half| half.0 == name)), "choose `steady` or `scale`");
    for (name, run) in halves {
        if names.is_empty() || names.iter().any(|chosen| chosen == name) {
            run();
        }
    }
}
