//! Reads a whole program: its files in loading order, the libraries they require, its tables and its folders.

mod folders;
#[cfg(test)]
mod tests;
mod usage;

use std::cell::OnceCell;
use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};

use self::usage::Usage;
use super::ast::{Declaration, Item, Name};
use super::syntax::{Definition, parse_file};
use super::table;
use crate::common::diagnostic::{Diagnostic, Diagnostics, nearest};
use crate::common::limits;
use crate::common::options::Options;
use crate::common::text::{FileId, Sources};
use crate::sources::{self, FileSystem, Kind, Search, too_large};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    /// A file or a folder.
    Path(PathBuf),
    /// A table if the name ends in `.csv`, and otherwise Step.
    Text { name: String, text: String },
}

#[derive(Debug, Default)]
pub(crate) struct Project {
    /// In load order.
    pub items: Vec<Item>,
    /// The files that only a `require` brought in.
    pub library_files: HashSet<FileId>,
}

/// Whatever has an error is reported and left out.
pub(crate) fn read(
    inputs: &[Input],
    options: &Options,
    files: &dyn FileSystem,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Project {
    let library = options.library.as_deref().and_then(|library| files.canonical(library).ok());
    let mut loader = Loader {
        options,
        files,
        sources,
        diagnostics,
        library,
        loaded: options.claimed.iter().cloned().collect(),
        library_files: Vec::new(),
        named: HashSet::new(),
        parts: Vec::new(),
    };
    for input in inputs {
        loader.input(input);
    }
    loader.finish()
}

/// A piece of the program. What tables and folders add depends on all the `.step` files, so they wait.
enum Part {
    Item(Item),
    Table(FileId),
    /// A `folder_structure`, and the folder of the file that declares it.
    Folders(Declaration, PathBuf),
}

/// A file whose definitions are being added.
struct OpenFile {
    definitions: std::vec::IntoIter<Definition>,
    path: Option<PathBuf>,
}

struct Loader<'a> {
    options: &'a Options,
    files: &'a dyn FileSystem,
    sources: &'a mut Sources,
    diagnostics: &'a mut Diagnostics,
    /// This and the paths below are canonical.
    library: Option<PathBuf>,
    loaded: HashSet<PathBuf>,
    library_files: Vec<(PathBuf, FileId)>,
    /// The files that the inputs lead to.
    named: HashSet<PathBuf>,
    parts: Vec<Part>,
}

impl Loader<'_> {
    fn input(&mut self, input: &Input) {
        match input {
            Input::Text { name, text } if text.len() > limits::FILE_BYTES => self.diagnostics.push(too_large(name)),
            Input::Text { name, text } => {
                let file = self.sources.add(name.clone(), text.clone());
                self.add(file, None);
            }
            Input::Path(path) if matches!(self.files.kind(path), Ok(Kind::Folder)) => {
                let except = self.library.as_deref();
                let search = Search { extensions: &["step", "csv"], lower_case_only: self.options.lenient, except };
                for file in search.run(self.files, path, self.diagnostics) {
                    self.named_file(&file);
                }
            }
            Input::Path(path) => self.named_file(path),
        }
    }

    fn named_file(&mut self, path: &Path) {
        // Without a canonical path the file cannot be read either, and loading it says why.
        let canonical = self.files.canonical(path).unwrap_or_else(|_| path.to_owned());
        self.named.insert(canonical.clone());
        if let Some(file) = self.load_once(path, canonical) {
            self.add(file, Some(path.to_owned()));
        }
    }

    fn load_once(&mut self, path: &Path, canonical: PathBuf) -> Option<FileId> {
        self.loaded.insert(canonical).then(|| sources::load(self.files, path, self.sources, self.diagnostics)).flatten()
    }

    fn add(&mut self, file: FileId, path: Option<PathBuf>) {
        if table::is_table(self.sources.name(file)) {
            return self.parts.push(Part::Table(file));
        }
        // A stack in place of recursion, since a chain of libraries may be of any length.
        let mut open_files = vec![self.open(file, path)];
        while let Some(current) = open_files.last_mut() {
            match current.definitions.next() {
                Some(Definition::Item(item)) => self.parts.push(Part::Item(item)),
                Some(Definition::FolderStructure(declaration)) => self.folders(declaration, current.path.as_deref()),
                Some(Definition::Require(name)) => open_files.extend(self.require(&name)),
                None => drop(open_files.pop()),
            }
        }
    }

    fn open(&mut self, file: FileId, path: Option<PathBuf>) -> OpenFile {
        if let Some(error) = crate::front::buildings::stray_file(file, self.sources) {
            self.diagnostics.push(error);
            return OpenFile { definitions: Vec::new().into_iter(), path };
        }
        let definitions = parse_file(file, self.sources, self.options.edition, self.diagnostics);
        OpenFile { definitions: definitions.into_iter(), path }
    }

    fn folders(&mut self, declaration: Declaration, declaring_file: Option<&Path>) {
        match declaring_file.and_then(Path::parent) {
            Some(folder) => self.parts.push(Part::Folders(declaration, folder.to_owned())),
            None => self.diagnostics.push(
                Diagnostic::error(declaration.name.span, "this text is not in a folder")
                    .hint("move the `folder_structure` into a `.step` file"),
            ),
        }
    }

    fn require(&mut self, name: &Name) -> Option<OpenFile> {
        let (path, canonical) = self.locate(name).map_err(|error| self.diagnostics.push(*error)).ok()?;
        let file = self.load_once(&path, canonical.clone())?;
        self.library_files.push((canonical, file));
        Some(self.open(file, Some(path)))
    }

    /// A library's path as it should be shown, and its canonical path.
    fn locate(&self, name: &Name) -> Result<(PathBuf, PathBuf), Box<Diagnostic>> {
        let error = |title: String, hint: &str| Box::new(Diagnostic::error(name.span, title).hint(hint));
        let outside =
            || error(format!("`{}` is outside the library folder", name.text), "copy the file into the library folder");
        let relative = PathBuf::from(format!("{}.step", name.text));
        if !relative.components().all(|part| matches!(part, Component::Normal(_))) {
            return Err(outside());
        }
        let choose_folder = "name the library folder with `--lib`, or with the `library` option of the build";
        let Some(folder) = &self.options.library else {
            return Err(error(format!("there is no library folder to find `{}` in", name.text), choose_folder));
        };
        let Some(library) = &self.library else {
            return Err(error(format!("there is no library folder `{}`", sources::display(folder)), choose_folder));
        };
        let path = folder.join(relative);
        match self.files.canonical(&path) {
            Ok(canonical) if canonical.starts_with(library) => Ok((path, canonical)),
            Ok(_) => Err(outside()),
            Err(_) => {
                let present = self.files.list(folder).unwrap_or_default();
                let present = present.iter().filter_map(|file| file.to_str()?.strip_suffix(".step"));
                let hint = match nearest(&name.text, present) {
                    Some(similar) => format!("did you mean `{similar}`?"),
                    None => format!("it should be at `{}`", sources::display(&path)),
                };
                Err(error(format!("there is no library `{}`", name.text), &hint))
            }
        }
    }

    fn finish(self) -> Project {
        let Self { options, files, sources, diagnostics, parts, .. } = self;
        let usage = OnceCell::new();
        let usage = || usage.get_or_init(|| Usage::of(&parts));
        let is_used = |task: &str, count| usage().has(task, count);
        let mut expansions = Vec::new();
        for part in &parts {
            let mut added = Vec::new();
            match part {
                Part::Item(_) => continue,
                Part::Table(file) => table::read(*file, sources, options.edition, &is_used, &mut added, diagnostics),
                Part::Folders(declaration, folder) => {
                    let is_random = usage().is_random(&declaration.name.text);
                    added = folders::expand(declaration, folder, is_random, files, sources, diagnostics);
                }
            }
            expansions.push(added);
        }
        let mut items = Vec::with_capacity(parts.len() + expansions.iter().map(Vec::len).sum::<usize>());
        let mut expansions = expansions.into_iter();
        for part in parts {
            match part {
                Part::Item(item) => items.push(item),
                Part::Table(_) | Part::Folders(..) => items.extend(expansions.next().unwrap_or_default()),
            }
        }
        let only_required = self.library_files.into_iter().filter(|(path, _)| !self.named.contains(path));
        Project { items, library_files: only_required.map(|(_, file)| file).collect() }
    }
}
