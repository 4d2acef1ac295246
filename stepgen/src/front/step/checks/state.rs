//! Checks the statements that change state: `now`, `add` and `removeNext`.

use step_runtime::ErrorKind;

use super::checker::Checker;
use super::globals::Use;
use super::site::Site;
use crate::common::diagnostic::Lint;
use crate::front::step::ast::{Method, Name, StatementKind, Term};
use crate::front::step::scope::Meaning;
use crate::ir::Kind;

impl<'a> Checker<'a> {
    /// `[F a b]` or `[Not [F a b]]` after `now`.
    pub(super) fn update(&mut self, update: &'a Term) {
        self.require_ground(update, "`now` needs one", None);
        let fact = self.scope.denied_fact(update).unwrap_or(update);
        let Some((task, arguments)) = fact.goal() else {
            self.has_computed_update = true;
            self.no_goal(fact);
            return self.value(fact);
        };
        let site = Site::new(fact.span, arguments.iter().map(Some).collect());
        match task.global() {
            Some(name) => self.update_named(name, task, &site),
            None => {
                match Kind::of(task, self.scope) {
                    Some(Kind::Task) | None => self.has_computed_update = true,
                    Some(kind) => self.no_task(task, kind),
                }
                self.value(task);
            }
        }
        self.values(&site.arguments);
    }

    fn update_named(&mut self, name: &'a str, written: &Term, site: &Site<'a>) {
        self.global(name, written.span, Use::Updated);
        let (owner, hint) = match self.scope.fixed_meaning(name) {
            Some(Meaning::Nothing) => return,
            None => {
                self.has_computed_update = true;
                return;
            }
            Some(Meaning::Task(number)) => {
                let task = &self.scope.tasks[number];
                if task.external.is_none() || !task.methods.is_empty() {
                    if self.has_right_count(task, written.span, site) {
                        self.arguments_against_declaration(task, &site.arguments);
                    }
                    return;
                }
                ("the game supplies it", "to change the game, call an `extern effect`")
            }
            Some(_) if name == "=" => ("it is built in", "to change a global, write `[set Name = value]`"),
            Some(_) => ("it is built in", "write `[now [Fluent value ...]]` or `[now [Not [Fluent value ...]]]`"),
        };
        let title = format!("`now` cannot change `{name}`, because {owner}");
        self.findings.certain(ErrorKind::Type, written.span, title, |error, _| error.hint(hint));
    }

    /// The global after `add` or `removeNext`.
    pub(super) fn collection(&mut self, name: &'a Name, used: Use) {
        self.global(&name.text, name.span, used);
        if let Some((value, kind)) = self.globals.never_a_collection(&name.text, self.scope)
            && !self.links.is_doubtful(&name.text)
        {
            let title = format!("`{}` is never a list or a queue, so it has no items to change", name.text);
            self.findings.certain(ErrorKind::Type, name.span, title, |error, _| {
                let hint = format!("start it as a list: `[set {} = empty]`; a tuple cannot change", name.text);
                error.also(value, format!("this is {}", kind.description())).hint(hint)
            });
        }
    }

    pub(super) fn report_updates_in_initially(&mut self, initially: &Method) {
        initially.each_statement(&mut |statement| {
            if let StatementKind::Now(_) = statement.kind {
                let title = "`now` has no lasting effect inside `initially`".to_owned();
                self.findings.report(Lint::NowInInitially, statement.span, title, |warning, _| {
                    warning.hint("only globals are kept; to make a fluent start true, write it as a fact: `Open door.`")
                });
            }
        });
    }
}
