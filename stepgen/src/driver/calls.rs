//! The bodies given as calls. A mistake in one is an error of that call alone, not of the program.

use step_runtime::ErrorKind;

use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::common::text::{FileId, Sources};

/// Why one body given on the command line does not compile.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CallError {
    /// The kind of error that running it would have raised.
    pub kind: ErrorKind,
    /// The diagnostic.
    pub message: String,
}

/// Makes a file of each body, whose name is also that of its task.
pub(super) fn add_files(bodies: &[String], sources: &mut Sources) -> Vec<FileId> {
    bodies.iter().zip(1..).map(|(body, number)| sources.add(format!("<call {number}>"), body.clone())).collect()
}

/// Takes out what has been found in the calls' files. Gives the name of each call's task, or its first error.
pub(super) fn take_errors(
    files: &[FileId],
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Vec<Result<String, CallError>> {
    let call_of = |diagnostic: &Diagnostic| files.binary_search(&diagnostic.span?.file).ok();
    let mut calls: Vec<_> = files.iter().map(|&file| Ok(sources.name(file).to_owned())).collect();
    for diagnostic in diagnostics.take_where(|diagnostic| call_of(diagnostic).is_some()) {
        if let Some(call) = call_of(&diagnostic).filter(|&call| diagnostic.is_error() && calls[call].is_ok()) {
            calls[call] = Err(CallError { kind: kind_of(&diagnostic), message: diagnostic.render(sources, false) });
        }
    }
    calls
}

fn kind_of(diagnostic: &Diagnostic) -> ErrorKind {
    match diagnostic.lint {
        Some(Lint::UndefinedTask | Lint::UnsetGlobal) => ErrorKind::Undefined,
        Some(Lint::ArgumentCount) => ErrorKind::Arity,
        _ => diagnostic.raises.unwrap_or(ErrorKind::Other),
    }
}
