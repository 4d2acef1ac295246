//! What comes of running the passes.

use std::path::PathBuf;
use std::sync::Arc;

#[cfg(feature = "steps")]
use super::checked::Building;
use super::checked::Checked;
use super::message::Message;
use crate::common::diagnostic::Diagnostics;
use crate::common::options::Options;
use crate::common::text::Sources;
use crate::index::Index;

/// The outcome of compiling: messages, and a program unless one of them is an error.
#[derive(Debug)]
pub struct Compilation {
    pub(super) sources: Arc<Sources>,
    pub(super) diagnostics: Diagnostics,
    /// Empty unless it was asked for.
    pub(super) index: Index,
    pub(super) program: Option<Checked>,
    #[cfg(feature = "steps")]
    building: Option<Building>,
    /// The builder's, completed from `step.toml`.
    pub(super) options: Options,
    pub(super) files_read: Vec<PathBuf>,
    pub(super) folders_listed: Vec<PathBuf>,
}

impl Compilation {
    /// With no program yet.
    pub(super) fn new(sources: Sources, diagnostics: Diagnostics, index: Option<Index>, options: &Options) -> Self {
        Self {
            sources: Arc::new(sources),
            diagnostics,
            index: index.unwrap_or_default(),
            program: None,
            #[cfg(feature = "steps")]
            building: None,
            options: options.clone(),
            files_read: Vec::new(),
            folders_listed: Vec::new(),
        }
    }

    #[cfg(feature = "steps")]
    pub(super) fn accept_building(&mut self, program: crate::ir::building::ast::Program) {
        self.building = Some(Building { program, sources: Arc::clone(&self.sources) });
    }

    /// In order of place.
    pub fn messages(&self) -> impl Iterator<Item = Message<'_>> {
        self.diagnostics.iter().map(|diagnostic| Message { diagnostic, sources: &self.sources })
    }

    /// The program, unless it was refused.
    pub fn program(&self) -> Option<&Checked> {
        self.program.as_ref()
    }

    /// The program if it is in Steps, unless it was refused.
    #[cfg(feature = "steps")]
    pub fn building(&self) -> Option<&Building> {
        self.building.as_ref()
    }

    /// Every file on the disk that was consulted, in order, including those that could not be read.
    pub fn files_read(&self) -> &[PathBuf] {
        &self.files_read
    }

    /// Every folder on the disk that was listed, likewise.
    pub fn folders_listed(&self) -> &[PathBuf] {
        &self.folders_listed
    }
}
