//! A throwaway crate that uses stepgen as a game would, for tests that drive cargo.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// A crate on disk, in Rust 2021, whose `build.rs` compiles its `story` folder.
///
/// It stays on disk after the test, to be looked at. Every method panics if the file system or cargo lets it down.
#[derive(Debug)]
pub struct Game {
    name: String,
    root: PathBuf,
    target: PathBuf,
}

/// What came of a cargo command.
#[derive(Debug)]
#[must_use = "a command may have failed"]
pub struct Outcome {
    /// Whether cargo exited with success.
    pub succeeded: bool,
    /// Whether the game's own build script ran.
    pub ran_build_script: bool,
    /// What the game printed.
    pub stdout: String,
    /// What cargo, the build script and rustc reported.
    pub stderr: String,
}

const BUILD_SCRIPT: &str = r#"//! Compiles the story.

fn main() {
    stepgen::build("story");
}
"#;

impl Game {
    /// Starts afresh, with no scripts and no `src`. Pass `env!("CARGO_TARGET_TMPDIR")`, and a name that no other test
    /// uses. Games build in the target folder above that, where most of what they need is built already.
    pub fn new(scratch: impl AsRef<Path>, name: &str) -> Self {
        let scratch = scratch.as_ref();
        let game = Self {
            name: name.to_owned(),
            root: scratch.join("games").join(name),
            target: scratch.parent().expect("a target folder").to_owned(),
        };
        if game.root.exists() {
            fs::remove_dir_all(&game.root).expect("the last run's game can be removed");
        }
        let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("a workspace above the tests");
        game.write("Cargo.toml", manifest(name, workspace));
        // The same versions as the workspace, which are therefore at hand offline.
        game.write("Cargo.lock", fs::read(workspace.join("Cargo.lock")).expect("the workspace's lock file"));
        game.write("build.rs", BUILD_SCRIPT);
        game
    }

    /// Creates or replaces a file, and any folders above it. Paths start from the crate's root.
    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().expect("a folder")).expect("a writable folder");
        fs::write(path, contents).expect("a writable file");
    }

    /// Renames a file.
    pub fn rename(&self, from: &str, to: &str) {
        fs::rename(self.root.join(from), self.root.join(to)).expect("a file to rename");
    }

    /// Deletes a file.
    pub fn delete(&self, path: &str) {
        fs::remove_file(self.root.join(path)).expect("a file to delete");
    }

    /// Runs a cargo command such as `run` or `test --doc`, offline.
    pub fn cargo(&self, command: &str) -> Outcome {
        let output = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
            .args(command.split(' '))
            .args(["--offline", "--verbose", "--color=never", "--target-dir"])
            .arg(&self.target)
            .current_dir(&self.root)
            .output()
            .expect("cargo starts");
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        Outcome {
            succeeded: output.status.success(),
            ran_build_script: stderr.lines().any(|line| self.announces_build_script(line)),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr,
        }
    }

    fn announces_build_script(&self, line: &str) -> bool {
        let program = line.trim().strip_prefix("Running `").and_then(|rest| rest.strip_suffix("build-script-build`"));
        // The program lies in a folder named for the package and a hash.
        let folder = program.and_then(|folder| Path::new(folder).file_name()?.to_str()?.rsplit_once('-'));
        folder.is_some_and(|(package, _)| package == self.name)
    }
}

impl Outcome {
    /// Panics with cargo's report unless the command succeeded.
    #[track_caller]
    pub fn expect_success(self) -> Self {
        assert!(self.succeeded, "cargo failed:\n{}", self.stderr);
        self
    }
}

fn manifest(name: &str, workspace: &Path) -> String {
    let path = |folder: &str| toml::Value::from(workspace.join(folder).to_str().expect("a UTF-8 path"));
    let (runtime, features, compiler) = (path("step-runtime"), path("tests/features"), path("stepgen"));
    format!(
        r#"[package]
name = "{name}"
version = "0.0.0"
edition = "2021"

[dependencies]
step-runtime = {{ path = {runtime} }}
# With this, one build of the compiler serves the games and `tests/misuse`.
step-features = {{ path = {features}, default-features = false }}

[build-dependencies]
stepgen = {{ path = {compiler} }}

# Not a member of the workspace that this folder lies in.
[workspace]

[profile.dev]
debug = false
incremental = false
"#
    )
}
