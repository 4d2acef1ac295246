//! Reads a BotL program's files in order: those given, those they require, and then those they load.

use std::collections::{HashSet, VecDeque};
use std::path::{Component, Path, PathBuf};

use super::ast::{Expr, Kind, Query, Statement};
use super::bridge::step_name;
use super::{syntax, table};
use crate::common::diagnostic::Diagnostic;
use crate::common::text::{FileId, Span};
use crate::front::{Context, Located};
use crate::sources;

pub(super) struct Project {
    /// With each `require`, and each `table` that names a file, replaced by what it reads.
    pub statements: Vec<Statement>,
    /// The literal paths of `load` and `load_table` that could be read.
    pub loaded: HashSet<String>,
    /// The stretches that could not be read.
    pub holes: Vec<Span>,
}

struct Loader<'l, 'c> {
    context: &'l mut Context<'c>,
    /// Where paths start from.
    folder: PathBuf,
    statements: Vec<Statement>,
    holes: Vec<Span>,
    /// Calls of `load`, and with `true` of `load_table`, that have literal paths.
    loads: VecDeque<(String, Span, bool)>,
}

pub(super) fn read(inputs: &[Located], queries: &[Query], context: &mut Context<'_>) -> Project {
    let (folder, statements, holes, loads) = Default::default();
    let mut loader = Loader { context, folder, statements, holes, loads };
    for input in inputs {
        loader.folder.clone_from(&input.folder);
        let file = match &input.text {
            Some(text) => loader.context.add_text(&input.path, text),
            None => loader.context.load_once(&input.path),
        };
        file.into_iter().for_each(|file| loader.add(file));
    }
    queries.iter().flat_map(|query| &query.goal).for_each(|goal| loader.note_loads(goal));
    let loaded = loader.follow_loads();
    Project { statements: loader.statements, loaded, holes: loader.holes }
}

impl Loader<'_, '_> {
    fn parse(&mut self, file: FileId) -> std::vec::IntoIter<Statement> {
        syntax::parse_file(file, &self.context.sources, &mut self.holes, &mut self.context.diagnostics).into_iter()
    }

    fn add(&mut self, file: FileId) {
        // A stack in place of recursion, since a chain of files may be of any length.
        let mut open_files = vec![self.parse(file)];
        while let Some(current) = open_files.last_mut() {
            match current.next() {
                Some(Statement::Require(name)) => {
                    let file = self.find(&name, "bot").and_then(|path| self.context.load_once(&path));
                    open_files.extend(file.map(|file| self.parse(file)));
                }
                Some(Statement::Table(name)) if matches!(name.kind, Kind::String(_)) => {
                    self.find(&name, "csv").into_iter().for_each(|path| self.add_table(&path, name.span, false));
                }
                Some(statement) => {
                    if let Statement::Clause(clause) = &statement {
                        self.note_loads(clause);
                    }
                    self.statements.push(statement);
                }
                None => drop(open_files.pop()),
            }
        }
    }

    fn add_table(&mut self, path: &Path, span: Span, is_late: bool) {
        let Some(file) = self.context.load_once(path) else { return };
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let Context { sources, diagnostics, links, index, .. } = self.context;
        match table::read(file, &name, sources, diagnostics, index.as_mut()) {
            Some((arity, rows)) => self.statements.push(Statement::Rows { name, arity, rows, span, is_late }),
            None => drop(links.doubtful.insert(step_name(&name))),
        }
    }

    /// The file that a declaration names. That there is none is reported.
    fn find(&mut self, name: &Expr, extension: &str) -> Option<PathBuf> {
        let (title, hint) = match &name.kind {
            Kind::Symbol(text) | Kind::String(text) => match self.locate(text, extension) {
                Ok(path) => return Some(path),
                Err(hint) => (format!("there is no file `{text}` to read"), hint),
            },
            _ => (
                "`require` needs the name of a file".to_owned(),
                "for example `require rules` or `require \"ai/rules\"`".to_owned(),
            ),
        };
        self.context.diagnostics.push(Diagnostic::error(name.span, title).hint(hint));
        self.context.links.is_incomplete = true;
        None
    }

    /// Looks below the main file's folder, and then below the library folder, whose own name a path may start with. The
    /// error is a hint.
    fn locate(&self, name: &str, extension: &str) -> Result<PathBuf, String> {
        let mut relative = PathBuf::from(name);
        if relative.extension().is_none() {
            relative.set_extension(extension);
        }
        let outside = || "a path cannot leave the main file's folder, or the library folder".to_owned();
        if !relative.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
            return Err(outside());
        }
        let library = self.context.options.library.as_ref();
        let past_its_name =
            library.and_then(|library| Some((library, relative.strip_prefix(library.file_name()?).ok()?)));
        let places = std::iter::once(&self.folder).chain(library).map(|folder| (folder, relative.as_path()));
        for (folder, relative) in places.chain(past_its_name) {
            let path = folder.join(relative);
            if self.context.files.kind(&path).is_ok() {
                let is_inside = matches!((self.context.files.canonical(&path), self.context.files.canonical(folder)), (Ok(file), Ok(folder)) if file.starts_with(&folder));
                return if is_inside { Ok(path) } else { Err(outside()) };
            }
        }
        Err(format!("it should be at `{}`", sources::display(&self.folder.join(relative))))
    }

    fn note_loads(&mut self, expr: &Expr) {
        expr.walk(&mut |expr| {
            if let Some((name @ ("load" | "load_table"), [Expr { kind: Kind::String(path), span }])) = expr.literal() {
                self.loads.push_back((path.clone(), *span, name == "load_table"));
            }
        });
    }

    /// Compiles in whatever would be loaded at run time, and returns the paths that were found.
    fn follow_loads(&mut self) -> HashSet<String> {
        let mut loaded = HashSet::new();
        self.statements.push(Statement::Loaded);
        while let Some((name, span, is_table)) = self.loads.pop_front() {
            let Ok(path) = self.locate(&name, if is_table { "csv" } else { "bot" }) else { continue };
            if is_table {
                self.add_table(&path, span, true);
            } else if let Some(file) = self.context.load_once(&path) {
                self.add(file);
            }
            loaded.insert(name);
        }
        loaded
    }
}
