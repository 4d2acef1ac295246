//! Checks what rustc says about each mistake in `ui/`. `TRYBUILD=overwrite` records new messages.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// rustc's wording shifts between releases, so messages are compared only on the one that they were recorded with.
const MESSAGES_MATCH: bool = rustversion::cfg!(stable(1.95));
/// The folders of cases that must not compile.
const REFUSED: [&str; 3] = ["api", "macro", "script"];
/// Set for a second run of this test, to the folder that holds copies of the cases.
const COPIES: &str = "STEP_UI_COPIES";

#[test]
fn mistakes_are_refused() {
    match env::var_os(COPIES) {
        Some(copies) => refuse_all(Path::new(&copies)),
        None if MESSAGES_MATCH => refuse_all(Path::new("tests/ui")),
        None => refuse_all_in_any_words(),
    }
}

fn refuse_all(root: &Path) {
    share_the_workspaces_builds();
    let cases = trybuild::TestCases::new();
    for folder in REFUSED {
        cases.compile_fail(root.join(folder).join("*.rs"));
    }
}

/// trybuild runs cargo below `target/tests`, where it would otherwise compile every dependency afresh.
fn share_the_workspaces_builds() {
    let settings = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests").join(".cargo");
    fs::create_dir_all(&settings).unwrap();
    fs::write(settings.join("config.toml"), "[build]\nbuild-dir = '..'\n").unwrap();
}

/// trybuild accepts any message only while it is recording, so this has it record beside copies of the cases.
fn refuse_all_in_any_words() {
    let copies = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ui-copies");
    let _ = fs::remove_dir_all(&copies);
    for folder in REFUSED {
        let copy = copies.join(folder);
        fs::create_dir_all(&copy).unwrap();
        for case in fs::read_dir(Path::new("tests/ui").join(folder)).unwrap().map(Result::unwrap) {
            fs::copy(case.path(), copy.join(case.file_name())).unwrap();
        }
    }
    let mut rerun = Command::new(env::current_exe().unwrap());
    rerun.args(["--exact", "mistakes_are_refused"]).env(COPIES, &copies).env("TRYBUILD", "overwrite");
    let output = rerun.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
