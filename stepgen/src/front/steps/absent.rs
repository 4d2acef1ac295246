//! Takes the place of the Steps compiler when its feature is off.

use std::path::Path;
use std::sync::Arc;

use crate::common::diagnostic::{Diagnostic, Diagnostics};
use crate::common::options::Options;
use crate::common::text::Sources;
use crate::sources::{self, FileSystem};

/// A Steps program, of which there can be none.
#[derive(Debug)]
pub enum Building {}

pub(crate) fn compile(
    path: &Path,
    _: &Options,
    _: &dyn FileSystem,
    diagnostics: &mut Diagnostics,
) -> (Arc<Sources>, Option<Building>) {
    let error =
        Diagnostic::placeless(format!("`{}` is a Steps building, and Steps is not enabled", sources::display(path)));
    diagnostics.push(error.hint("turn on the `steps` feature of both stepgen and step-runtime in Cargo.toml"));
    (Arc::default(), None)
}

impl Building {
    /// The items of the generated module, formatted.
    pub fn to_rust(&self) -> String {
        match *self {}
    }
}
