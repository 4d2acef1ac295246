//! `stepgen new`

mod parts;
mod vendor;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Args;
use toml::Value;

use self::parts::{COMPILER, NewFile, RUNTIME};

const FIXED_FILES: [(&str, &str); 6] = [
    (".gitignore", "/target\n"),
    ("build.rs", include_str!("template/build.rs")),
    ("src/main.rs", include_str!("template/main.rs")),
    ("story/main.step", include_str!("template/main.step")),
    ("story/step.toml", "edition = \"2027\"\n"),
    ("story/traveller.csv", include_str!("template/traveller.csv")),
];

/// Cargo keeps the first four for its folders.
const TAKEN_NAMES: [&str; 6] = ["build", "deps", "examples", "incremental", COMPILER, RUNTIME];

/// Make a small game crate that builds and runs
///
/// The crate gets its own copy of the compiler and the runtime in stepgen/, unless --git or --path says where to find
/// them. Nothing is ever overwritten.
#[derive(Debug, Args)]
pub struct New {
    /// The folder to make, which also names the crate
    #[arg(value_name = "PATH")]
    folder: PathBuf,

    /// Depend on the stepgen repository at this URL
    #[arg(long, value_name = "URL", conflicts_with = "checkout")]
    git: Option<String>,

    /// Depend on this checkout of the stepgen repository
    #[arg(long = "path", value_name = "CHECKOUT")]
    checkout: Option<PathBuf>,
}

impl New {
    pub fn execute(&self) -> Result<ExitCode> {
        let (name, folder) = (crate_name(&path::absolute(&self.folder)?), self.folder.display());
        let files = self.files(&name)?;
        for first_part in files.iter().filter_map(|(path, _)| path.iter().next()) {
            let path = self.folder.join(first_part);
            ensure!(path.symlink_metadata().is_err(), "`{}` already exists, so nothing was written", path.display());
        }
        for (path, contents) in &files {
            let path = self.folder.join(path);
            write_new(&path, contents).with_context(|| format!("cannot write `{}`", path.display()))?;
        }
        let _ = writeln!(
            io::stderr(),
            "Made the crate `{name}` in `{folder}`. In that folder:\n  \
             cargo run                    builds and runs the game\n  \
             stepgen run story --watch    shows the text as you edit it"
        );
        Ok(ExitCode::SUCCESS)
    }

    fn files(&self, name: &str) -> Result<Vec<NewFile>> {
        let mut files = Vec::from(FIXED_FILES.map(|(path, text)| (path.into(), text.into())));
        let (runtime, compiler) = (self.dependency(RUNTIME)?, self.dependency(COMPILER)?);
        let mut manifest =
            format!(include_str!("template/manifest.toml"), name = name, runtime = runtime, compiler = compiler);
        if self.git.is_none() && self.checkout.is_none() {
            manifest += &format!("exclude = [\"{}\"]\n", vendor::FOLDER);
            files.extend(vendor::files()?);
        }
        files.insert(0, ("Cargo.toml".into(), manifest.into()));
        Ok(files)
    }

    /// Where the manifest says to find one of our crates.
    fn dependency(&self, name: &str) -> Result<String> {
        let (key, place) = match (&self.git, &self.checkout) {
            (Some(url), _) => {
                let forms = "https://host/repository, ssh://user@host/repository or file:///folder";
                ensure!(url.contains("://"), "cargo needs a URL such as {forms}, not `{url}`");
                ("git", url.clone())
            }
            (None, Some(checkout)) => {
                let (folder, shown) = (path::absolute(checkout)?.join(name), checkout.display());
                ensure!(folder.join("Cargo.toml").is_file(), "`{shown}` is not a checkout: it has no `{name}` crate");
                ("path", folder.to_str().with_context(|| format!("cargo cannot name `{shown}`"))?.to_owned())
            }
            (None, None) => ("path", format!("{}/{name}", vendor::FOLDER)),
        };
        let features = if name == COMPILER { ", features = [\"workbooks\"]" } else { "" };
        Ok(format!("{{ {key} = {}{features} }}", Value::from(place)))
    }
}

/// The nearest thing to the folder's name that cargo accepts.
fn crate_name(folder: &Path) -> String {
    let name = folder.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
    let mut words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let name = words.join("-");
    if !name.starts_with(char::is_alphabetic) || TAKEN_NAMES.contains(&name.replace('_', "-").as_str()) {
        words.insert(0, "game");
    }
    words.join("-")
}

fn write_new(path: &Path, contents: &[u8]) -> io::Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    File::create_new(path)?.write_all(contents)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_folder_gives_a_name_that_cargo_accepts() {
        let names = ["My Game!", "old_mill", "2048", "build", "step_runtime", "物語", ".."];
        let expected = ["my-game", "old_mill", "game-2048", "game-build", "game-step_runtime", "game", "game"];
        assert_eq!(names.map(|name| crate_name(Path::new(name))), expected);
    }
}
