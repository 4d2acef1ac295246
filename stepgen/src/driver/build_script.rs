//! Compiles a program from a crate's `build.rs`, and tells cargo about it.
#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs, process};

use super::remedies::Remedy;
use crate::Builder;

/// The folder in `OUT_DIR` where `include_built!` looks.
const OUTPUT_FOLDER: &str = "stepgen";

/// Compiles a folder or file of Step from a build script, with the default options.
///
/// The path starts from the crate's root, and its last part, less any extension, names the result:
///
/// ```no_run
/// // In the `main` of build.rs:
/// stepgen::build("story");
/// ```
///
/// ```ignore
/// // In src/main.rs:
/// mod story {
///     step_runtime::include_built!("story");
/// }
/// ```
///
/// [`Builder`] has the options, and [`Builder::build`] says what happens when a script has mistakes.
pub fn build(path: impl AsRef<Path>) {
    Builder::new(path.as_ref()).build();
}

impl Builder {
    /// Compiles the program from a build script, for `step_runtime::include_built!` to include.
    ///
    /// Cargo shows the warnings, and runs the build script again when anything in the program's folders or the library
    /// folder changes. So keep scripts in a folder of their own. Once this is called, cargo no longer reruns the build
    /// script for the crate's other files; if it reads some, name them with `cargo::rerun-if-changed`.
    ///
    /// If the program is refused, this prints the diagnostics and **exits the process**, which stops the build.
    pub fn build(self) {
        let outcome = match env::var_os("OUT_DIR") {
            Some(out_dir) => self.build_into(Path::new(&out_dir)),
            None => Err(error("OUT_DIR is not set", "call `build` from build.rs; elsewhere, use `stepgen emit`")),
        };
        let print = |directives: String| {
            // The first line break ends any line that the build script left open.
            write!(io::stdout(), "\n{directives}").map_err(|cause| format!("error: cannot write to cargo: {cause}"))
        };
        if let Err(report) = outcome.and_then(print) {
            let _ = writeln!(io::stderr(), "{report}");
            process::exit(1);
        }
    }

    /// Returns the directives for cargo, or the report that stops the build.
    ///
    /// A failure needs no directives: cargo runs a failed build script again in any case.
    fn build_into(&self, out_dir: &Path) -> Result<String, String> {
        let name = self.module_name();
        if name.is_empty() || name.contains(|letter: char| letter.is_control() || r#"/\:*?"<>|"#.contains(letter)) {
            return Err(error(&format!("{name:?} cannot name a generated file"), "choose a name with `Builder::name`"));
        }
        let compilation = self.compile_any_language();
        let mut messages: Vec<_> = compilation.messages().map(|message| message.render(false)).collect();
        let Some(rust) = compilation.to_rust() else {
            let remedy = Remedy::for_refusal(self, &compilation);
            messages
                .extend(remedy.map(|remedy| {
                    format!("note: the program would load with `{}` on its `Builder`", remedy.methods())
                }));
            return Err(messages.join("\n\n"));
        };

        let folder = out_dir.join(OUTPUT_FOLDER);
        let unwritable = |cause: io::Error| format!("error: cannot write to `{}`: {cause}", folder.display());
        fs::create_dir_all(&folder).map_err(unwritable)?;
        if !claim(&folder.join(format!("{name}.claim")), &format!("{self:?}")).map_err(unwritable)? {
            let title = format!("this build script builds two programs named `{name}`");
            return Err(error(&title, "give one of them another name with `Builder::name`"));
        }
        write_if_changed(&folder.join(format!("{name}.rs")), &rust).map_err(unwritable)?;

        // Cargo takes a missing path as always changed. The files that were read cover a library in the crate's root.
        let library = compilation
            .options
            .library
            .as_deref()
            .filter(|library| library.is_dir() && !holds_build_files(library, out_dir));
        let inputs = compilation.folders_listed().iter().chain(compilation.files_read()).map(PathBuf::as_path);
        let watched: BTreeSet<_> = inputs.chain(library).map(nameable_ancestor).collect();
        if let Some(folder) = watched.iter().find(|path| holds_build_files(Path::new(path), out_dir)) {
            messages.push(format!(
                "cargo has to watch all of `{folder}`, so `{name}` is compiled more often than it need be; \
                 keep the scripts in a folder of their own"
            ));
        }
        let reruns = watched.iter().map(|path| format!("cargo::rerun-if-changed={path}\n"));
        Ok(reruns.chain(messages.iter().map(|message| warning_directives(message))).collect())
    }

    fn module_name(&self) -> String {
        let stem =
            || self.paths().next().and_then(|path| path.file_stem()).unwrap_or_default().to_string_lossy().into_owned();
        self.name.clone().unwrap_or_else(stem)
    }
}

fn error(title: &str, help: &str) -> String {
    format!("error: {title}\n  = help: {help}")
}

/// Notes in a file which options this run of the build script used for a name. False if it has used others already.
fn claim(file: &Path, options: &str) -> io::Result<bool> {
    // Containers repeat process numbers, so the age of the script tells an edited one from a second build.
    let script_built = env::current_exe().and_then(fs::metadata).and_then(|script| script.modified()).ok();
    let run = format!("{} {script_built:?}\n", process::id());
    let earlier = fs::read_to_string(file).unwrap_or_default();
    match earlier.strip_prefix(&run) {
        Some(earlier_options) if earlier_options != options => fs::remove_file(file).map(|()| false),
        _ => fs::write(file, run + options).map(|()| true),
    }
}

fn write_if_changed(file: &Path, text: &str) -> io::Result<()> {
    if fs::read(file).is_ok_and(|old| old == text.as_bytes()) { Ok(()) } else { fs::write(file, text) }
}

/// Whether a folder is a crate's root or lies above the build's output. Cargo watches a folder with all that is in it.
fn holds_build_files(folder: &Path, out_dir: &Path) -> bool {
    let is_above = |folder: PathBuf| fs::canonicalize(out_dir).is_ok_and(|out_dir| out_dir.starts_with(folder));
    folder.join("Cargo.toml").exists() || fs::canonicalize(folder).is_ok_and(is_above)
}

/// The path, or else the nearest folder above it, that survives as a directive: one trimmed line of UTF-8.
fn nameable_ancestor(path: &Path) -> &str {
    let survives = |text: &&str| !text.is_empty() && text.trim() == *text && !text.contains(char::is_control);
    path.ancestors().filter_map(Path::to_str).find(survives).unwrap_or(".")
}

/// One for each line, so that no part of a script can start a directive of its own.
fn warning_directives(message: &str) -> String {
    message.split(['\n', '\r']).flat_map(|line| ["cargo::warning=", line, "\n"]).collect()
}
