//! Compiles the conformance cases to Rust, so that a few builds run them all, and the scripts that other tests call.
//!
//! Each folder `scripts/NAME` becomes a module for `step_runtime::include_built!("NAME")`, as does each benchmark.

#[path = "src/building_case.rs"]
mod building_case;
#[allow(dead_code)]
#[path = "src/case.rs"]
mod case;
#[allow(dead_code)]
#[path = "../benches/src/generated.rs"]
mod generated;
#[allow(dead_code)]
#[path = "src/generator/mod.rs"]
mod generator;
#[path = "src/quiet.rs"]
mod quiet;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use quiet::without_warnings;
use stepgen::internal::Checked;
use stepgen::{Builder, Layout};

/// The generated programs to compile, which between them use every form of code. Each adds about a second to a build.
const NATIVE_SEEDS: [u64; 14] = [0, 1, 3, 5, 7, 9, 13, 17, 19, 27, 29, 32, 35, 38];

fn main() {
    println!("cargo::rerun-if-changed=cases");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let _ = fs::remove_dir_all(out.join("cases"));
    let mut files: Vec<PathBuf> =
        fs::read_dir("cases").expect("the cases").map(|entry| entry.expect("a file").path()).collect();
    files.sort();
    // Buildings are compiled apart, and the cases of the checks have nothing to run.
    let is_step_or_botl = |path: &&PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        !name.starts_with("steps") && !name.starts_with("step-flow")
    };
    let suites: String = files.iter().filter(is_step_or_botl).map(|path| suite(path, &out)).collect();
    fs::write(out.join("conformance.rs"), suites).expect("a writable OUT_DIR");
    fs::write(out.join("samples.rs"), samples()).expect("a writable OUT_DIR");
    fs::write(out.join("buildings.rs"), building_case::tests(&out)).expect("a writable OUT_DIR");
    build_scripts();
    build_benchmarks();
}

fn build_scripts() {
    println!("cargo::rerun-if-changed=scripts");
    let entries = fs::read_dir("scripts").expect("the scripts").map(|entry| entry.expect("a folder").path());
    let variants = [
        Builder::new("scripts/echo").layout(Layout::Classic).name("echo_classic"),
        Builder::new("library").path("scripts/market").name("market_by_path"),
    ];
    for script in entries.filter(|path| path.is_dir()).map(Builder::new).chain(variants) {
        without_warnings(script.library("library")).build();
    }
}

fn build_benchmarks() {
    let program = |name: &str| Builder::new(Path::new("../benches/programs").join(name));
    for name in
        ["grammar", "scene", "queens", "zebra", "nrev", "planner", "upkeep", "botl_queens", "botl_join", "botl_utility"]
    {
        program(name).build();
    }
    program("census").source("Citizen.csv", generated::census_table(2000)).build();
    let saga = generated::saga(40).into_iter().fold(Builder::empty(), |saga, (name, text)| saga.source(name, text));
    saga.name("saga").build();
}

/// A module for each generated program with each of its settings, and a function that lists them.
fn samples() -> String {
    let (mut modules, mut list) = (String::new(), String::new());
    for seed in NATIVE_SEEDS {
        let _ = write!(list, "({seed}, [");
        for (index, optimizations) in generator::settings(seed).into_iter().enumerate() {
            let compilation =
                without_warnings(generator::Sample::new(seed).builder()).optimizations(optimizations).compile();
            // Only the property tests need stop for this.
            let refusal = || format!("compile_error!(\"the program generated from seed {seed} was refused\");");
            // Formatting takes longer than all the rest, and the first setting is enough to try it.
            let write = |program: &Checked| match index {
                0 => program.to_rust(),
                _ => program.to_tokens(&"::step_runtime".parse().expect("a path")).to_string(),
            };
            let code = compilation.program().map_or_else(refusal, write);
            let _ = writeln!(modules, "mod seed_{seed}_{index} {{ {code} }}");
            let _ = write!(list, "seed_{seed}_{index}::Script::executable(), ");
        }
        list += "]),\n";
    }
    let programs = "[std::sync::Arc<step_runtime::internal::Executable>; 3]";
    format!(
        "{modules}use step_runtime::internal::Compiled as _;\npub fn samples() -> Vec<(u64, {programs})> {{ vec![{list}] }}\n"
    )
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
