//! Embeds the sources of `step-runtime`, so that an installed command can build the very runtime that it generates for.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use sha2::{Digest, Sha256};
use step_runtime::internal::SOURCE_FOLDER;

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(SOURCE_FOLDER);
    println!("cargo::rerun-if-changed={}", root.join("src").display());

    let mut files = Vec::new();
    read_folder(root, "src", &mut files)?;
    files.sort();

    let mut table = String::new();
    for (name, text) in &files {
        writeln!(table, "({name:?}, {text:?}),")?;
    }
    // Hashed here, so that a cached run does not have to.
    println!("cargo::rustc-env=RUNTIME_SOURCES_HASH={:x}", Sha256::digest(&table));
    let out_dir = env::var_os("OUT_DIR").ok_or("cargo did not set OUT_DIR")?;
    println!("cargo::rerun-if-changed={}", root.join("Cargo.toml").display());
    fs::write(Path::new(&out_dir).join("runtime_manifest.toml"), fs::read(root.join("Cargo.toml"))?)?;
    Ok(fs::write(Path::new(&out_dir).join("runtime_sources.rs"), format!("&[\n{table}]\n"))?)
}

/// Adds the name and text of each file below `folder`, other than tests. Names use `/` on every platform.
fn read_folder(root: &Path, folder: &str, files: &mut Vec<(String, String)>) -> Result<(), Box<dyn Error>> {
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') || name == "tests" || name == "tests.rs" {
            continue;
        }
        let relative = format!("{folder}/{name}");
        if entry.path().is_dir() {
            read_folder(root, &relative, files)?;
        } else {
            files.push((relative, fs::read_to_string(entry.path())?));
        }
    }
    Ok(())
}
