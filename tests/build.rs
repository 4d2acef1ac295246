//! Compiles the conformance cases to Rust, so that a few builds run them all, and the scripts that other tests call.
//!
//! Each folder `scripts/NAME` becomes a module for `step_runtime::include_built!("NAME")`.

#[allow(dead_code)]
#[path = "src/case.rs"]
mod case;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use stepgen::{Builder, Layout, Level, Lint};

fn main() {
    println!("cargo::rerun-if-changed=cases");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let _ = fs::remove_dir_all(out.join("cases"));
    let mut files: Vec<PathBuf> =
        fs::read_dir("cases").expect("the cases").map(|entry| entry.expect("a file").path()).collect();
    files.sort();
    let is_step = |path: &&PathBuf| path.file_name().is_some_and(|name| name.to_string_lossy().starts_with("step-"));
    let suites: String = files.iter().filter(is_step).map(|path| suite(path, &out)).collect();
    fs::write(out.join("conformance.rs"), suites).expect("a writable OUT_DIR");
    build_scripts();
}

fn build_scripts() {
    println!("cargo::rerun-if-changed=scripts");
    let entries = fs::read_dir("scripts").expect("the scripts").map(|entry| entry.expect("a folder").path());
    let variants = [
        Builder::new("scripts/echo").layout(Layout::Classic).name("echo_classic"),
        Builder::new("library").path("scripts/market").name("market_by_path"),
    ];
    for script in entries.filter(|path| path.is_dir()).map(Builder::new).chain(variants) {
        // Test scripts are odd on purpose.
        let warnings = Lint::ALL.iter().filter(|lint| lint.default_level() == Level::Warn);
        warnings.fold(script.library("library"), |builder, &lint| builder.lint(lint, Level::Allow)).build();
    }
}

/// A module with a test for each case in a file.
fn suite(path: &Path, out: &Path) -> String {
    let name = path.file_stem().expect("a file name").to_string_lossy().replace('-', "_");
    let mut code = format!("mod {name} {{\n    suite!({:?});\n", path.display().to_string());
    for (index, case) in case::parse(&fs::read_to_string(path).expect("a readable file")).iter().enumerate() {
        let (test, root) = (case.name.replace('-', "_"), out.join("cases").join(&name).join(index.to_string()));
        case.write(&root);
        let compilation = case.builder(&root).compile();
        let _ = match compilation.program().filter(|_| !case.rejected) {
            Some(program) => {
                writeln!(code, "mod {test} {{ {} }}\ncase!({test}, {index}, {root:?}, compiled);", program.to_rust())
            }
            None => writeln!(code, "case!({test}, {index}, {root:?}, refused);"),
        };
    }
    code + "}\n"
}
