//! Times the programs in Steps, the teaching language, and prints a Markdown table.
//!
//! To time the Python interpreter too, set `STEPS_SOURCE` to the `src` folder of a checkout of the Steps project.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs, io};

use step_benches::timing::microseconds;

/// How many times the interpreter's speed each program aims for.
const TARGET: f64 = 100.0;
const INTERPRETER_RUNS: usize = 3;

type Building = fn(&mut Vec<u8>) -> Result<(), step_runtime::steps_language::Error>;

const PROGRAMS: [(&str, Building, &str); 2] = [
    ("sieve", |output| step_benches::sieve::run(io::empty(), output), "4203 79170666"),
    ("wordcount", |output| step_benches::wordcount::run(io::empty(), output), "1433 601857"),
];

/// The milliseconds of the fastest of several processes.
fn interpret(source: &OsStr, building: &Path, expected: &str) -> f64 {
    let once = |_| {
        let (mut python, start) = (Command::new("python3"), Instant::now());
        let done = python.args(["-B", "-m", "steps", "run"]).arg(building).env("PYTHONPATH", source).output();
        assert_eq!(String::from_utf8_lossy(&done.expect("python3").stdout).trim_end(), expected);
        start.elapsed().as_secs_f64() * 1e3
    };
    (0..INTERPRETER_RUNS).map(once).fold(f64::INFINITY, f64::min)
}

fn main() {
    let idle = Path::new(env!("CARGO_TARGET_TMPDIR")).join("idle");
    fs::create_dir_all(&idle).expect("a writable folder");
    fs::write(idle.join("idle.building"), "building: idle\n    exit\n").expect("a writable file");
    let interpreter = env::var_os("STEPS_SOURCE").map(|source| (interpret(&source, &idle, ""), source));

    println!("| Program | Compiled | Interpreter, less start-up | Ratio | Target |\n|---|---|---|---|---|");
    for (name, run, expected) in PROGRAMS {
        let mut output = Vec::new();
        let compiled = microseconds(|| {
            output.clear();
            run(&mut output).expect("a building that ends well");
        }) / 1e3;
        assert_eq!(String::from_utf8_lossy(&output).trim_end(), expected);
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("programs").join(name);
        let peer = interpreter.as_ref().map(|(start_up, source)| interpret(source, &folder, expected) - start_up);
        let peer = peer.map_or("not run |".to_owned(), |time| format!("{time:.0} ms | {:.0}×", time / compiled));
        println!("| `{name}` | {compiled:.2} ms | {peer} | {TARGET}× |");
    }
}
