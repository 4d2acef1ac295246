//! Turns generated Rust into a running process.
//!
//! Cargo builds the runtime and the driver once. Each program then costs one call of rustc, and nothing the next time.

mod cache;
pub mod entry;
mod libraries;
mod toolchain;

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

pub use self::cache::Cache;
use self::cache::{Entry, Key};
pub use self::libraries::RUNTIME_SOURCES;
use self::toolchain::Toolchain;
use crate::terminal;

/// How hard rustc works on the program. The runtime is always optimised.
#[derive(Clone, Copy, Debug)]
pub enum Profile {
    Quick,
    Optimised,
}

impl Profile {
    fn rustc_flags(self) -> &'static str {
        match self {
            Self::Quick => "-Copt-level=0 -Cdebug-assertions=off",
            Self::Optimised => "-Copt-level=3",
        }
    }
}

const COMMON_FLAGS: &str =
    "--edition=2024 --cap-lints=allow -Cstrip=symbols --extern=step_runtime --extern=step_driver";

/// A compiled program, which stays in the cache for as long as this lives.
pub struct Executable(Entry);

/// Finds or builds the program made of this generated module and this source from [`entry`].
pub fn build(module: &str, main: &str, profile: Profile) -> Result<Executable> {
    let cache = Cache::for_user()?;
    let flags = format!("{COMMON_FLAGS} {}", profile.rustc_flags());
    let program = Key::of(&[module, main, &flags]);
    let key = |toolchain: &Toolchain| Key::of(&[program.as_str(), libraries::key(toolchain).as_str()]);

    // A finished program needs nothing more from its compiler, so memory will do here. A build has to be sure.
    if let Some(toolchain) = Toolchain::remembered(cache.folder())
        && let Some(entry) = cache.find(&key(&toolchain))?
    {
        return Ok(Executable(entry));
    }
    let toolchain = Toolchain::detect(cache.folder())?;
    let libraries = libraries::find_or_build(&cache, &toolchain)?;
    let _spinner = terminal::spinner("Compiling the program");
    let entry = cache.find_or_build(&key(&toolchain), |scratch, product| {
        fs::write(scratch.join("script.rs"), module)?;
        fs::write(scratch.join("main.rs"), main)?;
        let mut rustc = toolchain.rustc();
        rustc.args(toolchain.linker_flag()?);
        rustc.args(flags.split(' ')).arg("-L").arg(libraries.folder()).arg(scratch.join("main.rs"));
        toolchain::output_of(rustc.arg("-o").arg(executable_in(product)))
            .context("cannot compile the generated code (--live runs a program without compiling it)")?;
        Ok(())
    })?;
    Ok(Executable(entry))
}

fn executable_in(folder: &Path) -> PathBuf {
    folder.join(format!("program{EXE_SUFFIX}"))
}

impl Executable {
    /// Replaces `file` in one move, so that it may be running meanwhile.
    pub fn copy_to(&self, file: &Path) -> Result<()> {
        let copy = || {
            // A device or a pipe is no place for an executable, and must not be replaced by one.
            ensure!(fs::metadata(file).map_or(true, |found| found.is_file()), "it is not an ordinary file");
            let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
            let scratch = tempfile::NamedTempFile::new_in(folder)?.into_temp_path();
            fs::copy(executable_in(self.0.folder()), &scratch)?;
            Ok(scratch.persist(file)?)
        };
        copy().with_context(|| format!("cannot write `{}`", file.display()))
    }

    /// Hands the terminal to the program. Where the system allows, this does not return.
    pub fn run(self, arguments: &[OsString]) -> Result<ExitCode> {
        let folder = self.0.folder();
        hand_over(Command::new(executable_in(folder)).args(arguments)).with_context(|| {
            format!("cannot start the program in `{}`; delete that folder or use --live", folder.display())
        })
    }
}

/// Becomes the program, so that whoever stops the command leaves no child running.
#[cfg(unix)]
fn hand_over(program: &mut Command) -> std::io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(program))
}

#[cfg(not(unix))]
fn hand_over(program: &mut Command) -> std::io::Result<ExitCode> {
    let code = program.status()?.code().and_then(|code| u8::try_from(code).ok());
    Ok(code.map_or(ExitCode::FAILURE, ExitCode::from))
}
