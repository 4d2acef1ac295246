//! Finds the user's rustc and cargo, and starts them clear of settings that are meant for other projects.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use anyhow::{Context, Result, anyhow, ensure};

use super::cache::Key;

/// The file in the cache that holds a stamp, the sysroot and then the version of the compiler last used.
const NOTE: &str = "toolchain.txt";
/// The variables that decide which compiler `rustc` is.
const CHOOSING_VARIABLES: [&str; 4] = ["PATH", "RUSTC", "RUSTUP_HOME", "RUSTUP_TOOLCHAIN"];

pub struct Toolchain {
    /// What `rustc -vV` prints.
    version: String,
    /// The root of the file system, above which no `rust-toolchain.toml` or `.cargo` of a project can lie.
    working_folder: PathBuf,
}

impl Toolchain {
    /// The toolchain of the last build, unless there is a sign of change. This starts no process.
    pub fn remembered(cache: &Path) -> Option<Self> {
        let note = fs::read_to_string(cache.join(NOTE)).ok()?;
        let (noted_stamp, rest) = note.split_once('\n')?;
        let (sysroot, version) = rest.split_once('\n')?;
        (stamp(sysroot, version).as_str() == noted_stamp).then(|| Self::new(version.to_owned(), cache))
    }

    /// Asks rustc, and remembers the answer.
    pub fn detect(cache: &Path) -> Result<Self> {
        let unknown = Self::new(String::new(), cache);
        let ask = |question| output_of(unknown.rustc().arg(question)).context(NEEDS_RUST);
        let version = ask("-vV")?;
        if Self::remembered(cache).is_none_or(|remembered| remembered.version != version) {
            let sysroot = ask("--print=sysroot")?;
            let sysroot = sysroot.trim_end();
            // A note that is missing or half written fails its stamp, and only costs the next run these questions.
            let _ = fs::write(cache.join(NOTE), format!("{}\n{sysroot}\n{version}", stamp(sysroot, &version).as_str()));
        }
        Ok(Self::new(version, cache))
    }

    fn new(version: String, cache: &Path) -> Self {
        Self { version, working_folder: cache.ancestors().last().unwrap_or(cache).to_owned() }
    }

    pub fn version(&self) -> &str {
        &self.version
    }

    /// The target triple of this machine.
    pub fn host(&self) -> Result<&str> {
        self.version.lines().find_map(|line| line.strip_prefix("host: ")).context("`rustc -vV` does not name its host")
    }

    pub fn rustc(&self) -> Command {
        self.command(rustc_program())
    }

    /// The flag for the linker that cargo would use, if its configuration or the environment names one.
    pub fn linker_flag(&self) -> Result<Option<OsString>> {
        let rustc = cargo_config2::PathAndArgs::new(rustc_program());
        let options = cargo_config2::ResolveOptions::default().rustc(rustc).host_triple(self.host()?);
        let configuration = cargo_config2::Config::load_with_options(&self.working_folder, options);
        let linker = configuration
            .and_then(|it| it.linker(self.host().unwrap_or_default()))
            .context("cannot read cargo's configuration")?;
        Ok(linker.map(|linker| OsString::from_iter(["-Clinker=".into(), linker.into_os_string()])))
    }

    /// Cargo, set to build into `target_folder` with the same rustc. The user's registry settings still apply.
    pub fn cargo(&self, target_folder: &Path) -> Command {
        let mut cargo = self.command("cargo".into());
        for (name, _) in env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"CARGO_PROFILE_")) {
            cargo.env_remove(name);
        }
        // These outrank RUSTFLAGS and the configuration files even when they are empty.
        cargo.envs(["CARGO_ENCODED_RUSTFLAGS", "RUSTC_WRAPPER", "RUSTC_WORKSPACE_WRAPPER"].map(|name| (name, "")));
        cargo.envs(["CARGO_TARGET_DIR", "CARGO_BUILD_BUILD_DIR"].map(|name| (name, target_folder)));
        cargo.env("RUSTC", rustc_program()).env("CARGO_INCREMENTAL", "0").env("CARGO_TERM_COLOR", "never");
        cargo
    }

    fn command(&self, program: OsString) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.working_folder).stdin(Stdio::null());
        command
    }
}

const NEEDS_RUST: &str = "compiling to native code needs Rust (--live runs a program without it)";

/// `RUSTC`, as cargo understands it: a name to look for, or a path from the current folder.
fn rustc_program() -> OsString {
    match env::var_os("RUSTC").filter(|rustc| !rustc.is_empty()) {
        Some(path) if Path::new(&path).components().count() > 1 => std::path::absolute(&path).map_or(path, Into::into),
        Some(name) => name,
        None => "rustc".into(),
    }
}

/// Changes when the compiler is updated, or the environment chooses another.
fn stamp(sysroot: &str, version: &str) -> Key {
    let compiler = Path::new(sysroot).join("bin").join(format!("rustc{}", env::consts::EXE_SUFFIX));
    let file = fs::metadata(compiler).ok().map(|file| (file.len(), file.modified().ok()));
    Key::of(&[sysroot, version, &format!("{file:?} {:?}", CHOOSING_VARIABLES.map(env::var_os))])
}

/// Runs a tool and returns its standard output. If it fails, the error holds its standard error.
pub fn output_of(command: &mut Command) -> Result<String> {
    let tool = command.get_program().display().to_string();
    let output = command.output().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => anyhow!("`{tool}` was not found; install it from https://rustup.rs"),
        _ => anyhow!("`{tool}` cannot be started: {error}"),
    })?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "`{tool}` ended with {}\n{}", output.status, complaint.trim_end());
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
