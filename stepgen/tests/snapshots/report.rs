//! Compiles a folder of files, and writes down the source and the result together.

use std::sync::{Mutex, PoisonError};
use std::{env, fs};

use stepgen::Builder;

const FOLDER: &str = "story";

/// A path inside the program's folder, and the bytes saved there.
pub type File<'a> = (&'a str, &'a [u8]);

struct Outcome {
    diagnostics: Vec<String>,
    rust: Option<String>,
}

/// For a program that compiles with nothing to say.
pub fn rust(files: &[File<'_>]) -> String {
    let Outcome { diagnostics, rust } = compile(files);
    assert!(diagnostics.is_empty(), "{}", diagnostics.join("\n\n"));
    sources(files) + &section("Rust", &rust.expect("a refusal comes with a diagnostic"))
}

/// For a program that draws at least one error or warning.
pub fn diagnostics(files: &[File<'_>]) -> String {
    let Outcome { diagnostics, rust } = compile(files);
    assert!(!diagnostics.is_empty(), "the program drew no diagnostic");
    sources(files) + &section(if rust.is_some() { "accepted" } else { "refused" }, &diagnostics.join("\n\n"))
}

fn compile(files: &[File<'_>]) -> Outcome {
    // Paths show in the results, so they must be relative, and all threads share one working folder.
    static WORKING_FOLDER: Mutex<()> = Mutex::new(());

    let scratch = tempfile::tempdir().unwrap();
    for (path, contents) in files {
        let path = scratch.path().join(FOLDER).join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }
    let _turn = WORKING_FOLDER.lock().unwrap_or_else(PoisonError::into_inner);
    env::set_current_dir(scratch.path()).unwrap();
    let compilation = Builder::new(FOLDER).compile_any_language();
    env::set_current_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
    Outcome {
        diagnostics: compilation.messages().map(|message| message.render(false)).collect(),
        rust: compilation.to_rust(),
    }
}

fn sources(files: &[File<'_>]) -> String {
    files.iter().map(|(path, contents)| section(&format!("{FOLDER}/{path}"), &visible(contents))).collect()
}

fn section(title: &str, text: &str) -> String {
    format!("----- {title}\n{}\n\n", text.trim_end())
}

/// Escapes what would not show: bytes that are not UTF-8, and characters that print nothing.
fn visible(contents: &[u8]) -> String {
    let mut text = String::new();
    for chunk in contents.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' | '\\' | '"' | '\'' => text.push(character),
                _ => text.extend(character.escape_debug()),
            }
        }
        text += &chunk.invalid().escape_ascii().to_string();
    }
    text
}
