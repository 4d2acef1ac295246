//! Gathers items into tasks, and reports the ones that do not load.

use std::collections::{HashMap, HashSet};

use step_runtime::internal::Traits;

use super::annotations::{self, PREDICATE};
use super::{Meaning, Scope, Task, signature};
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::common::limits;
use crate::common::options::{Edition, Options};
use crate::common::text::{Sources, Span};
use crate::front::Links;
use crate::front::step::ast::{
    Annotation, Declaration, DeclarationKind, Extern, ExternKind, Item, Method, Name, StatementKind, TermKind,
};
use crate::ir::builtins;
use crate::ir::{self, Signature};

/// Works out the scope of a program's items and of the bodies given on the command line.
pub(crate) fn declare<'a>(
    items: &'a [Item],
    entries: &'a [Method],
    links: &Links,
    options: &Options,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Scope<'a> {
    let scope = Scope {
        edition: options.edition,
        tasks: Vec::new(),
        initially: Vec::new(),
        entries,
        assigned: HashSet::new(),
        added_to: HashSet::new(),
        host_globals: Vec::new(),
        handle_types: Vec::new(),
        mentioned: HashSet::new(),
        refused_methods: Vec::new(),
        task_numbers: HashMap::new(),
        builtins: builtins::ALL.iter().map(|builtin| (builtin.name, builtin)).collect(),
    };
    let mut declarer = Declarer { scope, sources, diagnostics, given_values: HashMap::new() };
    for item in items {
        match item {
            Item::Method(method) => declarer.method(method),
            Item::Declaration(declaration) => declarer.declaration(declaration),
            Item::Initially(method) => declarer.initially(method),
            Item::Extern(external) => declarer.external(external),
            Item::Hole(hole) => declarer.scope.mentioned.extend(hole.words.iter().map(String::as_str)),
        }
    }
    declarer.check_externs(options);
    note_globals(&mut declarer.scope);
    if options.edition < Edition::E2026 {
        declarer.declare_updated_tasks(links);
    }
    let mut scope = declarer.scope;
    // They come last, so that they are not in the way of any name that the program uses for something of its own.
    let stand_ins = builtins::EDITOR_STAND_INS.iter().filter(|it| options.lenient && !scope.assigned.contains(it.name));
    scope.builtins.extend(stand_ins.map(|builtin| (builtin.name, builtin)));
    if options.edition == Edition::E2020 {
        infer_annotations(&mut scope);
    }
    signature::complete(&mut scope, &|name| links.is_doubtful(name), options, sources, diagnostics);
    scope
}

struct Declarer<'a, 'd> {
    scope: Scope<'a>,
    sources: &'d Sources,
    diagnostics: &'d mut Diagnostics,
    /// The globals that an `initially` so far has set to something that is no task, and where.
    given_values: HashMap<&'a str, Span>,
}

impl<'a> Declarer<'a, '_> {
    /// The number of the task with this name, which is created if need be.
    fn task(&mut self, name: &'a str, span: Span, arity: usize) -> Option<usize> {
        if let Some(&given) = self.given_values.get(name) {
            let error = Diagnostic::error(span, format!("`{name}` cannot be a task, because it already has a value"));
            self.diagnostics.push(error.also(given, "given its value here").hint("rename the task or the global"));
            return None;
        }
        let may_hide = self.scope.edition < Edition::E2026;
        match self.scope.meaning(name) {
            Meaning::Task(number) if self.scope.tasks[number].arity == arity => {
                if std::mem::take(&mut self.scope.tasks[number].is_guess) {
                    self.scope.tasks[number].name.span = span;
                }
                return Some(number);
            }
            Meaning::Task(number) => {
                let first = &self.scope.tasks[number];
                let error = Diagnostic::error(
                    span,
                    format!("`{name}` has {} here, but {} elsewhere", arguments(arity), first.arity),
                );
                let hint = "a task has one argument count; if these words are its text, put a colon before them";
                self.diagnostics.push(
                    error.also(first.name.span, format!("first given {} here", arguments(first.arity))).hint(hint),
                );
                // A definition outranks a guess, or the task would be reported as undefined too.
                let first = &mut self.scope.tasks[number];
                return std::mem::take(&mut first.is_guess).then(|| {
                    (first.arity, first.name.span) = (arity, span);
                    number
                });
            }
            Meaning::Nothing => {}
            Meaning::Builtin(builtin) if builtin.gives_way() || name == "Mention" => {}
            _ if may_hide => {}
            _ => {
                let error = Diagnostic::error(span, format!("`{name}` is built in, and cannot be given methods"));
                self.diagnostics.push(
                    error.hint("choose another name; a program written before it was built in needs `--edition 2023`"),
                );
                return None;
            }
        }
        self.scope.task_numbers.insert(name, self.scope.tasks.len());
        self.scope.tasks.push(Task {
            name: Name { text: name.to_owned(), span },
            arity,
            traits: Traits::default(),
            random: false,
            is_main: false,
            is_guess: false,
            methods: Vec::new(),
            parameters: &[],
            properties: Vec::new(),
            meta: None,
            external: None,
            signature: Signature::default(),
        });
        Some(self.scope.tasks.len() - 1)
    }

    /// Applies annotations to a task, and returns the weight that they give.
    fn annotate(&mut self, number: usize, written: &'a [Annotation], method: Option<&Method>) -> f32 {
        let mut weight = 1.0;
        for annotation in written {
            match annotations::apply(annotation, &mut self.scope.tasks[number]) {
                Ok(given) => weight = given.unwrap_or(weight),
                Err(error) => self
                    .diagnostics
                    .push(annotations::misplaced_statement(annotation, method, self.sources).unwrap_or(*error)),
            }
            if annotations::is_suffix(annotation) && self.scope.tasks[number].arity != 1 {
                let error =
                    Diagnostic::lint(Lint::ArgumentCount, annotation.span, "a [suffix] task must have one parameter");
                self.diagnostics.push(error.hint("it is given the last word printed"));
            }
            if self.scope.tasks[number].meta.is_some_and(|meta| std::ptr::eq(meta, annotation)) {
                self.metatask(annotation);
            }
        }
        weight
    }

    fn metatask(&mut self, annotation: &'a Annotation) {
        let Some(name) = annotation.terms[1].global() else { return };
        let span = annotation.terms[1].span;
        match self.scope.meaning(name) {
            Meaning::Task(_) | Meaning::Builtin(_) => {}
            Meaning::Nothing => {
                if let Some(created) = self.task(name, span, annotation.terms.len() - 1) {
                    self.scope.tasks[created].is_guess = true;
                }
            }
            _ => self
                .diagnostics
                .push(Diagnostic::error(span, format!("`{name}` is no task, so it cannot be a metatask"))),
        }
    }

    fn method(&mut self, method: &'a Method) {
        if let Some(number) = self.task(&method.name.text, method.name.span, method.arguments.len()) {
            let weight = self.annotate(number, &method.annotations, Some(method));
            self.scope.tasks[number].methods.push((method, weight));
        } else {
            self.scope.refused_methods.push(method);
        }
    }

    fn declaration(&mut self, declaration: &'a Declaration) {
        let Some(number) = self.task(&declaration.name.text, declaration.name.span, declaration.parameters.len())
        else {
            return;
        };
        self.annotate(number, &declaration.annotations, None);
        let task = &mut self.scope.tasks[number];
        task.traits = task.traits.with(match declaration.kind {
            DeclarationKind::Task => Traits::default(),
            DeclarationKind::Predicate => PREDICATE,
            DeclarationKind::Fluent => PREDICATE.with(Traits::FLUENT),
        });
        if signature::detail(&declaration.parameters) > signature::detail(task.parameters) {
            task.parameters = &declaration.parameters;
        }
    }

    fn initially(&mut self, method: &'a Method) {
        for statement in &method.body {
            if let StatementKind::Set(target, value) = &statement.kind
                && let Some(name) = target.global()
                && !matches!(value.kind, TermKind::Global(_) | TermKind::Local(_) | TermKind::Lambda(..))
            {
                self.given_values.entry(name).or_insert(statement.span);
            }
        }
        self.scope.initially.push(method);
    }

    fn external(&mut self, external: &'a Extern) {
        let name = &external.name;
        let kind = match external.kind {
            ExternKind::Type | ExternKind::Global if !external.parameters.is_empty() => {
                let error =
                    Diagnostic::error(external.parameters[0].span, "an extern type or global takes no parameters");
                return self
                    .diagnostics
                    .push(error.hint(format!("end the declaration after the name: `{}.`", name.text)));
            }
            ExternKind::Function if external.parameters.is_empty() => {
                let error = Diagnostic::error(name.span, "an extern function needs a last parameter for its result");
                return self
                    .diagnostics
                    .push(error.hint(format!("for example `extern function {} (Int ?result).`", name.text)));
            }
            ExternKind::Type if signature::is_simple_type(&name.text) => {
                let error = Diagnostic::error(name.span, format!("`{}` is a built-in type", name.text));
                return self.diagnostics.push(error.hint("give the game's type another name"));
            }
            ExternKind::Type => return self.scope.handle_types.push(name),
            ExternKind::Global => return self.scope.host_globals.push(name),
            ExternKind::Predicate => ir::ExternKind::Predicate,
            ExternKind::Function => ir::ExternKind::Function,
            ExternKind::Text => ir::ExternKind::Text,
            ExternKind::Choice => ir::ExternKind::Choice,
            ExternKind::Relation => ir::ExternKind::Relation,
            ExternKind::Effect => ir::ExternKind::Effect,
        };
        let Some(number) = self.task(&name.text, name.span, external.parameters.len()) else { return };
        let task = &mut self.scope.tasks[number];
        if task.external.replace(kind).is_some() {
            let error = Diagnostic::error(name.span, format!("`{}` is declared extern twice", name.text));
            self.diagnostics
                .push(error.also(task.name.span, "first declared here").hint("remove one of the declarations"));
        }
        (task.name.span, task.parameters) = (name.span, &external.parameters);
        task.traits = task.traits.with(match kind {
            ir::ExternKind::Predicate | ir::ExternKind::Function => Traits::FALLIBLE,
            ir::ExternKind::Choice | ir::ExternKind::Relation => PREDICATE,
            ir::ExternKind::Text | ir::ExternKind::Effect => Traits::default(),
        });
    }

    /// In the older editions, `now` declares a fluent that nothing else does.
    fn declare_updated_tasks(&mut self, links: &Links) {
        let mut facts = Vec::new();
        for method in self.scope.all_methods() {
            method.each_statement(&mut |statement| {
                if let StatementKind::Now(updates) = &statement.kind {
                    facts.extend(updates.iter().filter_map(|it| self.scope.denied_fact(it).unwrap_or(it).goal()));
                }
            });
        }
        for (task, arguments) in facts {
            if let Some(name) = task.global()
                && self.scope.fixed_meaning(name).is_some_and(|meaning| match meaning {
                    Meaning::Builtin(builtin) => builtin.is_later(),
                    other => matches!(other, Meaning::Nothing),
                })
                && !links.is_doubtful(name)
                && arguments.len() <= limits::ARGUMENTS
                && let Some(number) = self.task(name, task.span, arguments.len())
            {
                self.scope.tasks[number].traits = PREDICATE.with(Traits::FLUENT);
            }
        }
    }

    fn check_externs(&mut self, options: &Options) {
        for task in self.scope.tasks.iter().filter(|task| task.external.is_some() && !options.stand_ins) {
            if let Some((method, _)) = task.methods.first() {
                let error = Diagnostic::error(
                    method.name.span,
                    format!("`{}` is extern, so the game supplies it", task.name.text),
                );
                let hint =
                    "methods may stand in for it under `stepgen run`; keep them in a file outside the game's folder";
                self.diagnostics.push(error.also(task.name.span, "declared here").hint(hint));
            }
        }
    }
}

fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

fn note_globals(scope: &mut Scope<'_>) {
    let (mut assigned, mut added_to, mut mentioned) =
        (HashSet::new(), HashSet::new(), std::mem::take(&mut scope.mentioned));
    for method in scope.all_methods() {
        method.each_term(&mut |term| mentioned.extend(term.global()));
        method.each_statement(&mut |statement| match &statement.kind {
            StatementKind::Set(target, _) => assigned.extend(target.global()),
            StatementKind::Add(_, name) => added_to.extend([name.text.as_str()]),
            StatementKind::RemoveNext(_, name) => assigned.extend([name.text.as_str()]),
            StatementKind::Hole(hole) => mentioned.extend(hole.words.iter().map(String::as_str)),
            _ => {}
        });
    }
    for task in &scope.tasks {
        let annotated =
            task.meta.iter().flat_map(|meta| &meta.terms).chain(task.properties.iter().map(|(_, value)| *value));
        annotated.for_each(|term| term.walk(&mut |term| mentioned.extend(term.global())));
    }
    assigned.extend(added_to.iter().copied().chain(scope.host_globals.iter().map(|name| name.text.as_str())));
    (scope.assigned, scope.added_to, scope.mentioned) = (assigned, added_to, mentioned);
}

/// The paper leaves out the annotations of plain facts and of tasks that are used as tests.
fn infer_annotations(scope: &mut Scope<'_>) {
    let mut tests = HashSet::new();
    for method in scope.all_methods() {
        tests.extend(method.guards.iter().filter_map(|guard| guard.task.global()));
        method.each_statement(&mut |statement| {
            if let StatementKind::Case(_, branches) = &statement.kind {
                tests.extend(branches.iter().filter_map(|(test, _)| test.as_ref()?.task.global()));
            }
        });
    }
    for task in &mut scope.tasks {
        if !task.methods.is_empty() && task.methods.iter().all(|(method, _)| method.body.is_empty()) {
            task.traits = task.traits.with(PREDICATE);
        }
        if tests.contains(task.name.text.as_str()) {
            task.traits = task.traits.with(Traits::FALLIBLE);
        }
    }
}
