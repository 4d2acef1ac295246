//! Runs a group's code, as far as it has been defined.
//!
//! Only the items that the code can reach are compiled, and again only when one of those changes. So expanding many
//! heads does not compile the growing program many times.

use std::collections::{BTreeSet, HashMap, HashSet};

use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, ErrorKind, Global, Module, Value};

use crate::common::diagnostic::{Diagnostic, Diagnostics, Outcome};
use crate::common::limits;
use crate::common::options::Options;
use crate::common::text::{Sources, Span};
use crate::front::step::ast::{Call as Written, Item, Method, Name, Statement, StatementKind, Term, TermKind};
use crate::front::step::{lower, scope};
use crate::front::{InCompiler, Links};
use crate::ir;

pub(super) const GROUP: &str = "DeclarationGroup";
pub(super) const EXPANSION: &str = "DeclarationExpansion";

// Names with spaces, which no script can have.
const RESULT: &str = "<group result>";
const ASK_GROUP: &str = "<group test>";
const ASK_EXPANSION: &str = "<group expansion>";

pub(super) struct Oracle<'o> {
    options: &'o Options,
    sources: &'o Sources,
    start: fn(ir::Program) -> Module<InCompiler>,
    span: Span,
    items: Vec<Item>,
    /// The items that define each task. Those of `initially` are under the empty name.
    definitions: HashMap<String, Vec<usize>>,
    /// The globals whose values have been asked for.
    asked: BTreeSet<String>,
    /// The names that `module` was compiled from, or would have been if they had been defined.
    reached: HashSet<String>,
    module: Option<Module<InCompiler>>,
    items_compiled: usize,
}

impl<'o> Oracle<'o> {
    pub fn new(options: &'o Options, sources: &'o mut Sources, start: fn(ir::Program) -> Module<InCompiler>) -> Self {
        let span = Span::new(sources.add("<declaration groups>".to_owned(), String::new()), 0, 0);
        let (definitions, asked, reached) = Default::default();
        Self {
            options,
            sources,
            start,
            span,
            items: Vec::new(),
            definitions,
            asked,
            reached,
            module: None,
            items_compiled: 0,
        }
    }

    pub fn into_items(self) -> Vec<Item> {
        self.items
    }

    pub fn add(&mut self, item: Item) {
        let name = item.defined_name().unwrap_or_default();
        if self.reached.contains(name) {
            self.module = None;
        }
        self.definitions.entry(name.to_owned()).or_default().push(self.items.len());
        self.items.push(item);
    }

    pub fn defines(&self, name: &str) -> bool {
        self.definitions.contains_key(name)
    }

    pub fn begins_group(&mut self, annotation: &Value, span: Span) -> Outcome<bool> {
        Ok(self.ask(ASK_GROUP, vec![annotation.clone()], span)?.is_some())
    }

    pub fn expansion(&mut self, group: &Value, head: &Value, span: Span) -> Outcome<Option<Value>> {
        self.ask(ASK_EXPANSION, vec![group.clone(), head.clone()], span)
    }

    /// The present value of a global.
    pub fn global(&mut self, name: &str, span: Span) -> Outcome<Value> {
        if self.asked.insert(name.to_owned()) {
            self.module = None;
        }
        Ok(self.ask(&format!("<value of {name}>"), Vec::new(), span)?.unwrap_or(Value::Null))
    }

    fn ask(&mut self, question: &str, arguments: Vec<Value>, span: Span) -> Outcome<Option<Value>> {
        let mut module = self.module.take().map_or_else(|| self.compile(span), Ok)?;
        module.reset();
        let answer = match module.text(Call::named(question, arguments)) {
            Ok(text) if text.is_empty() => module.get(Global::named(RESULT)).map(Some),
            Ok(_) => {
                return Err(Box::new(Diagnostic::error(span, "a declaration group's code must not print anything")));
            }
            Err(error)
                if matches!(error.kind(), ErrorKind::Failed | ErrorKind::CallFailed)
                    && module.start_error().is_none() =>
            {
                Ok(None)
            }
            Err(error) => Err(error),
        };
        self.module = Some(module);
        answer.map_err(|error| {
            Box::new(Diagnostic::error(span, "a declaration group's code raised an error here").caused_by(&error))
        })
    }

    fn compile(&mut self, span: Span) -> Outcome<Module<InCompiler>> {
        let mut items: Vec<Item> = self.reachable().into_iter().map(|index| self.items[index].clone()).collect();
        items.extend(self.questions());
        self.items_compiled += items.len();
        if self.items_compiled > limits::GROUP_ITEMS {
            let error = Diagnostic::error(span, "declaration groups have taken too much work");
            return Err(Box::new(
                error.hint("their code reads a task that they keep adding to, so it is compiled again for each head"),
            ));
        }
        let mut diagnostics = Diagnostics::default();
        let scope = scope::declare(&items, &[], &Links::default(), self.options, self.sources, &mut diagnostics);
        let program = lower::lower(&scope, &[], &[], self.options, self.sources, &mut diagnostics);
        if let Some(error) = diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
            return Err(Box::new(error.clone()));
        }
        Ok((self.start)(program))
    }

    /// The items that the questions can reach, in load order.
    fn reachable(&mut self) -> BTreeSet<usize> {
        let (mut found, builtins) = (BTreeSet::new(), crate::ir::builtins::ALL);
        let mut pending: Vec<String> =
            [GROUP, EXPANSION, "Mention"].map(str::to_owned).into_iter().chain(self.asked.iter().cloned()).collect();
        self.reached.clear();
        while let Some(name) = pending.pop() {
            if !self.reached.insert(name.clone()) {
                continue;
            }
            let is_global = !["", GROUP, EXPANSION, "Mention"].contains(&name.as_str())
                && !builtins.iter().any(|builtin| builtin.name == name && !builtin.is_later());
            match self.definitions.get(&name) {
                // What is no task may be a global that an `initially` sets.
                None if is_global => pending.push(String::new()),
                None if ["CompoundTask", "TaskCalls", "MetaTask"].contains(&name.as_str()) => {
                    pending.extend(self.definitions.keys().cloned())
                }
                None => {}
                Some(indexes) => {
                    found.extend(indexes);
                    indexes.iter().for_each(|&index| mentions(&self.items[index], &mut pending));
                }
            }
        }
        found
    }

    /// Tasks that put their answers in a global, so that what they print can be seen too.
    fn questions(&self) -> Vec<Item> {
        let span = self.span;
        let term = |kind: TermKind| Term { kind, span };
        let (local, global) =
            (|name: &str| term(TermKind::Local(name.to_owned())), |name: &str| term(TermKind::Global(name.to_owned())));
        let question = |name: String, parameters: &[&str], callee: Option<(&str, &[&str])>, answer: Term| {
            let call = callee.map(|(task, arguments)| Written {
                task: global(task),
                arguments: arguments.iter().map(|name| local(name)).collect(),
                span,
            });
            Item::Method(Method {
                annotations: Vec::new(),
                name: Name { text: name, span },
                arguments: parameters.iter().map(|name| local(name)).collect(),
                guards: call.into_iter().collect(),
                body: vec![Statement { kind: StatementKind::Set(global(RESULT), answer), span, gap: None }],
                span,
            })
        };
        let values = self.asked.iter().map(|name| question(format!("<value of {name}>"), &[], None, global(name)));
        let group = question(ASK_GROUP.to_owned(), &["group"], Some((GROUP, &["group"])), term(TermKind::Null));
        let expansion = question(
            ASK_EXPANSION.to_owned(),
            &["group", "head"],
            Some((EXPANSION, &["group", "head", "new"])),
            local("new"),
        );
        values.chain([group, expansion]).collect()
    }
}

/// Adds the globals that an item names.
fn mentions(item: &Item, names: &mut Vec<String>) {
    let mut note = |term: &Term| names.extend(term.global().map(str::to_owned));
    let annotations = match item {
        Item::Method(method) | Item::Initially(method) => {
            method.each_term(&mut note);
            &method.annotations
        }
        Item::Declaration(declaration) => &declaration.annotations,
        Item::Extern(_) | Item::Hole(_) => return,
    };
    annotations.iter().flat_map(|annotation| &annotation.terms).for_each(|term| term.walk(&mut note));
}
