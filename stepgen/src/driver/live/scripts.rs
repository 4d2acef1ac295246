//! The source of a running program, and the changes that can be made to it.

use std::any::type_name;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::outcome::{Loaded, Refused};
use step_runtime::internal::{Executable, ModuleInternals};
use step_runtime::{Call, Error, ErrorKind, Hosted, Module, Value};

use crate::Builder;
use crate::back::evaluator::{self, Primitive};
use crate::driver::checked::Checked;
use crate::driver::passes::{self, FilesSeen, Purpose};
use crate::front::Input;
use crate::ir::{Action, Body, GoalKind};

/// The script type of a module that has no generated code. Call its tasks with [`Call::named`].
#[derive(Clone, Copy, Debug)]
pub struct Dynamic;

impl Hosted<()> for Dynamic {}

/// The source of a program that can change while the game runs.
///
/// Each change compiles the whole program again, once, however many modules run it. One that is refused leaves both
/// these scripts and the module as they were. Files are read once, and again only by [`reload`](Self::reload).
///
/// A clone is a child: it starts with all that its parent has, and what is added to either stays there.
#[derive(Clone)]
pub struct Scripts {
    builder: Builder,
    /// So that compiling again does not pick up half-made edits.
    files: FilesSeen,
    /// The last program that compiled, for any number of modules to share.
    current: Option<Version>,
    /// Whether a primitive has been defined since.
    pub(super) has_new_primitives: bool,
    /// The files as the last reload saw them, if it was refused.
    refused_files: Option<FilesSeen>,
    /// The `extern` kind, the argument count and the closure of each primitive.
    pub(super) primitives: BTreeMap<String, (&'static str, usize, Primitive)>,
    /// The globals that parsed bodies have assigned, which must outlive those bodies.
    assigned: BTreeSet<String>,
    /// How many times definitions have been added as text.
    added: usize,
    task_names: Vec<String>,
}

#[derive(Clone)]
struct Version {
    /// Tells it from every other version of any scripts.
    number: u64,
    executable: Arc<Executable>,
    /// What the flow analysis has found for it, which a console's line does not run again.
    manifest: Arc<str>,
}

/// No definitions, with the default options.
impl Default for Scripts {
    fn default() -> Self {
        Self::new(Builder::empty())
    }
}

impl Scripts {
    /// The files and options of a builder. For hot reload, use those that `build.rs` uses.
    pub fn new(builder: Builder) -> Self {
        let (files, primitives, assigned, task_names) = Default::default();
        Self {
            builder,
            files,
            current: None,
            has_new_primitives: false,
            refused_files: None,
            primitives,
            assigned,
            added: 0,
            task_names,
        }
    }

    /// A new module that runs these scripts. `S` is [`Dynamic`], or the `Script` of a generated module whose
    /// functions and `Host` should work on it.
    ///
    /// # Errors
    /// If the scripts do not compile.
    pub fn module<S>(&mut self, seed: u64) -> Result<Module<S>, Refused> {
        let version = match self.current.clone().filter(|_| !self.has_new_primitives) {
            Some(version) => version,
            None => {
                let mut next = self.clone();
                let (version, _) = next.compile_version()?;
                *self = next;
                version
            }
        };
        let mut module = Module::from_program(version.executable, seed);
        *module.version_mut() = version.number;
        Ok(module)
    }

    /// Reads every file again, and has the module run the result.
    ///
    /// # Errors
    /// If the scripts do not compile. The module then goes on with the last version that did.
    pub fn reload<S>(&mut self, module: &mut Module<S>) -> Result<Loaded, Refused> {
        let mut next = Self { files: FilesSeen::default(), refused_files: None, ..self.clone() };
        let outcome = next.install(module);
        match outcome {
            Ok(_) => *self = next,
            Err(_) => self.refused_files = Some(next.files),
        }
        outcome
    }

    /// Reloads if a script has been edited, added or removed since the last reload, or if there has been none. Or else
    /// brings the module up to date, if it has missed a change; the compiler's warnings are then not given again.
    ///
    /// Otherwise this only asks the file system about each file, so a game can call it several times a second.
    pub fn reload_if_changed<S>(&mut self, module: &mut Module<S>) -> Option<Result<Loaded, Refused>> {
        let files = self.refused_files.as_ref().unwrap_or(&self.files);
        let is_unread = self.current.is_none() && self.refused_files.is_none() && self.builder.paths().next().is_some();
        if is_unread || files.visits.are_stale() {
            return Some(self.reload(module));
        }
        let version = self.current.as_ref().filter(|version| version.number != *module.version_mut())?;
        // A module that cannot take this version is told so once.
        *module.version_mut() = version.number;
        Some(self.hand_over(version, module, Vec::new()))
    }

    /// Adds methods and declarations, written as they would be in a file. A method joins any task of its name.
    ///
    /// # Errors
    /// If the program would no longer compile.
    pub fn add_definitions<S>(&mut self, module: &mut Module<S>, text: &str) -> Result<Loaded, Refused> {
        self.change(module, |next| {
            next.added += 1;
            next.builder
                .inputs
                .push(Input::Text { name: format!("<definitions {}>", next.added), text: text.to_owned() });
        })
    }

    /// Adds a file, or every script in a folder.
    ///
    /// # Errors
    /// If it cannot be read, or the program would no longer compile.
    pub fn load<S>(&mut self, module: &mut Module<S>, path: impl AsRef<Path>) -> Result<Loaded, Refused> {
        self.change(module, |next| next.builder.inputs.push(Input::Path(path.as_ref().to_owned())))
    }

    /// Compiles a one-line body, such as a line typed into a console, into a call. It is good for this module until
    /// the next change.
    ///
    /// # Errors
    /// If the body does not compile. The kind is that of the error that running it would have raised.
    pub fn parse<S>(&mut self, module: &mut Module<S>, body: &str) -> Result<Call<S, ()>, Error> {
        self.add_entry(module, body, false).map(|(task, _)| Call::named(task, ()))
    }

    /// Compiles a one-line body, runs it and returns its text.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse) and [`Module::text`].
    pub fn parse_and_execute<S: Hosted<()>>(&mut self, module: &mut Module<S>, body: &str) -> Result<String, Error> {
        let call = self.parse(module, body)?;
        module.text(call)
    }

    /// Like `parse`, with the body's variables as outputs, and their names.
    #[doc(hidden)]
    #[allow(clippy::type_complexity)]
    pub fn query<S>(
        &mut self,
        module: &mut Module<S>,
        body: &str,
    ) -> Result<(Call<S, Vec<Value>>, Vec<String>), Error> {
        let (task, variables) = self.add_entry(module, body, true)?;
        Ok((Call::named(task, vec![Value::Unbound; variables.len()]), variables))
    }

    /// The tasks, globals and built-ins of the last program that compiled.
    #[doc(hidden)]
    pub fn task_names(&self) -> impl Iterator<Item = &str> {
        self.task_names.iter().map(String::as_str).chain(crate::ir::builtins::ALL.iter().map(|builtin| builtin.name))
    }

    fn change<S>(&mut self, module: &mut Module<S>, edit: impl FnOnce(&mut Self)) -> Result<Loaded, Refused> {
        let mut next = self.clone();
        edit(&mut next);
        let loaded = next.install(module)?;
        *self = next;
        Ok(loaded)
    }

    fn install<S>(&mut self, module: &mut Module<S>) -> Result<Loaded, Refused> {
        let (version, warnings) = self.compile_version()?;
        self.hand_over(&version, module, warnings)
    }

    fn compile_version(&mut self) -> Result<(Version, Vec<String>), Refused> {
        static LAST_NUMBER: AtomicU64 = AtomicU64::new(0);
        let (checked, warnings) = self.compile(None)?;
        let (number, manifest) = (LAST_NUMBER.fetch_add(1, Ordering::Relaxed) + 1, checked.program.manifest.pack());
        let version = Version { number, executable: self.program(&checked, None), manifest: manifest.into() };
        (self.current, self.has_new_primitives) = (Some(version.clone()), false);
        Ok((version, warnings))
    }

    fn hand_over<S>(
        &self,
        version: &Version,
        module: &mut Module<S>,
        mut warnings: Vec<String>,
    ) -> Result<Loaded, Refused> {
        let replaced = module.replace_program(Arc::clone(&version.executable));
        let dropped = replaced.map_err(|error| Refused { messages: vec![error.to_string()] })?;
        *module.version_mut() = version.number;
        // `S` need not be `'static`, so it has no `TypeId`.
        if type_name::<S>() != type_name::<Dynamic>() {
            let mismatches =
                module.interface_mismatches().into_iter().filter(|(task, _)| !self.primitives.contains_key(task));
            warnings.extend(mismatches.map(|(_, how)| {
                format!("warning: {how}\n  = help: undo the edit, or change the Rust and build the game again")
            }));
        }
        Ok(Loaded { warnings, dropped })
    }

    fn add_entry<S>(
        &mut self,
        module: &mut Module<S>,
        body: &str,
        takes_variables: bool,
    ) -> Result<(String, Vec<String>), Error> {
        let refusal = |refused: Refused| Error::new(ErrorKind::Other, refused.to_string());
        let (checked, _) = self.compile(Some((body, takes_variables))).map_err(refusal)?;
        let (Some(call), Some((entry, variables))) = (checked.calls().last(), checked.program.entries.last()) else {
            return Err(Error::new(ErrorKind::Other, "this program cannot take a body to run"));
        };
        let task = call.clone().map_err(|error| Error::new(error.kind, error.message))?;
        let manifest = self.current.as_ref().map(|version| &*version.manifest);
        let report = module.replace_program(self.program(&checked, manifest))?;
        // A module that had missed a change still hears of it from `reload_if_changed`.
        if self.current.as_ref().is_some_and(|version| version.number != *module.version_mut()) {
            module.postpone(report);
        }
        for method in checked.program.task(*entry).methods().iter().flat_map(|methods| &methods.list) {
            method.walk(&mut |goal| {
                if let GoalKind::Act(Action::Assign(slot) | Action::Add(slot) | Action::RemoveNext(slot), _) =
                    &goal.kind
                {
                    self.assigned.insert(checked.program.slot_name(*slot).to_owned());
                }
            });
        }
        let mark = if checked.takes_queries() { "" } else { "?" };
        Ok((task, variables.iter().map(|name| format!("{mark}{name}")).collect()))
    }

    /// The program and its warnings.
    fn compile(&mut self, entry: Option<(&str, bool)>) -> Result<(Checked, Vec<String>), Refused> {
        let mut builder = self.builder.clone();
        if !(self.primitives.is_empty() && self.assigned.is_empty()) {
            builder.inputs.push(Input::Text { name: "<host>".to_owned(), text: self.declarations() });
        }
        if let Some((body, takes_variables)) = entry {
            builder = builder.call(body);
            builder.options.entries_take_variables = takes_variables;
        }
        let purpose = if entry.is_some() { Purpose::Calls } else { Purpose::Tasks };
        let compilation = passes::compile(&builder, purpose, &mut self.files);

        // The warnings about the scripts were given when those were loaded.
        let wanted = compilation.messages().filter(|message| entry.is_none() || message.is_error());
        let messages = wanted.map(|message| message.render(false)).collect();
        let Some(checked) = compilation.program() else { return Err(Refused { messages }) };
        let program = &checked.program;
        let tasks = program
            .tasks
            .iter()
            .filter(|task| task.signature.is_some() || matches!(task.body, Body::Extern(_)))
            .map(|task| task.name);
        let globals = program.slots.iter().filter(|slot| !slot.is_counter).map(|slot| slot.name);
        self.task_names = tasks.chain(globals).map(|name| program.pool.spelling(name).to_owned()).collect();
        Ok((checked.clone(), messages))
    }

    /// The primitives and the assigned globals, as `extern` declarations.
    fn declarations(&self) -> String {
        let escaped = |name: &str| {
            name.chars().flat_map(|c| (!c.is_alphabetic()).then_some('\\').into_iter().chain([c])).collect::<String>()
        };
        let mut text = String::new();
        for (name, (kind, count, _)) in &self.primitives {
            let _ = writeln!(text, "extern {kind} {}{} .", escaped(name), " ?".repeat(*count));
        }
        self.assigned.iter().fold(text, |text, name| format!("{text}extern global {} .\n", escaped(name)))
    }

    fn program(&self, checked: &Checked, manifest: Option<&str>) -> Arc<Executable> {
        let program = &checked.program;
        let externs = (0..).zip(&program.tasks).filter(|(_, task)| matches!(task.body, Body::Extern(_)));
        let primitives =
            externs.filter_map(|(id, _)| Some((id, Arc::clone(&self.primitives.get(program.task_name(id))?.2))));
        let mut data = evaluator::runtime_data(program);
        manifest.into_iter().for_each(|manifest| data.manifest = manifest.to_owned().into());
        Arc::new(evaluator::load_with(program, data, primitives.collect()))
    }
}

impl fmt::Debug for Scripts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scripts").field("builder", &self.builder).finish_non_exhaustive()
    }
}
