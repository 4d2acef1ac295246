//! Builds game crates with cargo's default settings, and prints what each costs as a Markdown table.
//!
//! Arguments name the rows to run, from [`ROWS`]; the default is all of them. Dependencies are built off the clock.

#[path = "builds/game.rs"]
mod game;

use std::process::Command;

use game::{Cost, Game, Profile};
use step_benches::generated::{self, SCENES};

const CENSUS_ROWS: usize = 200_000;
const MOST_MEGABYTES: f64 = 1000.0;
const FRAME_MICROSECONDS: f64 = 1e6 / 60.0;

const ROWS: [&str; 7] =
    ["check", "saga-debug", "rust-change", "saga-release", "tenfold", "census-debug", "census-release"];

fn row(what: &str, value: &str, target: &str, is_met: bool) {
    println!("| {what} | {value} | {target} | {} |", if is_met { "met" } else { "missed" });
}

fn figure(what: &str, value: &str) {
    println!("| {what} | {value} | | |");
}

fn seconds(what: &str, seconds: f64, most: f64) {
    row(what, &format!("{seconds:.2} s"), &format!("{most} s"), seconds <= most);
}

fn peak_memory(what: &str, cost: &Cost) {
    let what = format!("{what}, peak memory");
    match cost.peak_bytes.map(|bytes| bytes as f64 / 1e6) {
        Some(size) => row(&what, &format!("{size:.0} MB"), &format!("{MOST_MEGABYTES} MB"), size < MOST_MEGABYTES),
        None => figure(&what, "not known on this platform"),
    }
}

fn check() {
    let (command, story) = (game::build_command(), generated::saga(SCENES));
    let game = Game::default();
    game.set_story(&story);
    let (folder, lines) = (game.story_folder(), story.iter().flat_map(|file| file.1.lines()).count());
    let times = (0..10).map(|_| game::cost_of(Command::new(&command).arg("check").arg(&folder)).seconds);
    seconds(&format!("`stepgen check` of `saga` ({lines} lines)"), times.fold(f64::MAX, f64::min), 0.2);
}

/// Returns the seconds that the build took.
fn saga(profile: Profile) -> f64 {
    let game = Game::default();
    let cost = game.build_afresh(&generated::saga(SCENES), profile);
    let (what, product) = (format!("`saga`, {}", profile.folder()), game.play(profile));
    assert!(product.text.ends_with("The end after 20 scenes."), "{}", product.text);
    figure(&what, &format!("{:.2} s", cost.seconds));
    peak_memory(&what, &cost);
    figure(&format!("{what}, generated Rust"), &format!("{} lines", product.generated_lines()));
    figure(&format!("{what}, binary"), &format!("{:.1} MB", product.binary_bytes as f64 / 1e6));
    let time = product.call_microseconds;
    row(&format!("{what}, one call"), &format!("{time:.0} µs"), "a frame at 60 Hz", time < FRAME_MICROSECONDS);
    cost.seconds
}

fn rust_change() {
    let game = Game::default();
    game.build_afresh(&generated::saga(SCENES), Profile::Debug);
    let before = game.play(Profile::Debug).generated_at();
    let cost = game.rebuild_with_rust_changed(Profile::Debug);
    let is_kept = game.play(Profile::Debug).generated_at() == before;
    let time = format!("{:.2} s", cost.seconds);
    row("`saga`, debug, after a change to Rust alone", &time, "the story is not generated again", is_kept);
}

fn tenfold(saga_seconds: f64) {
    let cost = Game::default().build_afresh(&generated::saga(10 * SCENES), Profile::Debug);
    let ratio = cost.seconds / saga_seconds;
    let value = format!("{:.1} s, {ratio:.1} times", cost.seconds);
    row("`saga` with ten times the scenes, debug", &value, "12 times", ratio <= 12.0);
}

fn census(profile: Profile) {
    let script = include_str!("../programs/census/main.step").to_owned();
    let story = [("main.step".to_owned(), script), ("Citizen.csv".to_owned(), generated::census_table(CENSUS_ROWS))];
    let game = Game::default();
    let cost = game.build_afresh(&story, profile);
    assert!(game.play(profile).text.parse::<u32>().is_ok_and(|pupils| pupils > 0), "the census finds no one");
    seconds(&format!("`census` with {CENSUS_ROWS} rows, {}", profile.folder()), cost.seconds, 10.0);
}

fn main() {
    let names: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    assert!(names.iter().all(|name| ROWS.contains(&name.as_str())), "the rows are {}", ROWS.join(", "));
    println!("| Build | Measured | Target | |\n|---|---|---|---|");
    let mut debug_seconds = None;
    let mut saga_debug = || *debug_seconds.get_or_insert_with(|| saga(Profile::Debug));
    for name in ROWS.into_iter().filter(|row| names.is_empty() || names.iter().any(|name| name == row)) {
        match name {
            "check" => check(),
            "saga-debug" => _ = saga_debug(),
            "rust-change" => rust_change(),
            "saga-release" => _ = saga(Profile::Release),
            "tenfold" => tenfold(saga_debug()),
            "census-debug" => census(Profile::Debug),
            _ => census(Profile::Release),
        }
    }
}
