//! Finds cycles among the modules of a crate, from its source alone.
//!
//! The rule: among a module and its children, "uses" is acyclic. A child stands for all that is below it, and the
//! module for its own items. An item belongs to the module that defines it, whatever re-exports lead there, and
//! re-exporting from a child is not using it. Test code is left out.
//!
//! Only paths are read. A method that one module adds to another's type can be called unseen.

mod cycles;
mod modules;
mod paths;
mod resolve;

use std::path::Path;

pub use cycles::Cycle;

/// The cycles in the crate whose root file is `root`. `read` gives a file's text, or `None` if there is no such file.
///
/// # Panics
///
/// If a module has no file, or does not parse.
pub fn find_cycles(root: &Path, read: &dyn Fn(&Path) -> Option<String>) -> Vec<Cycle> {
    cycles::among(resolve::uses(&modules::load(root, read)))
}
