//! Turns the Rust blocks of each page into a doctest, and builds the scripts that they include.
//!
//! A mistake on a page fails that page's doctest, and never this build.

#[allow(dead_code)]
#[path = "src/page.rs"]
mod page;

use std::path::{Path, PathBuf};
use std::{env, fs};

use page::Page;
use stepgen::Builder;

/// Collects what the examples print.
const PRELUDE: &str = r#"
static PRINTED: std::sync::Mutex<String> = std::sync::Mutex::new(String::new());
macro_rules! println {
    ($($argument:tt)*) => { PRINTED.lock().unwrap().push_str(&(format!($($argument)*) + "\n")) };
}
"#;

fn main() {
    println!("cargo::rerun-if-changed=../../README.md");
    println!("cargo::rerun-if-changed=../../docs");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let _ = fs::remove_dir_all(out.join("pages"));
    let mut modules = String::new();
    for page in page::all(Path::new("../..")) {
        if page.blocks.iter().any(|block| block.language == "rust") {
            let name = page.name().to_lowercase().replace(['-', '.'], "_");
            let doctest = format!("```\n{}```", program(&page, &out.join("pages").join(&name)));
            modules += &format!("#[doc = {doctest:?}]\nmod {name} {{}}\n");
        }
    }
    if modules.is_empty() {
        modules += "/// ```\n/// panic!(\"no page has a Rust example\");\n/// ```\nmod no_examples {}\n";
    }
    fs::write(out.join("pages.rs"), modules).expect("a writable OUT_DIR");
}

/// The page's examples as one program, which runs in `folder`.
fn program(page: &Page, folder: &Path) -> String {
    fs::create_dir_all(folder).expect("a writable OUT_DIR");
    page.blocks.iter().for_each(|block| block.save_in(folder));
    let mut body = format!("std::env::set_current_dir({folder:?})?;\n");
    let mut follows_rust = false;
    for block in &page.blocks {
        let text = &block.text;
        match block.language.as_str() {
            "rust" if block.file() == Some("build.rs") => body += &format!("if false {{\n{text}}}\n"),
            "rust" => {
                body += "PRINTED.lock().unwrap().clear();\n";
                body += &with_scripts(text, folder).replace("fn main(", "fn example(");
                if text.contains("fn main(") {
                    body +=
                        "assert_eq!(std::process::Termination::report(example()), std::process::ExitCode::SUCCESS);\n";
                }
            }
            "text" if follows_rust && block.adjoins => {
                body += &format!("assert_eq!(*PRINTED.lock().unwrap(), {text:?}, \"line {}\");\n", block.line);
            }
            _ => {}
        }
        follows_rust = block.language == "rust";
    }
    format!("{PRELUDE}fn main() -> Result<(), Box<dyn std::error::Error>> {{\n{body}Ok(())\n}}\n")
}

/// Points the macros that include scripts at the page's own, since all pages share one crate.
fn with_scripts(code: &str, folder: &Path) -> String {
    let mut code = code.to_owned();
    for entry in fs::read_dir(folder).expect("the page's folder") {
        let path = entry.expect("a file").path();
        let name = path.file_stem().expect("a name").to_string_lossy();
        let built = format!("step_runtime::include_built!({name:?})");
        if code.contains(&built) {
            let module = folder.with_extension(format!("{name}.rs"));
            fs::write(&module, compile(&path)).expect("a writable OUT_DIR");
            code = code.replace(&built, &format!("include!({module:?})"));
        }
        if code.contains("include_step!") {
            code = code.replace(&format!("{name:?}"), &format!("{path:?}"));
        }
    }
    code
}

fn compile(path: &Path) -> String {
    let compilation = Builder::new(path).compile();
    let messages: Vec<_> = compilation.messages().map(|message| message.render(false)).collect();
    match compilation.program() {
        Some(program) if messages.is_empty() => program.to_rust(),
        _ => format!("compile_error!({:?});", messages.join("\n")),
    }
}
