//! A game crate in a temporary folder, and what it costs to build.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Instant, SystemTime};
use std::{env, fs};

const BUILD_SCRIPT: &str = "fn main() {\n    stepgen::build(\"story\");\n}\n";

/// Prints the microseconds that a call takes, its text, and where the generated code is.
const MAIN: &str = r#"mod story {
    step_runtime::include_built!("story");
}

fn main() {
    let (mut module, mut text) = (story::Module::with_seed(1), String::new());
    let mut call = || {
        let start = std::time::Instant::now();
        text.clear();
        module.reset();
        module.text_into(story::bench(), &mut text).expect("the call succeeds");
        start.elapsed()
    };
    let mut times: Vec<_> = (0..101).map(|_| call()).collect();
    times.sort();
    println!("{}\n{}\n{text}", times[50].as_secs_f64() * 1e6, concat!(env!("OUT_DIR"), "/stepgen/story.rs"));
}
"#;

/// Cargo's own profiles, as they come.
#[derive(Clone, Copy)]
pub enum Profile {
    Debug,
    Release,
}

impl Profile {
    pub fn folder(self) -> &'static str {
        match self {
            Self::Debug => "debug",
            Self::Release => "release",
        }
    }

    fn flag(self) -> &'static str {
        match self {
            Self::Debug => "--profile=dev",
            Self::Release => "--profile=release",
        }
    }
}

pub struct Cost {
    pub seconds: f64,
    /// Of the hungriest process, where the platform can tell.
    pub peak_bytes: Option<u64>,
}

/// What the built game has to say about itself.
pub struct Product {
    pub call_microseconds: f64,
    pub text: String,
    pub binary_bytes: u64,
    generated: PathBuf,
}

impl Product {
    pub fn generated_lines(&self) -> usize {
        fs::read_to_string(&self.generated).expect("the generated code").lines().count()
    }

    /// When the build script last ran. Cargo keeps its output beside `OUT_DIR`.
    pub fn generated_at(&self) -> SystemTime {
        let output = self.generated.ancestors().nth(3).expect("a folder above OUT_DIR").join("output");
        fs::metadata(output).and_then(|file| file.modified()).expect("the build script's output")
    }
}

/// Its folder outlives the run, so that dependencies are built only once.
pub struct Game {
    root: PathBuf,
}

impl Default for Game {
    fn default() -> Self {
        Self::of(workspace(), "builds")
    }
}

impl Game {
    /// A game that uses the stepgen in a checkout, in a folder with this name.
    pub fn of(checkout: &Path, name: &str) -> Self {
        let game = Self { root: Path::new(env!("CARGO_TARGET_TMPDIR")).join(name) };
        game.write("Cargo.toml", &manifest(checkout));
        // The same versions as the checkout, which are therefore at hand offline.
        game.write("Cargo.lock", &fs::read_to_string(checkout.join("Cargo.lock")).expect("the lock file"));
        game
    }

    pub fn story_folder(&self) -> PathBuf {
        self.root.join("story")
    }

    pub fn set_story(&self, story: &[(String, String)]) {
        self.write("build.rs", BUILD_SCRIPT);
        self.write("src/main.rs", MAIN);
        if self.story_folder().exists() {
            fs::remove_dir_all(self.story_folder()).expect("the last story can be removed");
        }
        story.iter().for_each(|(name, text)| self.write(&format!("story/{name}"), text));
    }

    pub fn write(&self, path: &str, text: &str) {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().expect("a folder")).expect("a writable folder");
        fs::write(path, text).expect("a writable file");
    }

    /// Builds a story from nothing, but for the dependencies.
    pub fn build_afresh(&self, story: &[(String, String)], profile: Profile) -> Cost {
        self.set_story(&[("main.step".to_owned(), "[main]\nBench: hello\n".to_owned())]);
        self.cargo(&["build"], profile);
        self.cargo(&["clean", "--package=game"], profile);
        self.set_story(story);
        self.cargo(&["build"], profile)
    }

    /// Builds again after a change to the game's Rust alone.
    pub fn rebuild_with_rust_changed(&self, profile: Profile) -> Cost {
        self.write("src/main.rs", &MAIN.replace("the call succeeds", "the story is told"));
        self.cargo(&["build"], profile)
    }

    pub fn cargo(&self, arguments: &[&str], profile: Profile) -> Cost {
        // From here, cargo does not see the workspace's settings, which a game would not have.
        let mut cargo = cargo();
        cargo.current_dir(env::temp_dir()).args(arguments).arg(profile.flag());
        cargo
            .arg("--manifest-path")
            .arg(self.root.join("Cargo.toml"))
            .arg("--target-dir")
            .arg(self.root.join("target"));
        cost_of(&mut cargo)
    }

    fn binary(&self, profile: Profile) -> PathBuf {
        self.root.join("target").join(profile.folder()).join(format!("game{}", env::consts::EXE_SUFFIX))
    }

    /// What the built game prints.
    pub fn run(&self, profile: Profile) -> String {
        let output = Command::new(self.binary(profile)).stderr(Stdio::inherit()).output().expect("the game starts");
        assert!(output.status.success(), "the game failed");
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    pub fn play(&self, profile: Profile) -> Product {
        let (binary, report) = (self.binary(profile), self.run(profile));
        let mut lines = report.splitn(3, '\n');
        let mut next = || lines.next().expect("a full report").trim_end();
        Product {
            call_microseconds: next().parse().expect("a time"),
            generated: next().into(),
            text: next().to_owned(),
            binary_bytes: fs::metadata(binary).expect("the binary").len(),
        }
    }
}

/// Builds the `stepgen` command in the workspace, as `cargo install` would, and returns its path.
pub fn build_command() -> PathBuf {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().expect("a target folder");
    let arguments = ["build", "--release", "--package=step-cli", "--target-dir"];
    cost_of(cargo().args(arguments).arg(target).current_dir(workspace()));
    target.join("release").join(format!("stepgen{}", env::consts::EXE_SUFFIX))
}

fn cargo() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(["--offline", "--quiet"]);
    command
}

/// Runs a command, which must succeed.
pub fn cost_of(command: &mut Command) -> Cost {
    let start = Instant::now();
    let mut child = command.stdout(Stdio::null()).spawn().expect("the command starts");
    #[cfg(unix)]
    let outcome = wait4::Wait4::wait4(&mut child).map(|usage| (usage.status, Some(usage.rusage.maxrss)));
    #[cfg(not(unix))]
    let outcome = child.wait().map(|status| (status, None));
    let (status, peak_bytes) = outcome.expect("the command ends");
    assert!(status.success(), "{command:?} failed");
    Cost { seconds: start.elapsed().as_secs_f64(), peak_bytes }
}

pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("a workspace above the benchmarks")
}

fn manifest(checkout: &Path) -> String {
    let (runtime, compiler) = (checkout.join("step-runtime"), checkout.join("stepgen"));
    format!(
        r#"[package]
name = "game"
edition = "2024"

[dependencies]
step-runtime = {{ path = {runtime:?} }}

[build-dependencies]
stepgen = {{ path = {compiler:?} }}

# Not a member of the workspace that this folder lies in.
[workspace]
"#
    )
}
