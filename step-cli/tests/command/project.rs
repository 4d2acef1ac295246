//! A temporary folder of scripts to run the command in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub fn shared_cache() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("stepgen cache")
}

/// A compiler that never optimises, which builds the runtime in a quarter of the time. `.ci/install` uses the real one.
#[cfg(unix)]
pub const QUICK_RUSTC: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/command/quick-rustc");
#[cfg(not(unix))]
pub const QUICK_RUSTC: &str = "rustc";

pub struct Project(TempDir);

impl Project {
    /// A project whose `story` folder holds this script as `main.step`.
    pub fn new(script: &str) -> Self {
        let project = Self(TempDir::new().unwrap());
        project.write("story/main.step", script);
        project
    }

    /// A program that no cache has seen, and the line that it prints.
    pub fn unseen() -> (Self, String) {
        let text = format!("Ticket {}", getrandom::u32().unwrap() >> 2);
        (Self::new(&format!("[main]\nTicket: {text}\n")), text + "\n")
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    /// The command with these arguments, which are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_stepgen"));
        command.args(arguments.split(' ')).current_dir(&self.0).env("STEPGEN_CACHE", shared_cache());
        command.env("RUSTC", QUICK_RUSTC);
        command.env_remove("CLICOLOR_FORCE").stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn stepgen(&self, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command(arguments))
    }

    /// `stepgen run story`, with these flags and a `--call` for each body.
    pub fn call(&self, flags: &str, bodies: &[&str]) -> Outcome {
        Outcome::of(self.command(&format!("run story {flags}")).args(bodies.iter().flat_map(|body| ["--call", body])))
    }
}

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        Self::awaiting(command.spawn().unwrap())
    }

    pub fn awaiting(child: Child) -> Self {
        let Output { status, stdout, stderr } = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: status.code(), stdout: text(stdout), stderr: text(stderr) }
    }

    /// Success, with nothing on standard error.
    pub fn printing(stdout: &str) -> Self {
        Self { status: Some(0), stdout: stdout.to_owned(), stderr: String::new() }
    }

    pub fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    pub fn assert_refused(&self, complaint: &str) {
        assert!(self.status == Some(2) && self.stdout.is_empty() && self.stderr.contains(complaint), "{self:#?}");
    }
}
