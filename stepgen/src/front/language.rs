//! What a front end is given, and what it gives back.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use step_runtime::{Hosted, Module};

use super::Links;
use crate::common::diagnostic::Diagnostics;
use crate::common::limits;
use crate::common::options::Options;
use crate::common::text::{FileId, Sources};
use crate::index::IndexBuilder;
use crate::ir;
use crate::sources::{self, FileSystem};

/// The script type of code that runs in the compiler, which has no host.
pub(crate) struct InCompiler;

impl Hosted<()> for InCompiler {}

/// What the front ends of one build share.
pub(crate) struct Context<'c> {
    pub options: &'c Options,
    pub files: &'c dyn FileSystem,
    /// Runs code while compiling. The driver supplies it, since a front end knows no back end.
    pub start: fn(ir::Program) -> Module<InCompiler>,
    pub sources: Sources,
    pub diagnostics: Diagnostics,
    pub links: Links,
    /// There is none unless it was asked for, since a build has no use for it.
    pub index: Option<IndexBuilder>,
    /// The canonical paths of the files that have been read, in whichever language.
    loaded: HashSet<PathBuf>,
}

impl<'c> Context<'c> {
    pub fn new(options: &'c Options, files: &'c dyn FileSystem, start: fn(ir::Program) -> Module<InCompiler>) -> Self {
        let (sources, diagnostics, links, loaded) = Default::default();
        Self { options, files, start, sources, diagnostics, links, index: None, loaded }
    }

    /// The canonical path of the library folder, if there is one.
    pub fn library(&self) -> Option<PathBuf> {
        self.files.canonical(self.options.library.as_deref()?).ok()
    }

    /// Without a canonical path a file cannot be read either, and loading it says why.
    pub fn canonical_or_same(&self, path: &Path) -> PathBuf {
        self.files.canonical(path).unwrap_or_else(|_| path.to_owned())
    }

    /// Reads a file, unless that has been done already or cannot be.
    pub fn load_once(&mut self, path: &Path) -> Option<FileId> {
        if !self.loaded.insert(self.canonical_or_same(path)) {
            return None;
        }
        let file = sources::load(self.files, path, &mut self.sources, &mut self.diagnostics);
        self.links.is_incomplete |= file.is_none();
        file
    }

    /// The same for a file that is not text.
    pub fn read_once(&mut self, path: &Path) -> Option<Arc<[u8]>> {
        let bytes = self
            .loaded
            .insert(self.canonical_or_same(path))
            .then(|| sources::read_bytes(self.files, path, &mut self.diagnostics))?;
        self.links.is_incomplete |= bytes.is_none();
        bytes
    }

    /// Adds text that stands for a file, unless it is too large.
    pub fn add_text(&mut self, path: &Path, text: &str) -> Option<FileId> {
        let name = path.to_string_lossy().into_owned();
        if text.len() > limits::FILE_BYTES {
            self.diagnostics.push(sources::too_large(&name));
            self.links.is_incomplete = true;
            return None;
        }
        Some(self.sources.add(name, text.to_owned()))
    }
}

/// One language's share of a program, read but not yet checked.
pub(crate) trait Unit {
    /// Checks it, indexes it and adds it to the program. Every language has been read by now.
    fn translate(self: Box<Self>, translation: &mut ir::Translation, context: &mut Context<'_>);
}
