//! Runs the passes in order, from files to a checked program.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use proc_macro2::TokenStream;
use step_runtime::ErrorKind;

use super::disk::Disk;
use crate::Builder;
use crate::analysis::plan;
use crate::back::evaluator;
use crate::back::rust;
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::common::options::Options;
use crate::common::text::{FileId, Sources, Span};
use crate::driver::languages;
use crate::front::botl;
use crate::front::buildings;
use crate::front::step::ast::{Method, Name};
use crate::front::step::groups;
use crate::front::step::{checks, lower, project, scope, syntax};
use crate::front::steps::{self, Building};
use crate::ir;
use crate::sources::FileSystem;

/// The outcome of compiling: messages, and a program unless one of them is an error.
#[derive(Debug)]
pub struct Compilation {
    sources: Arc<Sources>,
    diagnostics: Diagnostics,
    program: Option<Checked>,
    building: Option<Building>,
    files_read: Vec<PathBuf>,
    folders_listed: Vec<PathBuf>,
}

/// An error or a warning.
#[derive(Clone, Copy, Debug)]
pub struct Message<'c> {
    diagnostic: &'c Diagnostic,
    sources: &'c Sources,
}

/// A program that has passed every check, ready for either back end.
#[derive(Clone, Debug)]
pub struct Checked {
    pub(crate) program: Arc<ir::Program>,
    pub(crate) sources: Arc<Sources>,
    calls: Vec<Result<String, CallError>>,
    are_queries: bool,
}

/// Why one body given on the command line does not compile.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CallError {
    /// The kind of error that running it would have raised.
    pub kind: ErrorKind,
    /// The diagnostic.
    pub message: String,
}

impl Builder {
    #[doc(hidden)]
    pub fn compile(&self) -> Compilation {
        compile(self, false)
    }

    /// Unlike [`Self::compile`], this takes a Steps building too.
    #[doc(hidden)]
    pub fn compile_any_language(&self) -> Compilation {
        compile(self, true)
    }
}

/// `takes_buildings` says whether the caller can do anything with a Steps program.
fn compile(builder: &Builder, takes_buildings: bool) -> Compilation {
    let disk = Disk::default();
    let compilation = match builder.paths().find(|path| buildings::is_building(path, &disk)) {
        Some(path) => compile_building(path, builder, &disk, takes_buildings && builder.inputs.len() == 1),
        None => compile_from(builder, &disk),
    };
    Compilation { files_read: disk.files_read(), folders_listed: disk.folders_listed(), ..compilation }
}

fn compile_building(path: &Path, builder: &Builder, files: &dyn FileSystem, is_welcome: bool) -> Compilation {
    let mut diagnostics = Diagnostics::default();
    let (sources, building) = if is_welcome {
        steps::compile(path, &builder.options, files, &mut diagnostics)
    } else {
        diagnostics.push(buildings::out_of_place(path));
        Default::default()
    };
    Compilation { sources, diagnostics, program: None, building, files_read: Vec::new(), folders_listed: Vec::new() }
}

pub(crate) fn compile_from(builder: &Builder, files: &dyn FileSystem) -> Compilation {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let (inputs, mut options) = (languages::sort(builder, files), builder.options.clone());
    let add_call = |(body, number): (&String, usize)| sources.add(format!("<call {number}>"), body.clone());
    let (files_of_calls, mut found): (Vec<FileId>, _) =
        (builder.calls.iter().zip(1..).map(add_call).collect(), Diagnostics::default());
    let are_queries = inputs.step.is_empty() && !inputs.botl.is_empty();
    let (queries, bodies) = files_of_calls.split_at(if are_queries { files_of_calls.len() } else { 0 });
    let botl = botl::Unit::read(&inputs.botl, queries, &options, files, &mut sources, [&mut diagnostics, &mut found]);
    options.claimed.extend(botl.iter().flat_map(botl::Unit::files).cloned());
    let mut project = project::read(&inputs.step, &options, files, &mut sources, &mut diagnostics);
    diagnostics.apply_levels(|lint| options.level(lint));
    if !diagnostics.has_errors() {
        project.items = groups::expand(project.items, &options, &mut sources, &mut diagnostics);
    }
    // After a syntax error some definitions are missing, and checks would only report the holes that they leave.
    let lowered =
        (!diagnostics.has_errors()).then(|| translate(project, botl.as_ref(), bodies, &options, &sources, &mut found));
    found.apply_levels(|lint| options.level(lint));
    let calls = blame_calls(&found, &files_of_calls, &sources, &mut diagnostics);
    let mut lowered = lowered.filter(|_| !diagnostics.has_errors());
    lowered.iter_mut().for_each(|program| plan::analyse(program, builder.optimizations));
    let sources = Arc::new(sources);
    let program = lowered.map(|program| Checked {
        program: Arc::new(program),
        sources: Arc::clone(&sources),
        calls,
        are_queries,
    });
    let program = program.filter(|checked| checked.try_starting(&mut diagnostics));
    Compilation { sources, diagnostics, program, building: None, files_read: Vec::new(), folders_listed: Vec::new() }
}

/// Checks and lowers what has been read, with a task for each of `bodies`.
fn translate(
    mut project: project::Project,
    botl: Option<&botl::Unit>,
    bodies: &[FileId],
    options: &Options,
    sources: &Sources,
    found: &mut Diagnostics,
) -> ir::Program {
    let entry = |&file: &FileId| {
        let (body, span) =
            (syntax::parse_body(file, sources, options.edition, found), Span::new(file, 0, sources.text(file).len()));
        let name = Name { text: sources.name(file).to_owned(), span };
        let mut entry = Method { annotations: Vec::new(), name, arguments: Vec::new(), guards: Vec::new(), body, span };
        if options.entries_take_variables {
            entry.arguments = entry.variables().into_iter().take(crate::common::limits::ARGUMENTS).cloned().collect();
        }
        entry
    };
    let entries: Vec<Method> = bodies.iter().map(entry).collect();
    project.items.extend(botl.map(|botl| botl.items_for_step(&project.items, &entries)).unwrap_or_default());
    let mut scope = scope::declare(&project.items, &entries, options, sources, found);
    let called_from_botl = botl.map(botl::Unit::mentions).unwrap_or_default();
    scope.tasks.iter_mut().for_each(|task| task.is_main |= called_from_botl.contains(&task.name.text));
    checks::check(&scope, &project.library_files, sources, found);
    let mut program = lower::lower(&scope, options, sources, found);
    if let Some(botl) = botl {
        botl.lower(&mut program, options, sources, found);
    }
    program
}

/// What is wrong with a call's text is an error of that call alone. The rest of `found` goes to `diagnostics`.
fn blame_calls(
    found: &Diagnostics,
    entry_files: &[FileId],
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Vec<Result<String, CallError>> {
    let mut calls: Vec<_> = entry_files.iter().map(|&file| Ok(sources.name(file).to_owned())).collect();
    for diagnostic in found.iter() {
        match diagnostic.span.and_then(|span| entry_files.binary_search(&span.file).ok()) {
            Some(index) if diagnostic.is_error() && calls[index].is_ok() => {
                calls[index] = Err(CallError { kind: kind_of(diagnostic), message: diagnostic.render(sources, false) });
            }
            Some(_) => {}
            None => diagnostics.push(diagnostic.clone()),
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

impl Compilation {
    /// In order of place.
    pub fn messages(&self) -> impl Iterator<Item = Message<'_>> {
        self.diagnostics.iter().map(|diagnostic| Message { diagnostic, sources: &self.sources })
    }

    /// The program, unless it was refused.
    pub fn program(&self) -> Option<&Checked> {
        self.program.as_ref()
    }

    /// The program if it is in Steps, unless it was refused.
    pub fn building(&self) -> Option<&Building> {
        self.building.as_ref()
    }

    /// The items of the generated module, formatted, whatever the language.
    pub fn to_rust(&self) -> Option<String> {
        self.program().map(Checked::to_rust).or_else(|| self.building().map(Building::to_rust))
    }

    /// Every file that was consulted.
    pub fn files_read(&self) -> &[PathBuf] {
        &self.files_read
    }

    /// Every folder that was listed.
    pub fn folders_listed(&self) -> &[PathBuf] {
        &self.folders_listed
    }
}

impl Message<'_> {
    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.diagnostic.is_error()
    }

    /// The first line, without the place.
    pub fn title(&self) -> &str {
        &self.diagnostic.title
    }

    /// The file, the line and the column, each from 1.
    pub fn place(&self) -> Option<(String, u32, u32)> {
        self.diagnostic
            .span
            .map(|span| (self.sources.name(span.file).to_owned(), self.sources.line(span), self.sources.column(span)))
    }

    /// The line and the column just past the offending text.
    pub fn end(&self) -> Option<(u32, u32)> {
        let end = self.diagnostic.span.map(|span| Span { start: span.end, ..span })?;
        Some((self.sources.line(end), self.sources.column(end)))
    }

    /// The lint that found it.
    pub fn lint(&self) -> Option<Lint> {
        self.diagnostic.lint
    }

    /// The whole message in rustc's style, with no final line break.
    pub fn render(&self, colour: bool) -> String {
        self.diagnostic.render(self.sources, colour)
    }
}

impl Checked {
    /// The items of the generated module, given the path of the runtime crate.
    pub fn to_tokens(&self, runtime: &TokenStream) -> TokenStream {
        rust::generate(&self.program, &self.sources, runtime)
    }

    /// The items of the generated module, formatted.
    pub fn to_rust(&self) -> String {
        rust::format(self.to_tokens(&quote::quote!(::step_runtime)))
    }

    /// The program for the evaluator to run.
    pub fn to_program(&self) -> Arc<step_runtime::internal::Program> {
        Arc::new(evaluator::load(&self.program))
    }

    /// The `[main]` tasks that take no arguments.
    pub fn main_tasks(&self) -> Vec<String> {
        let is_main =
            |task: &&ir::Task| task.arity == 0 && task.signature.as_ref().is_some_and(|signature| signature.is_main);
        self.program.tasks.iter().filter(is_main).map(|task| self.program.pool.spelling(task.name).to_owned()).collect()
    }

    /// For each body given with [`Builder::call`], the name of its task.
    pub fn calls(&self) -> &[Result<String, CallError>] {
        &self.calls
    }

    /// Whether the program is all BotL, so that its calls are queries.
    pub fn takes_queries(&self) -> bool {
        self.are_queries
    }

    /// Runs `initially` now, so that a program that would not start does not build.
    fn try_starting(&self, diagnostics: &mut Diagnostics) -> bool {
        if self.program.initially.is_empty() {
            return true;
        }
        let module = evaluator::start_in_compiler::<()>(&self.program);
        let Some(error) = module.start_error() else { return true };
        let bodies =
            || self.program.initially.iter().filter_map(|&task| self.program.task(task).methods()?.list.first());
        let is_at = |span: Span, frame: &step_runtime::TraceFrame| {
            self.sources.name(span.file) == frame.file && self.sources.line(span) == frame.line
        };
        let failed = bodies()
            .find(|method| error.trace().last().is_some_and(|frame| is_at(method.span, frame)))
            .or(bodies().next());
        let title = "the program does not start";
        let diagnostic =
            failed.map_or_else(|| Diagnostic::placeless(title), |method| Diagnostic::error(method.span, title));
        diagnostics.push(diagnostic.caused_by(error));
        false
    }
}
