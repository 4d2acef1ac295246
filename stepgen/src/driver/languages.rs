//! Sorts a build's inputs by the language that they are written in.

use std::path::{Path, PathBuf};

use crate::Builder;
use crate::common::diagnostic::Diagnostics;
use crate::front::step::project::Input;
use crate::sources::{FileSystem, Kind, Search, has_extension};

/// A BotL file, or text that stands for one.
#[cfg_attr(not(feature = "botl"), allow(dead_code))]
pub(crate) struct BotlInput {
    pub path: PathBuf,
    pub text: Option<String>,
    /// Where the paths in it start from.
    pub folder: PathBuf,
}

#[derive(Default)]
pub(crate) struct Sorted {
    pub step: Vec<Input>,
    pub botl: Vec<BotlInput>,
}

/// In a folder that has `.bot` files and no `.step` file, CSV files are read only if BotL names them.
pub(crate) fn sort(builder: &Builder, files: &dyn FileSystem) -> Sorted {
    let mut sorted = Sorted::default();
    let file = |path: &Path, text: Option<&String>| BotlInput {
        path: path.to_owned(),
        text: text.cloned(),
        folder: path.parent().unwrap_or(path).to_owned(),
    };
    let library = builder.options.library.as_deref().and_then(|library| files.canonical(library).ok());
    for input in &builder.inputs {
        match input {
            Input::Path(folder) if matches!(files.kind(folder), Ok(Kind::Folder)) => {
                // The Step reader goes through the folder too, and reports whatever is wrong with it.
                let search =
                    Search { extensions: &["bot", "step"], lower_case_only: false, except: library.as_deref() };
                let (mut botl, step): (Vec<_>, Vec<_>) = search
                    .run(files, folder, &mut Diagnostics::default())
                    .into_iter()
                    .partition(|path| has_extension(path, "bot"));
                // What the main file requires is read where it says so.
                botl.sort_by_key(|path| *path != folder.join("main.bot"));
                sorted.step.extend((botl.is_empty() || !step.is_empty()).then(|| input.clone()));
                sorted.botl.extend(botl.into_iter().map(|path| BotlInput { path, text: None, folder: folder.clone() }));
            }
            Input::Path(path) if has_extension(path, "bot") => sorted.botl.push(file(path, None)),
            Input::Text { name, text } if has_extension(name.as_ref(), "bot") => {
                sorted.botl.push(file(name.as_ref(), Some(text)))
            }
            _ => sorted.step.push(input.clone()),
        }
    }
    let inline = |(name, text, folder): &(String, String, PathBuf)| BotlInput {
        path: name.into(),
        text: Some(text.clone()),
        folder: folder.clone(),
    };
    sorted.botl.extend(builder.botl_sources.iter().map(inline));
    sorted
}
