//! Compares this checkout with one of the first release, in one run, and prints a Markdown table.
//!
//! `CHECKOUT` compares the builds of `saga`. `CHECKOUT BODY PATH...` compares the native speed of a call such as
//! `[Story]` in the program at those paths, and checks that 200 calls give the same text. `--edition=2023` may follow.
//! Paths are absolute.

#[allow(dead_code)]
#[path = "builds/game.rs"]
mod game;

use std::path::Path;

use game::{Game, Profile};
use step_benches::generated::{self, SCENES};

/// How many times the two take turns. The best of each counts.
const TURNS: usize = 5;
const BUILD_TURNS: usize = 3;

/// Prints a hash of 200 texts, and the microseconds of a call in the quickest of 60 batches that all do the same work.
const MAIN: &str = r#"use std::hash::{DefaultHasher, Hasher};

mod story {
    step_runtime::include_built!("story");
}

fn main() {
    let (mut module, mut text, mut hasher) = (story::Module::with_seed(1), String::new(), DefaultHasher::new());
    let mut batch = |read: &mut dyn FnMut(&str)| {
        module.reseed(1);
        let start = std::time::Instant::now();
        for _ in 0..200 {
            text.clear();
            module.reset();
            module.text_into(story::timed_call(), &mut text).expect("the call succeeds");
            read(&text);
        }
        start.elapsed().as_secs_f64() * 1e6 / 200.0
    };
    batch(&mut |text| hasher.write(text.as_bytes()));
    let best = (0..60).map(|_| batch(&mut |_| {})).fold(f64::MAX, f64::min);
    println!("{} {best}", hasher.finish());
}
"#;

fn row(what: &str, [earlier, now]: [f64; 2], target: f64) {
    let verdict = if earlier / now >= target { "met" } else { "missed" };
    println!("| {what} | {earlier:.2} | {now:.2} | {:.2} | {target}, {verdict} |", earlier / now);
}

fn best_of(turns: usize, games: &[Game; 2], mut measure: impl FnMut(&Game) -> f64) -> [f64; 2] {
    (0..turns).fold([f64::MAX; 2], |best, _| [0, 1].map(|which| best[which].min(measure(&games[which]))))
}

fn builds(games: &[Game; 2]) {
    for profile in [Profile::Debug, Profile::Release] {
        let seconds = best_of(BUILD_TURNS, games, |game| game.build_afresh(&generated::saga(SCENES), profile).seconds);
        row(&format!("`saga`, {} build, s", profile.folder()), seconds, 2.0);
    }
}

fn speed(games: &[Game; 2], body: &str, paths: &[&str], is_2023: bool) {
    let paths: String = paths.iter().map(|path| format!(".path({path:?})")).collect();
    let edition = if is_2023 { ".edition(stepgen::Edition::E2023)" } else { "" };
    let entry = format!("[main] TimedCall: {body}\n");
    for game in games {
        let builder = format!("stepgen::Builder::empty(){paths}{edition}.source(\"timed.step\", {entry:?})");
        game.write("build.rs", &format!("fn main() {{ {builder}.lenient(true).name(\"story\").build(); }}\n"));
        game.write("src/main.rs", MAIN);
        game.cargo(&["build"], Profile::Release);
    }
    let mut first_hash = None;
    let times = best_of(TURNS, games, |game| {
        let report = game.run(Profile::Release);
        let (hash, time) = report.trim().split_once(' ').expect("a full report");
        assert_eq!(hash, first_hash.get_or_insert_with(|| hash.to_owned()), "the two give different text");
        time.parse().expect("a time")
    });
    row(&format!("`{body}`, µs"), times, 3.0);
}

fn main() {
    let all: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = all.iter().map(String::as_str).filter(|argument| !argument.starts_with("--")).collect();
    let [checkout, program @ ..] = arguments.as_slice() else {
        return println!("skipped: it needs the path of a checkout of the first release");
    };
    let games = [Game::of(Path::new(checkout), "earlier"), Game::default()];
    println!("| What | First release | Now | Times as fast | Target |\n|---|---|---|---|---|");
    match program {
        [] => builds(&games),
        [body, paths @ ..] => speed(&games, body, paths, all.iter().any(|argument| argument == "--edition=2023")),
    }
}
