//! Times each program beside its peers in one run, checks every result, and prints the ratios as a Markdown table.
//!
//! Arguments name the programs to run; the default is all of them. `--alone` leaves out the peers.

use std::hint::black_box;
use std::path::Path;

use step_benches::prolog::Prolog;
use step_benches::timing::microseconds;
use step_benches::{generated, plain};
use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, Hosted, Module, Notice};
use stepgen::Builder;
use tracery_rand::SeedableRng;

const SEED: u64 = 1;

/// What a benchmark's text ends with, what its twin's result starts with, and how many times the faster Prolog it aims for.
const SEARCHES: [(&str, &str, &str, f64); 5] = [
    ("queens", "92", "92", 6.0),
    ("zebra", "Japanese", "japanese", 3.0),
    ("nrev", "30", "30", 5.0),
    ("planner", "The round costs 34.", "34-", 15.0),
    ("census", "40", "40", 8.0),
];

/// What each BotL benchmark writes.
const QUERIES: [(&str, &str); 3] = [("botl_queens", "34168"), ("botl_join", "202632"), ("botl_utility", "970700553")];

/// What the first call from a fresh state says or writes, and the microseconds that such a call takes.
fn measure<S: Hosted<()>>(mut module: Module<S>, call: &Call<S, ()>) -> (String, f64)
where
    Call<S, ()>: Clone,
{
    let (sender, written) = std::sync::mpsc::channel();
    module.on_notice(move |notice| {
        if let Notice::Output(text) = notice {
            let _ = sender.send(text.to_owned());
        }
    });
    let (mut first, mut buffer) = (module.text(call.clone()).expect("the benchmark succeeds"), String::new());
    first.extend(written.try_iter());
    module.on_notice(|_| {});
    let time = microseconds(|| {
        buffer.clear();
        module.reset();
        module.text_into(call.clone(), &mut buffer).expect("the benchmark succeeds");
        black_box(&buffer);
    });
    (first, time)
}

fn compiled(name: &str) -> (String, f64) {
    macro_rules! choose {
        ($($program:ident)*) => {
            match name {
                $(stringify!($program) => measure(step_benches::$program::Module::with_seed(SEED), &step_benches::$program::bench()),)*
                _ => panic!("there is no benchmark {name}"),
            }
        };
    }
    choose!(grammar scene queens zebra nrev planner census botl_queens botl_join botl_utility)
}

#[derive(Clone)]
struct Live;

impl Hosted<()> for Live {}

fn evaluated(name: &str) -> (String, f64) {
    let builder = Builder::new(Path::new("programs").join(name));
    let builder = if name == "census" {
        builder.source("Citizen.csv", generated::census_table(generated::CENSUS_ROWS))
    } else {
        builder
    };
    let program = builder.compile().program().expect("the benchmark compiles").to_program();
    measure(Module::<Live>::from_program(program, SEED), &Call::named("Bench", ()))
}

fn row(name: &str, ours: f64, peer: &str, theirs: Option<f64>, target: Option<f64>) {
    let Some(theirs) = theirs else { return println!("| {name} | {ours:.2} | {peer} | skipped: not installed | | |") };
    let verdict =
        target.map(|target| format!("{target:.2}, {}", if theirs / ours >= target { "met" } else { "missed" }));
    println!("| {name} | {ours:.2} | {peer} | {theirs:.2} | {:.2} | {} |", theirs / ours, verdict.unwrap_or_default());
}

fn plain_time(wanted: &str, mut write: impl FnMut(&mut String)) -> f64 {
    let mut buffer = String::new();
    write(&mut buffer);
    assert_eq!(buffer, wanted, "the twin's text differs");
    microseconds(|| {
        buffer.clear();
        write(&mut buffer);
        black_box(&buffer);
    })
}

fn grammar() {
    let (text, ours) = compiled("grammar");
    let mut twin = plain::grammar::Grammar::new(SEED);
    row("grammar", ours, "plain Rust", Some(plain_time(&text, |out| twin.bench(out))), Some(1.0 / 1.5));
    let mut grammar = tracery::Grammar::from_json(include_str!("../programs/grammar/twin.json")).expect("a grammar");
    let (mut random, origin) = (tracery_rand::rngs::SmallRng::seed_from_u64(SEED), "origin".to_owned());
    // `execute` skips the copy of the grammar that `flatten` makes.
    let mut expand = || grammar.execute(&origin, &mut random).expect("an expansion");
    assert_eq!(expand().matches('.').count(), 5, "tracery's text has five sentences");
    row("grammar", ours, "tracery", Some(microseconds(|| drop(black_box(expand())))), Some(20.0));
}

fn scene() {
    let ((text, ours), cast) = (compiled("scene"), plain::scene::Cast::default());
    assert!(text.ends_with("A glass breaks."), "{text}");
    row("scene", ours, "plain Rust", Some(plain_time(&text, |out| cast.bench(out))), Some(0.25));
}

fn twin_time(name: &str, prolog: Prolog, wanted: &str) -> Option<f64> {
    let twin = std::fs::read_to_string(Path::new("programs").join(name).join("twin.pl")).expect("a twin");
    let (result, time) = prolog.measure(&twin, Path::new(env!("OUT_DIR")))?;
    assert!(result.starts_with(wanted), "{prolog:?} gave {result}");
    Some(time)
}

fn query(name: &str, wanted: &str) {
    let (written, ours) = compiled(name);
    assert_eq!(written.trim_end(), wanted);
    row(name, ours, "SWI-Prolog", twin_time(name, Prolog::Swi, wanted), Some(5.0));
}

fn search(name: &str, ending: &str, twin_result: &str, target: f64) {
    let ((text, ours), (live_text, live)) = (compiled(name), evaluated(name));
    assert!(text.ends_with(ending) && live_text == text, "{text} and {live_text}");
    let time = |prolog| twin_time(name, prolog, twin_result);
    let swi = time(Prolog::Swi);
    row(name, ours, "SWI-Prolog", swi, Some(target));
    // GNU Prolog indexes only the first argument, so it is no peer at look-ups.
    if name != "census" {
        row(name, ours, "GNU Prolog", time(Prolog::Gnu), Some(target));
    }
    row(&format!("{name}, live"), live, "SWI-Prolog", swi, Some(1.0 / 3.0));
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let names: Vec<&str> = arguments.iter().map(String::as_str).filter(|argument| !argument.starts_with('-')).collect();
    let all =
        ["grammar", "scene"].into_iter().chain(SEARCHES.map(|search| search.0)).chain(QUERIES.map(|query| query.0));
    let chosen = all.filter(|name| names.is_empty() || names.contains(name));
    if arguments.iter().any(|argument| argument == "--alone") {
        return chosen.for_each(|name| println!("{name}: {:.3} µs", compiled(name).1));
    }
    println!(
        "| Program | stepgen, µs | Peer | Peer, µs | Times the peer's speed | Target |\n|---|---|---|---|---|---|"
    );
    for name in chosen {
        match SEARCHES.into_iter().find(|search| search.0 == name) {
            Some((name, ending, twin_result, target)) => search(name, ending, twin_result, target),
            None if name == "grammar" => grammar(),
            None if name == "scene" => scene(),
            None => QUERIES.iter().filter(|(other, _)| *other == name).for_each(|(_, wanted)| query(name, wanted)),
        }
    }
}
