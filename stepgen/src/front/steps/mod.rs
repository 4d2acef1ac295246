//! The compiler for Steps, the teaching language of buildings and floors.
//!
//! Steps is unrelated to Step, although both use `.step` files. It has no backtracking, so it skips the IR and becomes
//! plain Rust functions and loops.

pub(crate) mod ast;
pub(crate) mod callee;
mod checks;
mod project;
pub(crate) mod scopes;
mod syntax;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;
use std::{panic, thread};

use crate::common::diagnostic::Diagnostics;
use crate::common::options::Options;
use crate::common::text::Sources;
use crate::sources::FileSystem;

/// Enough for the formatter, unoptimised, at the deepest nesting that the parser lets through.
const FORMATTER_STACK: usize = 128 << 20;

/// A Steps program that has passed every check.
#[derive(Debug)]
pub struct Building {
    program: ast::Program,
    sources: Arc<Sources>,
}

/// `path` is a building's folder, or its `.building` file.
pub(crate) fn compile(
    path: &Path,
    options: &Options,
    files: &dyn FileSystem,
    diagnostics: &mut Diagnostics,
) -> (Arc<Sources>, Option<Building>) {
    // Steps defines these mistakes as run-time errors that `attempt` can catch, so they only warn unless denied.
    let options = Options { lenient: true, ..options.clone() };
    let mut sources = Sources::default();
    let project = project::read(path, files, &mut sources, diagnostics);
    diagnostics.apply_levels(|lint| options.level(lint));
    if let Some(project) = project.as_ref().filter(|_| !diagnostics.has_errors()) {
        checks::check(project, diagnostics);
        diagnostics.apply_levels(|lint| options.level(lint));
    }
    let (sources, project) = (Arc::new(sources), project.filter(|_| !diagnostics.has_errors()));
    (Arc::clone(&sources), project.map(|project| Building { program: project.program, sources }))
}

impl Building {
    /// The items of the generated module, formatted.
    pub fn to_rust(&self) -> String {
        let write = || {
            crate::back::rust::format(crate::back::steps::generate(
                &self.program,
                &self.sources,
                &quote::quote!(::step_runtime),
            ))
        };
        thread::scope(|scope| match thread::Builder::new().stack_size(FORMATTER_STACK).spawn_scoped(scope, write) {
            Ok(writer) => writer.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
            Err(_) => write(),
        })
    }
}
