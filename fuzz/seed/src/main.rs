//! Fills `corpus/` from the conformance cases and the save fixtures. What the fuzzers have added there stays.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use toml::{Table, Value};

type Outcome = Result<(), Box<dyn Error>>;

const FUZZ_FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
/// The evaluator's target makes no more calls than this for one input.
const CALLS_PER_INPUT: usize = 8;
/// Bits of the options byte, which `compiling::with_options` reads.
const LENIENT: u8 = 1;
const CLASSIC: u8 = 2;
const DEFAULT_EDITION: u8 = 2 << 2;

fn main() -> Outcome {
    let tests = Path::new(FUZZ_FOLDER).join("../tests");
    for (stem, path) in files(&tests.join("cases"), "step-")? {
        let suite: Table = fs::read_to_string(path)?.parse()?;
        for (index, case) in list(suite.get("case")).iter().enumerate() {
            seed_step_case(&format!("{stem}-{index}"), case)?;
        }
    }
    let suite: Table = fs::read_to_string(tests.join("cases/botl.toml"))?.parse()?;
    for (index, case) in list(suite.get("case")).iter().enumerate() {
        seed_botl_case(&format!("case-{index}"), case)?;
    }
    for script in ["ledger", "skirmish"] {
        let text = fs::read_to_string(tests.join("scripts").join(script).join("main.bot"))?;
        let rest = b"\x0cItem (symbol),Count (int)\nsalt,4\n\x0ctrade\x0cshow\x0cshare";
        write("botl", script, &[&[LENIENT], text.replace("stock", "rows").as_bytes(), rest])?;
    }
    for (_, path) in files(&tests.join("cases"), "steps")? {
        let suite: Table = fs::read_to_string(path)?.parse()?;
        list(suite.get("case")).iter().try_for_each(seed_building)?;
    }
    for (name, path) in files(&tests.join("fixtures"), "save-")? {
        write("save", &name, &[&fs::read(path)?])?;
    }
    let script = fs::read(tests.join("scripts/saves/main.step"))?;
    let calls = b"\x0c[set Crates = empty] [set Line = empty] [set Flags = empty] [Setup]\x0c[Turn]\x0c[Turn]";
    write("evaluator", "saves", &[&[DEFAULT_EDITION], &script, calls])?;
    write("step", "saves", &[&[DEFAULT_EDITION], &script])?;
    write("step", "externs", &[&[DEFAULT_EDITION], &fs::read(tests.join("scripts/host/externs.step"))?])
}

fn seed_step_case(name: &str, case: &Value) -> Outcome {
    let edition = match text(case, "edition") {
        Some("2020") => 0,
        Some("2023") => 1 << 2,
        Some("2027") => 3 << 2,
        _ => DEFAULT_EDITION,
    };
    let strict = edition | if text(case, "layout") == Some("natural") { 0 } else { CLASSIC };
    let lenient = strict | LENIENT;

    let mut scripts = Vec::from_iter(text(case, "source"));
    for (index, (path, contents)) in case.get("files").and_then(Value::as_table).into_iter().flatten().enumerate() {
        let contents = contents.as_str().unwrap_or_default();
        if path.ends_with(".csv") {
            write("csv", &format!("{name}-{index}"), &[&[lenient], contents.as_bytes()])?;
        } else if path.ends_with(".step") {
            scripts.push(contents);
        }
    }
    let script = scripts.join("\n");
    write("step", &format!("{name}-strict"), &[&[strict], script.as_bytes()])?;
    write("step", &format!("{name}-lenient"), &[&[lenient], script.as_bytes()])?;

    let calls: Vec<_> = list(case.get("calls")).iter().filter_map(|call| text(call, "call")).collect();
    for (index, calls) in calls.chunks(CALLS_PER_INPUT).enumerate() {
        let input = format!("{script}\x0c{}", calls.join("\x0c"));
        write("evaluator", &format!("{name}-{index}"), &[&[lenient], input.as_bytes()])?;
    }
    Ok(())
}

fn seed_botl_case(name: &str, case: &Value) -> Outcome {
    let files = || case.get("files").and_then(Value::as_table).into_iter().flatten();
    let file = |ending: &str| files().find(|(path, _)| path.ends_with(ending)).and_then(|(_, text)| text.as_str());
    let calls: Vec<_> = list(case.get("calls")).iter().filter_map(|call| text(call, "call")).collect();
    for (index, calls) in calls.chunks(CALLS_PER_INPUT).enumerate() {
        let parts = [file("main.bot").unwrap_or_default(), file(".csv").unwrap_or_default(), &calls.join("\x0c")];
        write("botl", &format!("{name}-{index}"), &[&[LENIENT], parts.join("\x0c").as_bytes()])?;
    }
    Ok(())
}

/// A step is called by the name inside its file, so the target's own file names will do.
fn seed_building(case: &Value) -> Outcome {
    let files = case.get("files").and_then(Value::as_table).into_iter().flatten();
    let texts = files.filter(|(path, _)| !path.ends_with(".floor")).filter_map(|(_, text)| text.as_str());
    write("building", text(case, "name").unwrap_or_default(), &[Vec::from_iter(texts.take(3)).join("\x0c").as_bytes()])
}

fn text<'v>(table: &'v Value, key: &str) -> Option<&'v str> {
    table.get(key)?.as_str()
}

fn list(value: Option<&Value>) -> &[Value] {
    value.and_then(Value::as_array).map_or(&[], Vec::as_slice)
}

/// The name and path of each file in a folder whose name has this prefix.
fn files(folder: &Path, prefix: &str) -> std::io::Result<Vec<(String, PathBuf)>> {
    let entries = fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?;
    let named = entries.iter().map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path()));
    Ok(named.filter(|(name, _)| name.starts_with(prefix)).collect())
}

fn write(target: &str, name: &str, parts: &[&[u8]]) -> Outcome {
    let folder = Path::new(FUZZ_FOLDER).join("corpus").join(target);
    fs::create_dir_all(&folder)?;
    Ok(fs::write(folder.join(name), parts.concat())?)
}
