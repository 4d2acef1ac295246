//! The BotL front end: `syntax` parses, `project` reads files in order, `declarations` gives names their meanings,
//! `lower` makes the IR, and `bridge` joins it to Step.

mod ast;
mod bridge;
mod builtins;
mod declarations;
mod externs;
mod lower;
mod project;
mod structs;
mod syntax;
mod table;

use std::collections::HashSet;
use std::path::PathBuf;

use crate::common::diagnostic::Diagnostics;
use crate::common::options::Options;
use crate::common::text::{FileId, Sources};
use crate::driver::languages::BotlInput;
use crate::ir;
use crate::sources::FileSystem;
use declarations::Declarations;

/// The BotL half of a program, read and declared.
pub(crate) struct Unit {
    declarations: Declarations,
    /// Each query given as a call, unless it did not parse.
    queries: Vec<(FileId, Option<ast::Expr>)>,
    /// The literal paths of `load` and `load_table` that could be read.
    loaded: HashSet<String>,
    files: Vec<PathBuf>,
}

impl Unit {
    /// There is none without inputs. What is wrong with a query goes to `query_diagnostics`.
    pub fn read(
        inputs: &[BotlInput],
        query_files: &[FileId],
        options: &Options,
        files: &dyn FileSystem,
        sources: &mut Sources,
        [diagnostics, query_diagnostics]: [&mut Diagnostics; 2],
    ) -> Option<Self> {
        inputs.first()?;
        let queries: Vec<_> =
            query_files.iter().map(|&file| (file, syntax::parse_query(file, sources, query_diagnostics))).collect();
        let project =
            project::read(inputs, queries.iter().flat_map(|(_, query)| query), options, files, sources, diagnostics);
        let declarations = Declarations::gather(project.statements, options, diagnostics);
        Some(Self { declarations, queries, loaded: project.loaded, files: project.files })
    }

    /// The canonical paths of the files that it has read.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Adds its tasks to a program that holds the Step half.
    pub fn lower(
        &self,
        program: &mut ir::Program,
        options: &Options,
        sources: &Sources,
        diagnostics: &mut Diagnostics,
    ) {
        lower::lower(self, program, options, sources, diagnostics);
    }
}
