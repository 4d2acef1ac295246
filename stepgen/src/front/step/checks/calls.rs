//! Checks one call: what it calls, how many arguments it passes, and the goals among them.

use step_runtime::ErrorKind;
use step_runtime::internal::Traits;

use super::checker::Checker;
use super::findings::counted;
use super::globals::{Use, task_names};
use super::infix::Infix;
use super::names::STATEMENT_WORDS;
use super::site::Site;
use crate::common::diagnostic::{Diagnostic, Lint, Written, quoted};
use crate::common::limits;
use crate::common::text::Span;
use crate::front::step::ast::{Term, TermKind};
use crate::front::step::scope::{Meaning, Task};
use crate::ir::Kind;
use crate::ir::builtins::{Builtin, Form};

impl<'a> Checker<'a> {
    /// Checks a call and everything in it.
    pub(super) fn call(&mut self, callee: &'a Term, site: Site<'a>) {
        // `[Call [Call] [Call] ...]` nests once for each argument, which the parser's limit does not bound.
        if site.depth > 2 * limits::NESTING {
            return self.values(&site.arguments);
        }
        if self.has_bar_tail(&site) {
            self.value(callee);
            return self.values(&site.arguments);
        }
        self.infix_calls.extend(Infix::of(callee, &site, self.sources));
        if let Some(name) = callee.global() {
            return self.call_named(name, callee.span, site);
        }
        if self.call_of_data(callee, &site) {
            self.value(callee);
            self.values(&site.arguments);
        }
    }

    /// Reports `[Task | ?rest]`, in which the bar looks like that of a tuple and is passed as a word.
    fn has_bar_tail(&mut self, site: &Site<'a>) -> bool {
        let [.., Some(bar), Some(tail)] = site.arguments[..] else { return false };
        let is_tail = self.sources.snippet(bar.span) == "|"
            && (tail.is_variable() || tail.global().is_some() || tail.goal().is_some());
        if is_tail {
            let title = "a call cannot take the rest of its arguments from a tuple after `|`".to_owned();
            self.findings.report(Lint::ArgumentCount, bar.span, title, |error, _| {
                error.hint("make the goal a value first: `[= ?goal [Task | ?rest]] [Call ?goal]`")
            });
        }
        is_tail
    }

    pub(super) fn call_named(&mut self, name: &'a str, span: Span, site: Site<'a>) {
        self.global(name, span, Use::Called);
        match self.scope.fixed_meaning(name) {
            Some(Meaning::Task(number)) => return self.call_task(number, span, site),
            Some(Meaning::Builtin(builtin)) => return self.call_builtin(builtin, name, span, site),
            Some(Meaning::EmptyList | Meaning::EmptyQueue(_)) => self.call_of_collection(span, &site),
            Some(Meaning::Nothing) | None => {}
        }
        self.values(&site.arguments);
    }

    fn call_task(&mut self, number: usize, span: Span, site: Site<'a>) {
        let task = &self.scope.tasks[number];
        let ignores_arguments = task.traits.has(Traits::SUFFIX);
        if ignores_arguments || !self.has_right_count(task, span, &site) {
            return self.values(&site.arguments);
        }
        let is_well_typed = self.arguments_against_declaration(task, &site.arguments);
        self.extern_inputs(task, &site);
        self.values(&site.arguments);
        if is_well_typed && (task.methods.is_empty() || site.arguments.iter().flatten().any(|term| !term.is_variable()))
        {
            self.calls.push((number, site));
        }
    }

    pub(super) fn has_right_count(&mut self, task: &Task<'_>, span: Span, site: &Site<'_>) -> bool {
        let is_right = task.arity == site.arguments.len();
        if !is_right {
            self.wrong_count(&task.name.text, &counted(task.arity, "argument"), span, site, |error| {
                let names = task.signature.parameters.iter().map(|parameter| parameter.name.as_deref().unwrap_or(""));
                let parameters: String = names.map(|name| format!(" ?{name}")).collect();
                error
                    .also(task.name.span, "defined here")
                    .hint(format!("its form is `[{}{parameters}]`", task.name.text))
            });
        }
        is_right
    }

    fn wrong_count(
        &mut self,
        name: &str,
        wanted: &str,
        span: Span,
        site: &Site<'_>,
        explain: impl FnOnce(Diagnostic) -> Diagnostic,
    ) {
        let title = format!("`{name}` takes {wanted}, but is given {}", site.arguments.len());
        self.findings.report(Lint::ArgumentCount, span, title, |error, _| {
            // `well-known` is three tokens, and `old mill` is two.
            let is_word = |term: &Option<&Term>| term.is_some_and(|term| matches!(term.kind, TermKind::String(_)));
            let has_phrase = site.arguments.windows(2).any(|pair| pair.iter().all(is_word));
            let phrase =
                has_phrase.then_some("each word or mark is an argument; to pass several as one, write `|old mill|`");
            explain(error).hints(site.note).hints(phrase)
        });
    }

    fn call_builtin(&mut self, builtin: &'static Builtin, name: &str, span: Span, mut site: Site<'a>) {
        let count = site.arguments.len();
        if let Some(wanted) = wanted_count(builtin, count) {
            self.wrong_count(name, &wanted, span, &site, |error| error.hint(builtin.help()));
            return self.values(&site.arguments);
        }
        self.builtin_arguments(builtin, name, &site);
        site.is_negated |= matches!(builtin.form, Form::Not | Form::NotAny);
        let goals = builtin.goal_positions(count);
        if builtin.appends() {
            return self.goal(site.arguments[0], &site.arguments[1..], &site);
        }
        site.arguments[goals.clone()].iter().for_each(|&goal| self.goal(goal, &[], &site));
        self.passed_tasks(builtin, &site);
        self.values(&site.arguments[..goals.start]);
        self.values(&site.arguments[goals.end..]);
    }

    /// Checks the calls that a built-in makes of the tasks that it is given.
    fn passed_tasks(&mut self, builtin: &Builtin, site: &Site<'a>) {
        let columns = [(0, site.arguments.len().saturating_sub(1))];
        let (places_and_counts, note): (&[(usize, usize)], _) = match builtin.name {
            "Map" => (&columns, "`Map` passes one element from each of its tuples"),
            "TreeSearch" => {
                (&[(3, 2), (4, 1), (5, 2)], "`TreeSearch` calls `[Next ?a ?b]`, `[Goal ?a]` and `[Utility ?a ?n]`")
            }
            "RightClosedOver" => (&[(0, 2)], "`RightClosedOver` needs an order between two values"),
            _ => return,
        };
        for &(place, count) in places_and_counts {
            if let Some(task) = site.arguments[place]
                && let Some(name) = task.global()
            {
                self.call_named(name, task.span, site.inner(task.span, vec![None; count]).noting(note));
            }
        }
    }

    /// Checks a term that `outer` runs as a call, with `appended` arguments after its own.
    pub(super) fn goal(&mut self, goal: Option<&'a Term>, appended: &[Option<&'a Term>], outer: &Site<'a>) {
        if let Some(goal) = goal {
            if let Some((callee, own)) = goal.goal() {
                let mut site = outer.inner(goal.span, own.iter().map(Some).chain(appended.iter().copied()).collect());
                site.note = (!appended.is_empty()).then_some("the values after the goal are added to its arguments");
                return self.call(callee, site);
            }
            self.no_goal(goal);
            self.value(goal);
        }
        self.values(appended);
    }

    /// Reports a term that stands where a call in brackets must, unless it may be one by then.
    pub(super) fn no_goal(&mut self, term: &'a Term) {
        if self.locals.is_unbound(term) {
            return self.unbound(ErrorKind::Type, term, "a call is needed here", None);
        }
        let Some(kind) = Kind::of(term, self.scope).filter(|_| !matches!(term.kind, TermKind::Tuple(_, Some(_))))
        else {
            return;
        };
        let hint = match (kind, term.global()) {
            (Kind::Task, Some(name)) => format!("put it in brackets: `[{name}]`"),
            (Kind::Task, None) => "to run a lambda, put it first in brackets of its own".to_owned(),
            (Kind::String | Kind::Text, _) => {
                "running text cannot stand here; print it with `[Write \"...\"]`".to_owned()
            }
            _ => "write a call, such as `[Task argument]`".to_owned(),
        };
        let title = format!("a call in brackets is needed here, not {}", quoted(self.sources, term.span));
        self.findings.certain(ErrorKind::Type, term.span, title, |error, _| error.hint(hint));
    }

    /// Checks a call that starts with something other than a global. Returns whether its arguments are worth a look.
    fn call_of_data(&mut self, callee: &'a Term, site: &Site<'a>) -> bool {
        let count = site.arguments.len();
        match (&callee.kind, Kind::of(callee, self.scope)) {
            _ if self.locals.is_unbound(callee) => {
                self.unbound(ErrorKind::Unbound, callee, "a task is needed here", None)
            }
            (TermKind::String(word), _) if count > 0 && STATEMENT_WORDS.contains(&word.as_str()) => {
                let title = format!("`{word}` is not a task, so it cannot be used as a goal");
                let hint = format!("move `[{word} ...]` into a task of its own, and call that task here");
                self.findings.certain(ErrorKind::Type, callee.span, title, |error, _| error.hint(hint));
                // A global that only this goal sets would be reported too.
                self.globals.excuse(site.arguments.iter().flatten().filter_map(|term| term.global()));
                site.arguments.iter().flatten().for_each(|term| self.locals.note_all(term));
                return false;
            }
            (TermKind::String(word), _) if count == 0 => self.lower_case_goal(word, callee.span),
            (TermKind::String(word), _) if word == "/" => {}
            (_, Some(Kind::Bool)) if count > 0 => {
                let name = self.sources.snippet(callee.span);
                self.wrong_count(name, "0 arguments", callee.span, site, |error| {
                    error.hint("to compare, use `[= a b]`")
                });
            }
            (_, Some(Kind::Tuple | Kind::List)) => self.call_of_collection(callee.span, site),
            (_, None | Some(Kind::Bool | Kind::Text | Kind::Task)) => {}
            (_, Some(kind)) if count > 0 || kind == Kind::Null => self.no_task(callee, kind),
            _ => {}
        }
        true
    }

    fn call_of_collection(&mut self, span: Span, site: &Site<'_>) {
        if site.arguments.len() != 1 {
            let hint = "calling a tuple or list tests whether a value is in it; look for a pair of brackets too many";
            self.wrong_count(quoted(self.sources, span).trim_matches('`'), "1 argument", span, site, |error| {
                error.hint(hint)
            });
        }
    }

    /// `[Not [raining]]` prints the word and so fails, which is a slip if there is a task `Raining`.
    fn lower_case_goal(&mut self, word: &str, span: Span) {
        let mut letters = word.chars();
        let capitalised: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        if capitalised != word && matches!(self.scope.meaning(&capitalised), Meaning::Task(_) | Meaning::Builtin(_)) {
            self.findings.report(Lint::UndefinedTask, span, format!("there is no task `{word}`"), |error, _| {
                error
                    .did_you_mean(Written { name: word, span, sources: self.sources }, Some(&capitalised))
                    .hint(format!("to print the word, use `[Write {word}]`"))
            });
        }
    }

    /// Reports a value that stands where a task must.
    pub(super) fn no_task(&mut self, callee: &Term, kind: Kind) {
        let title = format!("{} is {}, not a task", quoted(self.sources, callee.span), kind.description());
        self.findings.certain(ErrorKind::Type, callee.span, title, |error, speller| {
            let TermKind::String(word) = &callee.kind else {
                return error.hint("start the brackets with a task's name");
            };
            match speller.nearest(word, task_names(self.scope)) {
                None => error.hint("inside other brackets a word without a capital is a string, never a task"),
                near => error.did_you_mean(Written { name: word, span: callee.span, sources: self.sources }, near),
            }
        });
    }
}

/// How many arguments a built-in takes, if `count` is wrong.
fn wanted_count(builtin: &Builtin, count: usize) -> Option<String> {
    match builtin.name {
        "CountAttempts" | "WriteList" => (!matches!(count, 1 | 2)).then(|| "1 or 2 arguments".to_owned()),
        "Hashtable" => count.is_multiple_of(2).then(|| "an odd number of arguments".to_owned()),
        _ if builtin.accepts(count) => None,
        _ if builtin.is_variadic() => Some(format!("at least {}", counted(builtin.arity(), "argument"))),
        _ => Some(counted(builtin.arity(), "argument")),
    }
}
