//! Builds the constant tables that the reflection built-ins read. A table that no built-in asks for stays empty.

use std::collections::{HashMap, HashSet};

use step_runtime::internal::builtins::Aspect;
use step_runtime::internal::{Style, Tag, Term};

use super::context::Lowering;
use crate::front::step::ast::{self, Call, Statement, StatementKind, TermKind};
use crate::front::step::notation;
use crate::front::step::scope::{self, Meaning};
use crate::ir::builtins::{self, Builtin};
use crate::ir::{Body, TaskId};

/// Each aspect, in the runtime's order, with the built-in that reads it.
const ASPECTS: [(Aspect, &str); 8] = [
    (Aspect::Callees, "TaskCalls"),
    (Aspect::Calls, "TaskSubtask"),
    (Aspect::Methods, "TaskMethod"),
    (Aspect::Clauses, "Method"),
    (Aspect::Properties, "TaskProperty"),
    (Aspect::MetaTask, "MetaTask"),
    (Aspect::Listing, "Listing"),
    (Aspect::Help, "Help"),
];

/// The number of each local of a method, from 1.
type Locals = HashMap<String, u32>;

/// A call as reflection sees it.
struct Written {
    terms: Vec<ast::Term>,
}

impl Lowering<'_> {
    /// The entry of each task of the program, if anything reads them.
    pub fn reflect(&mut self, first_sites: &[u32]) -> Option<Vec<Term>> {
        let scope = self.scope;
        if scope.uses(&["CompoundTask", "TaskCalls", "TaskMethod", "MetaTask"]) {
            self.values.extend(0..scope.tasks.len() as TaskId);
        }
        let wanted = ASPECTS.map(|(aspect, reader)| scope.uses(&[reader]).then_some(aspect));
        (wanted.iter().any(Option::is_some) || scope.uses(&["Apropos"])).then(|| {
            let entry = |(task, &site)| {
                let cells = wanted.map(|aspect| aspect.map_or(Term::NIL, |aspect| self.aspect(aspect, task, site)));
                self.program.pool.tuple(cells.to_vec())
            };
            scope.tasks.iter().zip(first_sites).map(entry).collect()
        })
    }

    /// Adds entries for the tasks that the compiler made, and then the lines of help.
    pub fn finish_reflection(&mut self, entries: Option<Vec<Term>>) {
        let Some(mut entries) = entries else { return };
        for id in entries.len()..self.program.tasks.len() {
            let help =
                if let Body::Builtin(builtin) = self.program.tasks[id].body { builtin.help() } else { String::new() };
            let mut cells = vec![Term::NIL; ASPECTS.len()];
            cells[Aspect::Help as usize] =
                self.program.pool.symbol(if self.scope.uses(&["Help"]) { &help } else { "" });
            entries.push(self.program.pool.tuple(cells));
        }
        let lines = self.scope.tasks.iter().map(help).chain(builtins::ALL.iter().map(Builtin::help));
        let lines = if self.scope.uses(&["Apropos"]) {
            lines.map(|line| self.program.pool.symbol(&line)).collect()
        } else {
            Vec::new()
        };
        entries.push(self.program.pool.tuple(lines));
        self.program.reflection = entries;
    }

    fn aspect(&mut self, aspect: Aspect, task: &scope::Task<'_>, first_site: u32) -> Term {
        let methods = || task.methods.iter().map(|(method, _)| *method);
        let cells = match aspect {
            Aspect::Callees => self.callees(task),
            Aspect::Calls => {
                methods().flat_map(written_calls).map(|call| self.templates(&call.terms, &mut Locals::new())).collect()
            }
            Aspect::Methods => {
                (first_site..).take(task.methods.len()).map(|site| Term::atom(Tag::Method, site)).collect()
            }
            Aspect::Clauses => methods().map(|method| self.clause(method)).collect(),
            Aspect::Properties => {
                let property = |(key, value): &(&str, &ast::Term)| {
                    let cells = vec![
                        self.program.pool.symbol(key),
                        self.template(&value.locals_as_strings(), &mut Locals::new()),
                    ];
                    self.program.pool.tuple(cells)
                };
                task.properties.iter().map(property).collect()
            }
            Aspect::MetaTask => {
                let name = task.meta.and_then(|meta| meta.terms[1].global());
                return name.map_or(Term::NULL, |name| self.value_of(self.scope.meaning(name)));
            }
            Aspect::Listing => {
                let line = |method| (self.program.pool.symbol(&notation::listing(method, self.sources)), Style::PLAIN);
                let lines: Vec<_> = methods().map(line).collect();
                return self.program.pool.text(lines);
            }
            Aspect::Help => return self.program.pool.symbol(&help(task)),
        };
        self.program.pool.tuple(cells)
    }

    fn callees(&mut self, task: &scope::Task<'_>) -> Vec<Term> {
        let (mut seen, mut callees) = (HashSet::new(), Vec::new());
        for (method, _) in &task.methods {
            let calls = written_calls(method);
            for term in method.arguments.iter().chain(calls.iter().flat_map(|call| &call.terms)) {
                term.walk(&mut |term| {
                    if let Some(meaning @ (Meaning::Task(_) | Meaning::Builtin(_))) =
                        term.global().map(|name| self.scope.meaning(name))
                    {
                        let callee = self.value_of(meaning);
                        callees.extend(seen.insert(callee).then_some(callee));
                    }
                });
            }
        }
        callees
    }

    fn clause(&mut self, method: &ast::Method) -> Term {
        let locals = &mut Locals::new();
        let head = self.templates(&method.arguments, locals);
        let as_call = |statement: &Statement| match &statement.kind {
            StatementKind::Call(call) => Some(written(call, None)),
            StatementKind::Substitution(value, stages) if stages.is_empty() => Some(named("Mention", [value])),
            StatementKind::Text(tokens) => {
                Some(named("Write", [&ast::Term { kind: TermKind::Text(tokens.clone()), span: statement.span }]))
            }
            _ => None,
        };
        let calls: Option<Vec<Written>> = method
            .guards
            .iter()
            .map(|guard| Some(written(guard, None)))
            .chain(method.body.iter().map(as_call))
            .collect();
        let body = calls.map_or(Term::NULL, |calls| {
            let cells = calls.iter().map(|call| self.templates(&call.terms, locals)).collect();
            self.program.pool.tuple(cells)
        });
        self.program.pool.tuple(vec![head, body])
    }

    fn templates(&mut self, terms: &[ast::Term], locals: &mut Locals) -> Term {
        let cells = terms.iter().map(|term| self.template(term, locals)).collect();
        self.program.pool.tuple(cells)
    }

    fn template(&mut self, term: &ast::Term, locals: &mut Locals) -> Term {
        let (tag, cells) = match &term.kind {
            TermKind::Anonymous => return Term::HOLE,
            TermKind::Local(name) => {
                let next = locals.len() as u32 + 1;
                let number = *locals.entry(name.clone()).or_insert(next);
                let hole = if name.contains(' ') { Term::HOLE } else { Term::hole(self.program.pool.symbol(name)) };
                return Term::from_word(hole.word() | Term::atom(Tag::Symbol, number).word());
            }
            TermKind::Global(name) => {
                return match self.scope.fixed_meaning(name) {
                    None | Some(Meaning::Nothing) => {
                        Term::atom(Tag::Global, self.global_slot(name)).holding(Term::HOLE)
                    }
                    Some(meaning) => self.value_of(meaning),
                };
            }
            TermKind::Tuple(elements, None) => return self.templates(elements, locals),
            TermKind::Tuple(elements, Some(tail)) => {
                return elements.iter().rfold(self.template(tail, locals), |tail, head| {
                    let head = self.template(head, locals);
                    self.program.pool.compound(Tag::Cons, vec![head, tail])
                });
            }
            TermKind::Structure(features) => {
                let feature = |(name, value): &(String, ast::Term)| {
                    [self.program.pool.symbol(name), self.template(value, locals)]
                };
                (Tag::Structure, features.iter().flat_map(feature).collect())
            }
            TermKind::Lambda(patterns, goals) => {
                (Tag::Lambda, vec![self.templates(patterns, locals), self.templates(goals, locals)])
            }
            TermKind::Formula(operator, operands) => {
                let mut cells =
                    vec![Term::int(*operator as i32), self.program.pool.symbol(notation::operator(*operator))];
                cells.extend(operands.iter().map(|operand| self.template(operand, locals)));
                (Tag::Formula, cells)
            }
            literal => return self.literal(literal).unwrap_or(Term::NULL),
        };
        self.program.pool.compound(tag, cells).holding(Term::HOLE)
    }
}

fn help(task: &scope::Task<'_>) -> String {
    let parameters = task
        .signature
        .parameters
        .iter()
        .map(|parameter| format!(" ?{}", parameter.name.as_deref().unwrap_or_default()));
    let pattern = format!("[{}{}]", task.name.text, parameters.collect::<String>());
    match task.signature.description.trim_start_matches(&pattern).trim_start() {
        "" => pattern,
        description => format!("{pattern}: {description}"),
    }
}

fn written(call: &Call, subject: Option<&ast::Term>) -> Written {
    Written { terms: std::iter::once(&call.task).chain(subject).chain(&call.arguments).cloned().collect() }
}

fn named<const N: usize>(task: &str, arguments: [&ast::Term; N]) -> Written {
    let task = ast::Term { kind: TermKind::Global(task.to_owned()), span: arguments[0].span };
    Written { terms: std::iter::once(&task).chain(arguments).cloned().collect() }
}

/// The calls of a method in source order, with substitutions spelt out.
fn written_calls(method: &ast::Method) -> Vec<Written> {
    let mut calls: Vec<Written> = method.guards.iter().map(|guard| written(guard, None)).collect();
    add_calls(&method.body, &mut calls);
    calls
}

fn add_calls(statements: &[Statement], calls: &mut Vec<Written>) {
    for statement in statements {
        match &statement.kind {
            StatementKind::Call(call) => calls.push(written(call, None)),
            StatementKind::Substitution(value, stages) => add_substitution(value, stages, calls),
            StatementKind::Block(_, branches) => branches.iter().for_each(|branch| add_calls(branch, calls)),
            StatementKind::Case(subject, branches) => {
                for (test, branch) in branches {
                    calls.extend(test.iter().map(|test| written(test, Some(subject))));
                    add_calls(branch, calls);
                }
            }
            _ => {}
        }
    }
}

fn add_substitution(value: &ast::Term, stages: &[Vec<ast::Term>], calls: &mut Vec<Written>) {
    let fresh = &ast::Term { kind: TermKind::Anonymous, span: value.span };
    let call = |terms: &[&ast::Term]| Written { terms: terms.iter().map(|&term| term.clone()).collect() };
    let mut value = value;
    calls.extend(stages.is_empty().then(|| named("Mention", [value])));
    for (index, stage) in stages.iter().enumerate() {
        for task in stage {
            if stage.len() == 1 && index + 1 < stages.len() {
                calls.push(call(&[task, value, fresh]));
                value = fresh;
            } else {
                calls.extend([
                    named("BinaryTask", [task]),
                    call(&[task, value, fresh]),
                    named("Mention", [fresh]),
                    call(&[task, value]),
                ]);
            }
        }
    }
}
