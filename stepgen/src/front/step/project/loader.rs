//! Loads the files in order, splicing in what they require.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};

use super::folders;
use super::usage::{Part, Usage};
use crate::common::diagnostic::{Diagnostic, Outcome, Written, nearest};
use crate::common::options::Edition;
use crate::common::text::FileId;
use crate::front::recognition::stray_file;
use crate::front::step::ast::{Declaration, Definition, Item, Name, Rename, WordForm};
use crate::front::step::syntax::parse_file;
use crate::front::step::table;
use crate::front::{Context, Located};
use crate::sources;

/// The library that needs no folder. One of the same name in the library folder takes its place.
const SHIPPED_NAME: &str = "pronouns";
const SHIPPED: &str = include_str!("pronouns.step");

#[derive(Debug, Default)]
pub(crate) struct Project {
    /// In load order.
    pub items: Vec<Item>,
    /// The files that only a `require` brought in.
    pub library_files: HashSet<FileId>,
    /// In load order.
    pub renames: Vec<Rename>,
    pub words: Vec<WordForm>,
}

/// A file's name says whether it is a table. Whatever has an error is reported, and leaves a hole.
pub(crate) fn read(inputs: &[Located], context: &mut Context<'_>) -> Project {
    let (library_files, named, parts, renames, words) = Default::default();
    let mut loader =
        Loader { library: context.library(), context, library_files, named, parts, renames, words, shipped: None };
    inputs.iter().for_each(|input| loader.input(input));
    loader.finish()
}

/// A file whose definitions are being added.
struct OpenFile {
    definitions: std::vec::IntoIter<Definition>,
    path: Option<PathBuf>,
}

struct Loader<'l, 'c> {
    context: &'l mut Context<'c>,
    /// This and the paths below are canonical.
    library: Option<PathBuf>,
    library_files: Vec<(PathBuf, FileId)>,
    /// The files that the inputs lead to.
    named: HashSet<PathBuf>,
    parts: Vec<Part>,
    renames: Vec<Rename>,
    words: Vec<WordForm>,
    /// The library that comes with the compiler, once it has been required.
    shipped: Option<FileId>,
}

impl Loader<'_, '_> {
    fn input(&mut self, Located { path, text, .. }: &Located) {
        let file = match text {
            Some(text) => self.context.add_text(path, text),
            None if table::is_workbook(&sources::display(path)) => return self.workbook(path),
            None => {
                self.named.insert(self.context.canonical_or_same(path));
                self.context.load_once(path)
            }
        };
        if let Some(file) = file {
            self.add(file, text.is_none().then(|| path.clone()));
        }
    }

    fn workbook(&mut self, path: &Path) {
        let name = sources::display(path);
        if self.context.options.edition < Edition::E2027 {
            let error = Diagnostic::placeless(format!("`{name}` is a workbook, which only edition 2027 reads"));
            return self.report_missing(error.hint("put `edition = \"2027\"` in step.toml, or export it as CSV"));
        }
        match self
            .context
            .read_once(path)
            .map(|bytes| table::add_sheets(&name, &bytes, &mut self.context.sources, &mut self.context.diagnostics))
        {
            Some(Ok(sheets)) => self.parts.extend(sheets.into_iter().map(Part::Table)),
            Some(Err(error)) => self.report_missing(*error),
            None => {}
        }
    }

    /// Reports source that is missing altogether.
    fn report_missing(&mut self, error: Diagnostic) {
        self.context.diagnostics.push(error);
        self.context.links.is_incomplete = true;
    }

    fn add(&mut self, file: FileId, path: Option<PathBuf>) {
        if table::is_table(self.context.sources.name(file), self.context.options.edition) {
            return self.parts.push(Part::Table(file));
        }
        // A stack in place of recursion, since a chain of libraries may be of any length.
        let mut open_files = vec![self.open(file, path)];
        while let Some(current) = open_files.last_mut() {
            match current.definitions.next() {
                Some(Definition::Item(item)) => self.parts.push(Part::Item(item)),
                Some(Definition::FolderStructure(declaration)) => self.folders(declaration, current.path.as_deref()),
                Some(Definition::Rename(rename)) => self.renames.push(rename),
                Some(Definition::Words(words)) => self.words.extend(words),
                Some(Definition::Require(name)) => open_files.extend(self.require(&name)),
                None => drop(open_files.pop()),
            }
        }
    }

    fn open(&mut self, file: FileId, path: Option<PathBuf>) -> OpenFile {
        if let Some(error) = stray_file(file, &self.context.sources) {
            self.report_missing(error);
            return OpenFile { definitions: Vec::new().into_iter(), path };
        }
        let definitions =
            parse_file(file, &self.context.sources, self.context.options.edition, &mut self.context.diagnostics);
        OpenFile { definitions: definitions.into_iter(), path }
    }

    fn folders(&mut self, declaration: Declaration, declaring_file: Option<&Path>) {
        match declaring_file.and_then(Path::parent) {
            Some(folder) => self.parts.push(Part::Folders(declaration, folder.to_owned())),
            None => self.report_missing(
                Diagnostic::error(declaration.name.span, "this text is not in a folder")
                    .hint("move the `folder_structure` into a `.step` file"),
            ),
        }
    }

    fn require_shipped(&mut self) -> Option<OpenFile> {
        let Context { sources, diagnostics, .. } = &mut *self.context;
        let file = self
            .shipped
            .is_none()
            .then(|| sources.add(format!("<library>/{SHIPPED_NAME}.step"), SHIPPED.to_owned()))?;
        self.shipped = Some(file);
        Some(OpenFile { definitions: parse_file(file, sources, Edition::E2027, diagnostics).into_iter(), path: None })
    }

    fn require(&mut self, name: &Name) -> Option<OpenFile> {
        let located = self.locate(name);
        if located.is_err() && name.text == SHIPPED_NAME {
            return self.require_shipped();
        }
        let (path, canonical) = located.map_err(|error| self.report_missing(*error)).ok()?;
        let file = self.context.load_once(&path)?;
        self.library_files.push((canonical, file));
        Some(self.open(file, Some(path)))
    }

    /// A library's path as it should be shown, and its canonical path.
    fn locate(&self, name: &Name) -> Outcome<(PathBuf, PathBuf)> {
        let error = |title: String, hint: &str| Box::new(Diagnostic::error(name.span, title).hint(hint));
        let outside =
            || error(format!("`{}` is outside the library folder", name.text), "copy the file into the library folder");
        let relative = PathBuf::from(format!("{}.step", name.text));
        if !relative.components().all(|part| matches!(part, Component::Normal(_))) {
            return Err(outside());
        }
        let choose_folder = "name the library folder with `library` in step.toml or in the build, or with `--lib`";
        let Some(folder) = &self.context.options.library else {
            let error = error(format!("there is no library folder to find `{}` in", name.text), choose_folder);
            let written = Written { name: &name.text, span: name.span, sources: &self.context.sources };
            return Err(error.did_you_mean(written, nearest(&name.text, [SHIPPED_NAME])).into());
        };
        let Some(library) = &self.library else {
            return Err(error(format!("there is no library folder `{}`", sources::display(folder)), choose_folder));
        };
        let path = folder.join(relative);
        match self.context.files.canonical(&path) {
            Ok(canonical) if canonical.starts_with(library) => Ok((path, canonical)),
            Ok(_) => Err(outside()),
            Err(_) => {
                let present = self.context.files.list(folder).unwrap_or_default();
                let present = present.iter().filter_map(|file| file.to_str()?.strip_suffix(".step"));
                let error = Diagnostic::error(name.span, format!("there is no library `{}`", name.text));
                let written = Written { name: &name.text, span: name.span, sources: &self.context.sources };
                Err(Box::new(match nearest(&name.text, present.chain([SHIPPED_NAME])) {
                    None => error.hint(format!("it should be at `{}`", sources::display(&path))),
                    near => error.did_you_mean(written, near),
                }))
            }
        }
    }

    fn finish(self) -> Project {
        let Self { context: Context { options, files, sources, diagnostics, .. }, parts, mut words, .. } = self;
        let usage = OnceCell::new();
        let usage = || usage.get_or_init(|| Usage::of(&parts));
        let is_used = |task: &str, count| usage().has(task, count);
        let mut expansions = Vec::new();
        for part in &parts {
            let mut added = Vec::new();
            match part {
                Part::Item(_) => continue,
                Part::Table(file) => {
                    table::read(*file, sources, options.edition, &is_used, &mut added, &mut words, diagnostics)
                }
                Part::Folders(declaration, folder) => {
                    let is_random = usage().is_random(&declaration.name.text);
                    added = folders::expand(declaration, folder, is_random, *files, sources, diagnostics);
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
        let library_files = only_required.map(|(_, file)| file).chain(self.shipped).collect();
        Project { items, renames: self.renames, words, library_files }
    }
}
