//! From Step's syntax tree to the IR.
//!
//! Lowering is lenient: a call that is sure to go wrong becomes code that raises the error. `checks` reports those.

mod calls;
mod method;
mod reflection;
mod statements;
mod terms;
mod wrappers;

use std::collections::{BTreeSet, HashMap};

use step_runtime::internal::{Site, Slot, Tag, Term, Traits};

use super::ast;
use super::scope::{self, Meaning, Scope};
use crate::common::diagnostic::Diagnostics;
use crate::common::options::Options;
use crate::common::text::{FileId, Sources, Span};
use crate::ir::builtins::Builtin;
use crate::ir::{self, Body, Methods, TaskId};

struct Lowering<'a> {
    scope: &'a Scope<'a>,
    sources: &'a Sources,
    diagnostics: &'a mut Diagnostics,
    program: ir::Program,
    global_slots: HashMap<String, u32>,
    builtin_tasks: HashMap<&'static str, TaskId>,
    file_symbols: HashMap<FileId, u32>,
    /// How many counters have each key so far.
    counter_keys: HashMap<String, usize>,
    keeps_history: bool,
    /// The tasks that a literal `now` updates.
    updated: BTreeSet<TaskId>,
    /// The tasks that are used as values, any of which a computed `now` may update.
    values: BTreeSet<TaskId>,
    has_computed_update: bool,
}

/// Lowers a whole program. The entries become tasks under their own names.
pub(crate) fn lower(
    scope: &Scope<'_>,
    options: &Options,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> ir::Program {
    let mut program = ir::Program::default();
    program.pool.layout = options.layout;
    program.parses = scope.uses(&["Parse"]);
    program.keeps_frames = scope.uses(&["LastMethodCallFrame"]);
    program.handle_types =
        scope.handle_types.iter().map(|name| name.text.clone()).collect::<BTreeSet<_>>().into_iter().collect();
    let mut lowering = Lowering {
        scope,
        sources,
        diagnostics,
        program,
        global_slots: HashMap::new(),
        builtin_tasks: HashMap::new(),
        file_symbols: HashMap::new(),
        counter_keys: HashMap::new(),
        keeps_history: scope.uses(&["PreviousCall", "UniqueCall"]),
        updated: BTreeSet::new(),
        values: BTreeSet::new(),
        has_computed_update: false,
    };
    lowering.run();
    lowering.program
}

impl Lowering<'_> {
    fn run(&mut self) {
        let scope = self.scope;
        scope.tasks.iter().for_each(|task| self.declare(task));
        for name in &scope.host_globals {
            self.global_slot(&name.text);
        }
        if let Meaning::Task(mention) = scope.meaning("Mention") {
            self.program.mention = Some(mention as TaskId);
        }
        let mut sites = Vec::new();
        for (id, task) in (0..).zip(&scope.tasks) {
            sites.push(self.program.sites.len() as u32);
            if matches!(self.program.task(id).body, Body::Methods(_)) {
                self.program.tasks[id as usize].body = Body::Methods(self.methods(id, task));
            }
            if scope.assigned.contains(task.name.text.as_str()) {
                self.program.tasks[id as usize].slot = Some(self.global_slot(&task.name.text));
            }
        }
        for method in &scope.initially {
            let task = self.lone_method(method, Traits::HIDDEN);
            self.program.initially.push(task);
        }
        // Like a built-in, an entry can be called by name and is no task of the program.
        for method in scope.entries {
            let entry = self.lone_method(method, Traits::BUILTIN);
            let name = |variable: &ast::Term| {
                if let ast::TermKind::Local(name) = &variable.kind { Some(name.clone()) } else { None }
            };
            self.program.entries.push((entry, method.arguments.iter().filter_map(name).collect()));
        }
        self.wrap_and_reflect(&sites);
    }

    fn wrap_and_reflect(&mut self, first_sites: &[u32]) {
        let metatask_calls = self.metatask_calls();
        let aspects = self.reflect(first_sites);
        self.add_fact_tables();
        self.add_metatasks(metatask_calls);
        self.finish_reflection(aspects);
    }

    fn declare(&mut self, task: &scope::Task<'_>) {
        let mut traits = if task.arity == 2 { task.traits.with(Traits::BINARY) } else { task.traits };
        let body = match task.external {
            Some(kind) if task.methods.is_empty() => {
                traits = traits.with(Traits::BUILTIN);
                Body::Extern(ir::Extern { kind, signature: task.signature.clone() })
            }
            _ => Body::Methods(Methods::default()),
        };
        let id = self.program.add_task(&task.name.text, task.arity, traits, body);
        self.program.tasks[id as usize].signature = task.external.is_none().then(|| task.signature.clone());
    }

    fn methods(&mut self, id: TaskId, task: &scope::Task<'_>) -> Methods {
        let mut methods =
            Methods { random: task.random, history: self.keeps_history.then_some(id), ..Methods::default() };
        for &(method, weight) in &task.methods {
            let lowered = method::lower(self, id, method, true, &mut methods.call_count);
            methods.list.push(ir::Method { weight, ..lowered });
        }
        if !task.random {
            methods.list.sort_by(|a, b| (b.weight + 0.0).total_cmp(&(a.weight + 0.0)));
        }
        methods
    }

    /// A fallible task for a body that no other code can call.
    fn lone_method(&mut self, method: &ast::Method, traits: Traits) -> TaskId {
        let id = self.program.add_task(
            &method.name.text,
            method.arguments.len(),
            traits.with(Traits::FALLIBLE).with(Traits::RETRIABLE),
            Body::Facts,
        );
        let mut methods = Methods::default();
        let lowered = method::lower(self, id, method, false, &mut methods.call_count);
        methods.list.push(lowered);
        self.program.tasks[id as usize].body = Body::Methods(methods);
        id
    }

    fn add_site(&mut self, task: TaskId, span: Span) -> u32 {
        let pool = &mut self.program.pool;
        let file = *self
            .file_symbols
            .entry(span.file)
            .or_insert_with(|| pool.symbol(self.sources.name(span.file)).index() as u32);
        self.program.sites.push(Site { task, file, line: self.sources.line(span) });
        self.program.sites.len() as u32 - 1
    }

    fn global_slot(&mut self, name: &str) -> u32 {
        if let Some(&slot) = self.global_slots.get(name) {
            return slot;
        }
        let (symbol, initial) = (self.program.pool.symbol(name), self.value_of(self.scope.meaning(name)));
        let slot = self.program.add_slot(Slot::global(symbol, initial));
        self.global_slots.insert(name.to_owned(), slot);
        slot
    }

    /// A slot for a counter, which saves know by these parts and by how many earlier counters have the same ones.
    fn counter_slot(&mut self, parts: [&str; 4]) -> u32 {
        let key = parts.join("\n");
        let count = self.counter_keys.entry(key.clone()).or_default();
        *count += 1;
        let symbol = self.program.pool.symbol(&format!("{key}\n{count}"));
        self.program.add_slot(Slot::counter(symbol))
    }

    /// A meaning as a term, or a blank if it is nothing.
    fn value_of(&mut self, meaning: Meaning) -> Term {
        match meaning {
            Meaning::Task(task) => {
                self.values.insert(task as TaskId);
                Term::task(task as TaskId)
            }
            Meaning::Builtin(builtin) => Term::task(self.builtin_task(builtin)),
            Meaning::EmptyList => Term::EMPTY_LIST,
            Meaning::EmptyQueue(discipline) => {
                self.program.pool.compound(Tag::Queue, discipline.empty_cells().to_vec())
            }
            Meaning::Nothing => Term::BLANK,
        }
    }

    /// Only a built-in that is used as a value joins the task list, so a game links no others.
    fn builtin_task(&mut self, builtin: &'static Builtin) -> TaskId {
        let program = &mut self.program;
        let add = || program.add_task(builtin.name, builtin.arity(), builtin.traits(), Body::Builtin(builtin));
        *self.builtin_tasks.entry(builtin.name).or_insert_with(add)
    }
}
