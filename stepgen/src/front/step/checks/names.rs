//! Finds the globals that never stand for anything: undefined tasks and unset variables.

use std::collections::HashSet;

use step_runtime::internal::Marker;

use super::checker::Checker;
use super::findings::counted;
use super::globals::{Use, task_names, value_names};
use crate::common::diagnostic::{Diagnostic, Lint, Written};
use crate::common::options::Edition;
use crate::common::text::Span;
use crate::front::step::ast::{Method, Term};
use crate::front::step::scope::Meaning;

/// The words that look like tasks, but belong to the syntax of a body.
pub(super) const STATEMENT_WORDS: [&str; 8] = ["set", "now", "inc", "dec", "add", "removeNext", "cool", "case"];
const LONE_WORDS: [&str; 8] = ["end", "or", "else", "then", "once", "firstOf", "randomly", "sequence"];

pub(super) fn is_editor_task(name: &str) -> bool {
    crate::ir::builtins::EDITOR_STAND_INS.iter().any(|stand_in| stand_in.name == name)
}

impl<'a> Checker<'a> {
    /// Notes a use of a global. Of several for one place, the first counts.
    pub(super) fn global(&mut self, name: &'a str, span: Span, used: Use) {
        let is_missing = match self.scope.meaning(name) {
            Meaning::Task(number) => {
                let usage = &mut self.usage[number];
                match used {
                    Use::Called | Use::AfterSlash => usage.is_called = true,
                    Use::Updated => usage.is_updated = true,
                    _ => usage.is_value = true,
                }
                self.scope.tasks[number].is_guess
            }
            meaning => matches!(meaning, Meaning::Nothing),
        };
        if is_missing
            && !self.links.is_doubtful(name)
            && !self.globals.given.contains_key(name)
            && !self.globals.blocking.contains(name)
        {
            let entry = self.findings.is_entry(span.file).then_some(span.file);
            self.globals.missing.entry((name, entry)).or_default().push((span, used));
        }
    }

    pub(super) fn head_globals(&mut self, method: &'a Method) {
        if !self.globals.blocking.is_empty() {
            self.globals.blocking = HashSet::new();
        }
        let mut visit = |term: &'a Term| {
            let Some(name) = term.global() else { return };
            let is_unset = || {
                matches!(self.scope.meaning(name), Meaning::Nothing)
                    && !self.globals.given.contains_key(name)
                    && !self.links.is_doubtful(name)
            };
            if self.scope.edition != Edition::E2020 || !is_unset() {
                return self.global(name, term.span, Use::InHead);
            }
            self.globals.blocking.insert(name);
            let title = format!("this method never matches, because nothing gives `{name}` a value");
            self.findings.report(Lint::UnreachableMethod, term.span, title, |warning, speller| {
                let near = speller.nearest(name, value_names(self.scope, &self.globals));
                explain(
                    warning.did_you_mean(Written { name, span: term.span, sources: self.sources }, near),
                    name,
                    Use::Value,
                    false,
                )
            });
        };
        method.arguments.iter().for_each(|argument| argument.walk(&mut visit));
    }

    /// One finding for each name, so that a name used everywhere does not bury the others.
    pub(super) fn report_missing_names(&mut self) {
        for ((name, _), mut uses) in std::mem::take(&mut self.globals.missing) {
            if self.globals.given.contains_key(name) {
                continue;
            }
            uses.sort_by_key(|&(span, _)| span);
            uses.dedup_by_key(|&mut (span, _)| span);
            let is_task = |used: Use| matches!(used, Use::Called | Use::AfterSlash | Use::Updated);
            let telling = |uses: &[(Span, Use)]| {
                uses.iter().position(|&(_, used)| is_task(used) || used == Use::AddedTo).unwrap_or(0)
            };
            let is_changed = self.scope.assigned.contains(name);
            let (lint, title) = match is_task(uses[telling(&uses)].1) {
                _ if is_changed => (Lint::UnsetGlobal, format!("`{name}` is changed, but never given a first value")),
                true => (Lint::UndefinedTask, format!("there is no task `{name}`")),
                false => (Lint::UnsetGlobal, format!("nothing gives `{name}` a value")),
            };
            // A comment excuses the uses in its own method, and no others.
            uses.retain(|&(span, _)| !self.findings.is_allowed_at(lint, span));
            if uses.is_empty() {
                continue;
            }
            let (span, used) = uses.remove(telling(&uses));
            self.findings.report(lint, span, title, |mut error, speller| {
                const SHOWN: usize = 3;
                let near = if is_task(used) {
                    let markers = Marker::FIRST.iter().map(|marker| marker.name());
                    // Too many short names are one letter from a keyword.
                    let is_likely =
                        |word: &&str| used == Use::Called && (word.len() > 4 || word.eq_ignore_ascii_case(name));
                    let words = STATEMENT_WORDS.into_iter().chain(LONE_WORDS).chain(markers).filter(is_likely);
                    speller.nearest(name, task_names(self.scope).chain(self.globals.given.keys().copied()).chain(words))
                } else {
                    speller.nearest(name, value_names(self.scope, &self.globals))
                };
                for &(other, _) in uses.iter().take(SHOWN) {
                    error = error.also(other, "also used here");
                }
                let rest = (uses.len() > SHOWN)
                    .then(|| format!("it is used in {}", counted(uses.len() - SHOWN, "more place")));
                explain(error.did_you_mean(Written { name, span, sources: self.sources }, near), name, used, is_changed)
                    .hints(rest)
            });
        }
    }
}

fn explain(error: Diagnostic, name: &str, used: Use, is_changed: bool) -> Diagnostic {
    let set = |value: &str| {
        format!("set it with `initially: [set {name} = {value}]`, or write `extern global {name}.` if the game sets it")
    };
    let bars = format!("a word with a capital is a global; for the word itself, write `|{name}|`");
    match used {
        Use::AddedTo => error.hint(set("empty")).hint("with `--edition 2020` a list starts empty by itself"),
        _ if is_changed => error.hint(set("...")),
        Use::Printed => error.hint(set("...")),
        Use::Value => error.hint(bars).hint(set("...")),
        Use::InHead => error.hint(bars).hint(set("...")).hint("with `--edition 2020` the method would just not match"),
        Use::Updated => error.hint(format!("declare it with its parameters, as in `fluent {name} ?x.`")),
        Use::AfterSlash => error.hint("a word after `?x/` names a task; to print the slash, write `[Mention ?x]/`"),
        Use::Called if is_editor_task(name) => {
            error.hint("the StepRepl editors supply this task; give it a method, declare it `extern` for the game, or let `--lenient` stand in")
        }
        Use::Called if matches!(name, "cycle" | "shuffle") => error.hint("this block needs edition 2027"),
        Use::Called if name.parse::<f32>().is_ok_and(f32::is_finite) => error
            .hint("a weight goes before a method, or in edition 2027 at the start of a branch of `[randomly]`")
            .hint(format!("to print the brackets, write `\\[{name}\\]`")),
        Use::Called if !name.starts_with(char::is_uppercase) => {
            error.hint("square brackets call a task; to print them, write `\\[word\\]`")
        }
        Use::Called => error.hint("give it a method, or declare it `extern` if the game supplies it"),
    }
}
