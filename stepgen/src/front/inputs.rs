//! What a build is given, sorted by the language that it is written in.

use std::path::{Path, PathBuf};

use super::Context;
use super::recognition::is_building;
use crate::common::diagnostic::Diagnostics;
use crate::common::extension::has_extension;
use crate::common::options::{Edition, Options};
use crate::sources::{Search, Tree};

/// In the order in which they are read. BotL comes before Step so that it can claim the tables that it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Steps,
    Botl,
    Step,
}

impl Language {
    /// Whether its program cannot be mixed with any other.
    pub fn stands_alone(self) -> bool {
        self == Self::Steps
    }

    /// Whether its mistakes are run-time errors that a program can catch, and so only warn.
    pub fn is_lenient(self) -> bool {
        self == Self::Steps
    }

    /// Whether a call is a query, with variables for an answer.
    pub fn takes_queries(self) -> bool {
        self == Self::Botl
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    /// A file or a folder.
    Path(PathBuf),
    /// Text that stands for a file, whose name tells its language.
    Text { name: String, text: String },
    /// BotL, whatever its name. The paths in it start from `folder`.
    Botl { name: String, text: String, folder: PathBuf },
}

/// A file to read, or a building.
pub(crate) struct Located {
    pub path: PathBuf,
    /// Text that stands for the file.
    pub text: Option<String>,
    /// The folder that the build was given, or else the one that the file is in.
    #[cfg_attr(not(feature = "botl"), allow(dead_code))]
    pub folder: PathBuf,
}

impl Located {
    fn file(path: &Path, text: Option<&String>) -> Self {
        Self { path: path.to_owned(), text: text.cloned(), folder: path.parent().unwrap_or(path).to_owned() }
    }
}

/// The part of a build that is in one language.
pub(crate) struct Share {
    pub language: Language,
    pub inputs: Vec<Located>,
    /// Whether the bodies given as calls are in this language.
    pub has_calls: bool,
}

/// A building stands alone. Any other program has a share in Step, if only an empty one.
pub(crate) fn sort_by_language(inputs: &[Input], context: &mut Context<'_>) -> Vec<Share> {
    let building = inputs.iter().find_map(|input| match input {
        Input::Path(path) if is_building(path, context.files) => Some(Located::file(path, None)),
        _ => None,
    });
    if let Some(building) = building {
        return vec![Share { language: Language::Steps, inputs: vec![building], has_calls: false }];
    }
    let (mut botl, mut step, mut inline_botl) = (Vec::new(), Vec::new(), Vec::new());
    for input in inputs {
        let file = match input {
            Input::Path(folder) if context.files.is_folder(folder) => {
                sort_folder(folder, &mut botl, &mut step, context);
                continue;
            }
            Input::Botl { name, text, folder } => {
                inline_botl.push(Located { folder: folder.clone(), ..Located::file(name.as_ref(), Some(text)) });
                continue;
            }
            Input::Path(path) => Located::file(path, None),
            Input::Text { name, text } => Located::file(name.as_ref(), Some(text)),
        };
        if has_extension(&file.path, "bot") { botl.push(file) } else { step.push(file) }
    }
    botl.append(&mut inline_botl);
    let is_all_botl = step.is_empty() && !botl.is_empty();
    let botl = (!botl.is_empty()).then_some(Share { language: Language::Botl, inputs: botl, has_calls: is_all_botl });
    botl.into_iter().chain([Share { language: Language::Step, inputs: step, has_calls: !is_all_botl }]).collect()
}

/// In a folder that has `.bot` files and no `.step` file, CSV files are read only if BotL names them.
fn sort_folder(folder: &Path, botl: &mut Vec<Located>, step: &mut Vec<Located>, context: &mut Context<'_>) {
    let located = |path: PathBuf| Located { path, text: None, folder: folder.to_owned() };
    let mut about_folder = Diagnostics::default();
    let tree = Tree::list(context.files, folder, context.library().as_deref(), &mut about_folder);
    let is_partly_unread = about_folder.has_errors();
    let scripts =
        Search { extensions: &["bot", "step"], lower_case_only: false }.run(&tree, &mut Diagnostics::default());
    let (mut botl_files, step_files): (Vec<_>, Vec<_>) =
        scripts.into_iter().partition(|path| has_extension(path, "bot"));
    if botl_files.is_empty() || !step_files.is_empty() {
        let Options { edition, lenient, .. } = *context.options;
        let extensions = [&["step"], edition.table_extensions()].concat();
        let search = Search { extensions: &extensions, lower_case_only: lenient && edition < Edition::E2027 };
        step.extend(search.run(&tree, &mut about_folder).into_iter().map(located));
        context.links.is_incomplete |= is_partly_unread;
        context.diagnostics.extend(about_folder.take_where(|_| true));
    }
    // What the main file requires is read where it says so.
    botl_files.sort_by_key(|path| *path != folder.join("main.bot"));
    botl.extend(botl_files.into_iter().map(located));
}
