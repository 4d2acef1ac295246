//! Adds the names in Step's files and tables to the index.

use std::collections::{HashMap, HashSet};

use super::ast::ExternKind;
use super::ast::{Annotation, Call, Hole, Item, Method, Name, Parameter, Statement, StatementKind, Term, TermKind};
use super::scope::{Meaning, Scope};
use super::table;
use crate::common::text::{Sources, Span};
use crate::front::Links;
use crate::index::{IndexBuilder, NameKind, Role};

pub(super) fn add(items: &[Item], scope: &Scope<'_>, links: &Links, sources: &Sources, index: &mut IndexBuilder) {
    let aliases = links.offers.iter().flat_map(|offer| offer.aliases.iter().map(move |alias| (alias.as_str(), offer)));
    // Step's own methods of that name come first.
    let is_forwarded = |alias: &str, span: Span| match scope.meaning(alias) {
        Meaning::Task(task) => scope.tasks[task].methods.first().is_some_and(|(method, _)| method.span == span),
        meaning => matches!(meaning, Meaning::Nothing),
    };
    let forwarded = aliases.filter(|(alias, offer)| is_forwarded(alias, offer.span));
    let mut indexer = Indexer {
        scope,
        sources,
        index,
        foreign_tasks: forwarded.map(|(alias, offer)| (alias, offer.task.as_str())).collect(),
        tasks_outside_scope: tasks_outside_scope(items, scope),
        last_piece: None,
    };
    items.iter().for_each(|item| indexer.item(item));
}

/// The names that are called or have a head, but that the scope lacks: undefined tasks, and those in holes.
fn tasks_outside_scope<'a>(items: &'a [Item], scope: &Scope<'_>) -> HashSet<&'a str> {
    let mut names = HashSet::new();
    for item in items {
        names.extend(item.hole().iter().flat_map(|hole| &hole.heads).map(|head| head.text.as_str()));
        let (Item::Method(method) | Item::Initially(method)) = item else { continue };
        names.insert(&method.name.text);
        names.extend(method.guards.iter().filter_map(|guard| guard.task.global()));
        method.each_statement(&mut |statement| match &statement.kind {
            StatementKind::Call(call) => names.extend(call.task.global()),
            StatementKind::Substitution(_, stages) => names.extend(stages.iter().flatten().filter_map(Term::global)),
            StatementKind::Case(_, branches) => {
                names.extend(branches.iter().filter_map(|(test, _)| test.as_ref()?.task.global()));
            }
            StatementKind::Now(updates) => names.extend(updates.iter().filter_map(|it| it.updated_task()?.global())),
            _ => {}
        });
    }
    names.retain(|name| matches!(scope.fixed_meaning(name), Some(Meaning::Nothing)));
    names
}

struct Indexer<'i> {
    scope: &'i Scope<'i>,
    sources: &'i Sources,
    index: &'i mut IndexBuilder,
    /// The task in another language that each alias stands for.
    foreign_tasks: HashMap<&'i str, &'i str>,
    tasks_outside_scope: HashSet<&'i str>,
    /// The last term's span and the part of it that was that term. The pieces of a table's cell all have its span.
    last_piece: Option<(Span, Span)>,
}

impl Indexer<'_> {
    fn item(&mut self, item: &Item) {
        match item {
            Item::Method(method) => {
                self.head(&method.name, Role::Definition);
                self.method(method);
            }
            Item::Initially(method) => self.method(method),
            Item::Declaration(declaration) => {
                self.annotations(&declaration.annotations);
                self.head(&declaration.name, Role::Declaration);
                self.parameters(&declaration.parameters, declaration.name.span);
            }
            Item::Extern(external) if external.kind == ExternKind::Type => {}
            Item::Extern(external) => {
                self.head(&external.name, Role::Declaration);
                self.parameters(&external.parameters, external.name.span);
            }
            Item::Hole(hole) => self.hole(hole, hole.span),
        }
    }

    /// A table does not spell its task's name, so its header declares the task and each row or cell defines it.
    fn head(&mut self, name: &Name, role: Role) {
        let file = self.sources.name(name.span.file);
        if table::is_table(file, self.scope.edition)
            && (role == Role::Definition || table::task_name(file, self.scope.edition) == name.text)
        {
            self.index.add(NameKind::Task, &name.text, name.span, role);
        } else {
            self.global(&name.text, name.span, role);
        }
    }

    fn parameters(&mut self, parameters: &[Parameter], owner: Span) {
        for Parameter { name, span, .. } in parameters {
            let Some(name) = name else { continue };
            if let Some(marked) = self.sources.spelling_in(*span, &format!("?{name}")) {
                self.index.add_variable(name, owner, Span { start: marked.start + 1, ..marked });
            }
        }
    }

    /// An annotation's own words are no symbols, and its variables are only strings.
    fn annotations(&mut self, annotations: &[Annotation]) {
        for term in annotations.iter().flat_map(|annotation| annotation.terms.iter().skip(1)) {
            term.walk(&mut |term| {
                if !term.is_variable() {
                    self.term(term, term.span);
                }
            });
        }
    }

    fn method(&mut self, method: &Method) {
        self.annotations(&method.annotations);
        let owner = method.span;
        for term in method.arguments.iter().chain(method.guards.iter().flat_map(Call::terms)) {
            term.walk(&mut |term| self.term(term, owner));
        }
        method.each_statement(&mut |statement| self.statement(statement, owner));
    }

    fn statement(&mut self, statement: &Statement, owner: Span) {
        statement.each_term(&mut |term| term.walk(&mut |term| self.term(term, owner)));
        let mut change =
            |term: &Term| term.global().into_iter().for_each(|name| self.global(name, term.span, Role::Change));
        match &statement.kind {
            StatementKind::Set(target, _) => change(target),
            StatementKind::Now(updates) => updates.iter().filter_map(Term::updated_task).for_each(change),
            StatementKind::Add(_, name) | StatementKind::RemoveNext(_, name) => {
                self.global(&name.text, name.span, Role::Change)
            }
            StatementKind::Hole(hole) => self.hole(hole, owner),
            _ => {}
        }
    }

    fn hole(&mut self, hole: &Hole, owner: Span) {
        hole.heads.iter().for_each(|head| self.head(head, Role::Definition));
        hole.terms.iter().for_each(|term| self.term(term, owner));
    }

    fn term(&mut self, term: &Term, owner: Span) {
        let (TermKind::Local(name) | TermKind::Global(name) | TermKind::String(name)) = &term.kind else {
            return;
        };
        let after_last_piece = self
            .last_piece
            .filter(|&(whole, _)| whole == term.span)
            .map(|(_, piece)| Span { start: piece.end, ..term.span });
        let Some(span) = after_last_piece.into_iter().chain([term.span]).find_map(|span| self.spelling(name, span))
        else {
            return;
        };
        self.last_piece = Some((term.span, span));
        match term.kind {
            TermKind::Local(_) => self.index.add_variable(name, owner, span),
            TermKind::Global(_) => self.global(name, span, Role::Use),
            _ => self.index.add(NameKind::Symbol, name, span, Role::Use),
        }
    }

    fn global(&mut self, name: &str, span: Span, role: Role) {
        let Some(span) = self.spelling(name, span) else { return };
        if let Some(task) = self.foreign_tasks.get(name) {
            return self.index.add(NameKind::Task, task, span, role);
        }
        let kind = match self.scope.meaning(name) {
            Meaning::Task(_) => NameKind::Task,
            Meaning::Nothing if self.tasks_outside_scope.contains(name) => NameKind::Task,
            Meaning::Nothing => NameKind::Global,
            Meaning::Builtin(_) | Meaning::EmptyList | Meaning::EmptyQueue(_) => NameKind::Builtin,
        };
        self.index.add(kind, name, span, role);
    }

    /// There is none for a name that the parser supplied, such as the `NonVar` of `(+ ?x)`.
    fn spelling(&self, name: &str, span: Span) -> Option<Span> {
        let with_spaces = || self.sources.spelling_in(span, &name.replace('_', " "));
        let with_escapes = || self.sources.snippet(span).contains('\\').then_some(span);
        self.sources.spelling_in(span, name).or_else(with_spaces).or_else(with_escapes).filter(|_| !name.is_empty())
    }
}
