//! Reading a project as an editor does: from memory, however broken it is, into diagnostics and an index.
#![allow(clippy::disallowed_methods)]

mod allowing;
mod edits;
mod holes;
mod index;
mod memory;
mod positions;

use stepgen::internal::Analysis;
use stepgen::{Builder, MemoryFiles};

/// A builder of the folder `p`, which holds these files.
fn project(files: &[(&str, impl AsRef<[u8]>)]) -> Builder {
    let mut memory = MemoryFiles::new();
    files.iter().for_each(|(name, contents)| memory.insert(format!("p/{name}"), contents.as_ref()));
    Builder::new("p").files(memory)
}

fn analyse(files: &[(&str, impl AsRef<[u8]>)]) -> Analysis {
    Analysis::of(&project(files))
}

/// `file:line title` for each diagnostic.
fn findings(analysis: &Analysis) -> Vec<String> {
    let line = |message: stepgen::internal::Message<'_>| match message.subject() {
        Some(place) => format!("{}:{} {}", place.file.trim_start_matches("p/"), place.line, message.title()),
        None => message.title().to_owned(),
    };
    analysis.compilation().messages().map(line).collect()
}
