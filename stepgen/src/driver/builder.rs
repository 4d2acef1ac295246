//! What to compile, and how.

use std::path::{Path, PathBuf};

use step_runtime::Layout;

use crate::Edition;
use crate::Level;
use crate::Lint;
use crate::analysis::plan::Optimizations;
use crate::common::options::Options;
use crate::front::Input;
use crate::sources::MemoryFiles;

/// The inputs and options of one generated module.
///
/// Each option has the name of the command line's flag for it. One that is set here outranks the program's `step.toml`.
///
/// ```no_run
/// // build.rs
/// use stepgen::{Builder, Level, Lint};
///
/// Builder::new("story").library("shared").lint(Lint::NeverCalled, Level::Allow).build();
/// ```
#[derive(Clone, Debug)]
#[must_use = "a builder does nothing until it is built"]
pub struct Builder {
    pub(crate) inputs: Vec<Input>,
    pub(crate) memory_files: Option<MemoryFiles>,
    pub(crate) options: Options,
    pub(crate) optimizations: Optimizations,
    pub(crate) calls: Vec<String>,
    #[cfg_attr(not(feature = "codegen"), allow(dead_code))]
    pub(crate) name: Option<String>,
}

impl Builder {
    /// Starts from a script, or from a folder of them.
    ///
    /// With the `steps` feature it may be the folder of a Steps building, which must then be the only path.
    pub fn new(path: impl AsRef<Path>) -> Self {
        Self::empty().path(path)
    }

    #[doc(hidden)]
    pub fn empty() -> Self {
        Self {
            inputs: Vec::new(),
            memory_files: None,
            options: Options::default(),
            optimizations: Optimizations::default(),
            calls: Vec::new(),
            name: None,
        }
    }

    /// Loads another file or folder, after those given so far.
    pub fn path(mut self, path: impl AsRef<Path>) -> Self {
        self.inputs.push(Input::Path(path.as_ref().to_owned()));
        self
    }

    /// Loads text as if it were a file with this name, after those given so far.
    pub fn source(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.inputs.push(Input::Text { name: name.into(), text: text.into() });
        self
    }

    /// Looks for every path among these files, in place of the disk or on top of it.
    pub fn files(mut self, files: MemoryFiles) -> Self {
        self.memory_files = Some(files);
        self
    }

    /// Sets the name to give `step_runtime::include_built!`. The default is that of the first path, without any
    /// extension.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Makes an undefined task, a wrong argument count and their kin warnings and run-time errors, as they are in the
    /// C# interpreter.
    pub fn lenient(mut self, lenient: bool) -> Self {
        (self.options.lenient, self.options.given.lenient) = (lenient, true);
        self
    }

    /// Sets the version of Step that the scripts are written in.
    pub fn edition(mut self, edition: Edition) -> Self {
        (self.options.edition, self.options.given.edition) = (edition, true);
        self
    }

    /// Sets how tokens become a string.
    pub fn layout(mut self, layout: Layout) -> Self {
        (self.options.layout, self.options.given.layout) = (layout, true);
        self
    }

    /// Sets the folder that `require` searches.
    pub fn library(mut self, folder: impl AsRef<Path>) -> Self {
        self.options.library = Some(folder.as_ref().to_owned());
        self
    }

    /// Sets how serious a lint's findings are.
    pub fn lint(mut self, lint: Lint, level: Level) -> Self {
        self.options.lints.push((lint, level));
        self
    }

    /// Loads text as BotL, whatever its name. The paths in it start from `folder`.
    #[doc(hidden)]
    pub fn botl_source(mut self, name: impl Into<String>, text: impl Into<String>, folder: impl Into<PathBuf>) -> Self {
        self.inputs.push(Input::Botl { name: name.into(), text: text.into(), folder: folder.into() });
        self
    }

    /// Adds a one-line body, to be compiled as a task of its own.
    #[doc(hidden)]
    pub fn call(mut self, body: impl Into<String>) -> Self {
        self.calls.push(body.into());
        self
    }

    /// Lets a body that starts with the name of a task leave out its brackets.
    #[doc(hidden)]
    pub fn bare_calls(mut self) -> Self {
        self.options.entries_may_be_bare = true;
        self
    }

    /// Lets methods stand in for externs.
    #[doc(hidden)]
    pub fn stand_ins(mut self, allowed: bool) -> Self {
        self.options.stand_ins = allowed;
        self
    }

    #[doc(hidden)]
    pub fn optimizations(mut self, optimizations: Optimizations) -> Self {
        self.optimizations = optimizations;
        self
    }

    #[cfg(any(feature = "codegen", feature = "live"))]
    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.inputs.iter().filter_map(|input| if let Input::Path(path) = input { Some(path) } else { None })
    }
}
