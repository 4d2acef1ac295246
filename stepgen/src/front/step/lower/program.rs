//! Lowers every task of a program.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};

use step_runtime::Layout;
use step_runtime::internal::{Rename, Traits};

use super::context::Lowering;
use super::{fingerprint, method};
use crate::common::diagnostic::Diagnostics;
use crate::common::options::{Edition, Options};
use crate::common::text::Sources;
use crate::front::step::ast;
use crate::front::step::scope::{self, Meaning, Scope};
use crate::ir::{self, Body, Methods, TaskId};

/// Lowers a whole program. The entries become tasks under their own names.
pub(crate) fn lower(
    scope: &Scope<'_>,
    renames: &[ast::Rename],
    words: &[ast::WordForm],
    options: &Options,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> ir::Program {
    let mut program = ir::Program::default();
    program.pool.layout = options.layout;
    words.iter().for_each(|entry| _ = program.pool.lexicon.insert(entry.kind, &entry.word, &entry.form));
    program.exports_few = options.edition >= Edition::E2027;
    program.rounds_floats = options.edition >= Edition::E2027 && options.layout == Layout::Natural;
    program.parses = scope.uses(&["Parse"]);
    program.keeps_frames = scope.uses(&["LastMethodCallFrame"]);
    program.handle_types =
        scope.handle_types.iter().map(|name| name.text.clone()).collect::<BTreeSet<_>>().into_iter().collect();
    let rename = |ast::Rename { kind, old, new }: &ast::Rename| Rename {
        kind: *kind,
        old: old.text.clone(),
        new: new.text.clone(),
    };
    program.manifest.renames = renames.iter().map(rename).collect();
    let mut lowering = Lowering {
        first_names: fingerprint::first_names(renames),
        shows_methods: scope.uses(&["TaskMethod", "LastMethodCallFrame"]),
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
        printing_tasks: OnceCell::new(),
    };
    lowering.run();
    lowering.program
}

impl Lowering<'_> {
    fn run(&mut self) {
        let scope = self.scope;
        scope.tasks.iter().for_each(|task| self.declare(task));
        for name in &scope.host_globals {
            let slot = self.global_slot(&name.text);
            self.program.host_globals.push(slot);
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
}
