//! Goes through the program in running order, and spells out the calls that each statement stands for.

use super::checker::Checker;
use super::globals::Use;
use super::locals::Locals;
use super::site::Site;
use crate::front::step::ast::{Call, Method, Statement, StatementKind, Term};
use crate::front::step::scope::Task;

impl<'a> Checker<'a> {
    pub(super) fn walk_program(&mut self) {
        let scope = self.scope;
        for task in &scope.tasks {
            self.annotations(task);
            for &(method, _) in &task.methods {
                self.head_against_declaration(task, method);
                self.method(method);
                self.report_singletons(method);
            }
        }
        for &method in &scope.initially {
            self.method(method);
            self.report_singletons(method);
            self.report_updates_in_initially(method);
        }
        scope.entries.iter().for_each(|entry| self.method(entry));
    }

    fn annotations(&mut self, task: &'a Task<'a>) {
        self.locals = Locals::default();
        task.properties.iter().for_each(|(_, value)| self.value(value));
        if let Some([_, metatask, extras @ ..]) = task.meta.map(|meta| &meta.terms[..]) {
            let site = Site::new(metatask.span, extras.iter().map(Some).chain([None]).collect())
                .noting("a metatask is given the extra values of its annotation, and then the call");
            // In an annotation `?x` is a string, so it is never unbound.
            self.deferred(|this| this.call(metatask, site));
        }
    }

    fn method(&mut self, method: &'a Method) {
        self.locals.start_method();
        self.head_globals(method);
        for argument in &method.arguments {
            self.locals.start_step();
            self.value(argument);
        }
        method.guards.iter().for_each(|guard| self.written_call(guard));
        self.statements(&method.body);
    }

    fn statements(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            self.locals.start_step();
            match &statement.kind {
                StatementKind::Text(_) | StatementKind::Cool(_) | StatementKind::Once => {}
                // A `now` in it could update any task that is a value.
                StatementKind::Hole(_) => self.has_computed_update = true,
                StatementKind::Call(call) => self.written_call(call),
                StatementKind::Substitution(value, stages) => self.substitution(value, stages),
                StatementKind::Block(_, branches) => branches.iter().for_each(|branch| self.statements(branch)),
                StatementKind::Case(subject, branches) => self.case(subject, branches),
                StatementKind::Set(target, value) => {
                    self.stored_value("`set`", value);
                    if target.global().is_none() {
                        self.value(target);
                    }
                }
                StatementKind::Add(value, collection) => {
                    self.stored_value("`add`", value);
                    self.collection(collection, Use::AddedTo);
                }
                StatementKind::RemoveNext(pattern, collection) => {
                    self.value(pattern);
                    self.collection(collection, Use::Value);
                }
                StatementKind::Now(updates) => updates.iter().for_each(|update| self.update(update)),
            }
        }
    }

    fn written_call(&mut self, call: &'a Call) {
        self.locals.start_step();
        self.call(&call.task, Site::new(call.span, call.arguments.iter().map(Some).collect()));
    }

    fn case(&mut self, subject: &'a Term, branches: &'a [(Option<Call>, Vec<Statement>)]) {
        // Looking at a huge subject again for each test would take quadratic time.
        const LONGEST_SUBJECT: u32 = 200;
        let passed = (subject.span.end - subject.span.start <= LONGEST_SUBJECT).then_some(subject);
        if passed.is_none() {
            self.value(subject);
        }
        for (test, body) in branches {
            if let Some(test) = test {
                self.locals.start_step();
                let arguments = std::iter::once(passed).chain(test.arguments.iter().map(Some)).collect();
                let site =
                    Site::new(test.span, arguments).noting("the value after `case` is the test's first argument");
                self.call(&test.task, site);
            }
            self.statements(body);
        }
    }

    fn substitution(&mut self, value: &'a Term, stages: &'a [Vec<Term>]) {
        const MENTION: &str = "a variable in running text is printed by calling `Mention` on it";
        const SLASH: &str =
            "`?x/T` calls `[T ?x]`, or `[T ?x ?y]` if `T` takes two; `?x/R/T` needs an `R` that takes two";
        if let Some(name) = value.global() {
            self.global(name, value.span, Use::Printed);
        }
        if stages.is_empty() {
            self.call_named("Mention", value.span, Site::new(value.span, vec![Some(value)]).noting(MENTION));
        }
        let mut subject = Some(value);
        for (index, stage) in stages.iter().enumerate() {
            let is_relation = stage.len() == 1 && index + 1 < stages.len();
            for task in stage {
                let meaning = task.global().and_then(|name| self.scope.fixed_meaning(name));
                let is_binary = meaning.is_some_and(|meaning| self.scope.is_binary(meaning));
                let arguments = if is_relation || is_binary { vec![subject, None] } else { vec![subject] };
                if let Some(name) = task.global() {
                    self.global(name, task.span, Use::AfterSlash);
                }
                self.call(task, Site::new(task.span, arguments).noting(SLASH));
                if is_binary && !is_relation {
                    self.call_named("Mention", task.span, Site::new(task.span, vec![None]).noting(MENTION));
                }
            }
            subject = subject.filter(|_| !is_relation);
        }
    }
}
