//! The conformance cases in `cases/`. The build script reads them too.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use stepgen::{Builder, Layout};

/// A program and its right results.
#[derive(Debug, Deserialize)]
pub struct Case {
    /// Distinct within its file.
    pub name: String,
    /// The text of `main.step`.
    pub source: Option<String>,
    /// Other files by relative path. `lib/` is the library folder.
    #[serde(default)]
    pub files: BTreeMap<String, String>,
    /// The default is the current edition.
    pub edition: Option<String>,
    /// The default is `classic`.
    pub layout: Option<String>,
    /// Run in order on one state.
    #[serde(default)]
    pub calls: Vec<Expectation>,
    /// Whether the program must not compile.
    #[serde(default)]
    pub rejected: bool,
    /// The line that the diagnostic must name.
    pub line: Option<u32>,
    /// The words that its one finding must have.
    #[serde(default)]
    pub finding: Vec<String>,
    /// The places, such as `main.step:3`, of which that finding must name one.
    #[serde(default)]
    pub at: Vec<String>,
    /// Whether it must have no finding.
    #[serde(default)]
    pub quiet: bool,
}

/// A call and its one expected outcome.
#[derive(Debug, Deserialize)]
pub struct Expectation {
    /// A one-line body.
    pub call: String,
    /// The text that it prints.
    pub text: Option<String>,
    /// Whether it fails.
    #[serde(default)]
    pub fails: bool,
    /// Whether it succeeds, whatever its text.
    #[serde(default)]
    pub holds: bool,
    /// What BotL writes while it runs.
    pub output: Option<String>,
    /// The kind of its error, or `any`.
    pub error: Option<String>,
    /// The text that its error carries.
    pub printed: Option<String>,
    /// The share of each outcome.
    pub odds: Option<BTreeMap<String, f64>>,
}

#[derive(Deserialize)]
struct Suite {
    case: Vec<Case>,
}

/// The cases in the text of one file.
pub fn parse(text: &str) -> Vec<Case> {
    toml::from_str::<Suite>(text).expect("a well-formed file of cases").case
}

impl Case {
    /// Writes the program's files into an empty or missing folder.
    pub fn write(&self, root: &Path) {
        let main = self.source.iter().map(|source| ("main.step", source));
        for (name, text) in self.files.iter().map(|(name, text)| (name.as_str(), text)).chain(main) {
            let path: PathBuf =
                if name.starts_with("lib/") { root.join(name) } else { root.join("program").join(name) };
            fs::create_dir_all(path.parent().expect("a file in a folder")).expect("a writable folder");
            fs::write(path, text).expect("a writable file");
        }
        fs::create_dir_all(root.join("lib")).expect("a writable folder");
    }

    /// A builder for the files under `root`, with each call as an entry.
    pub fn builder(&self, root: &Path) -> Builder {
        let layout = if self.layout.as_deref() == Some("natural") { Layout::Natural } else { Layout::Classic };
        let edition = self.edition.as_deref().map(|year| year.parse().expect("an edition"));
        let folder = root.join("program");
        let builder = Builder::new(if self.files.contains_key("main.bot") { folder.join("main.bot") } else { folder })
            .library(root.join("lib"))
            .lenient(!self.rejected)
            .layout(layout);
        let builder = edition.into_iter().fold(builder, Builder::edition);
        self.calls.iter().fold(builder, |builder, expectation| builder.call(&expectation.call))
    }
}
