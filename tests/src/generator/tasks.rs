//! Writes tasks: rules, recursions, tables, grammars and long bodies.

use std::fmt::Write;

use super::Writer;
use super::terms::{Scope, Sort};

const SORTS: &[Sort] = &[Sort::Atom, Sort::Atom, Sort::Atom, Sort::Int, Sort::Int, Sort::List, Sort::Any, Sort::Record];
const MUST_SUCCEED: &[&str] = &["", "", "", "[retriable]", "[remembered]", "[main]"];
const MAY_FAIL: &[&str] =
    &["[predicate]", "[predicate]", "[generator]", "[fallible]", "[fallible]", "[predicate] [remembered]"];
const WEIGHTS: &[&str] = &["[3] ", "[0.5] ", "[0] ", "[2] ", "[-1] "];

#[derive(Clone, Copy)]
pub(super) struct Parameter {
    pub sort: Sort,
    pub is_output: bool,
}

#[derive(Clone, Default)]
pub(super) struct Task {
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub is_fallible: bool,
    /// Whether it has a method that suits every call.
    pub is_sure: bool,
    /// Whether `now` may update it.
    pub is_updated: bool,
    pub is_long: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    /// Has patterns, and may fail.
    Particular,
    CatchAll,
    /// Calls its own task on a smaller first argument.
    Recursive,
    /// Takes the smallest first argument.
    Base,
}

impl Writer {
    pub(super) fn task(&mut self) -> String {
        let (is_table, is_fallible) = (self.chance(30), self.chance(55));
        let parameter = |this: &mut Self| Parameter {
            sort: this.choose(SORTS),
            is_output: this.chance(if is_table { 70 } else { 30 }),
        };
        let parameters = (0..self.between(0, 3)).map(|_| parameter(self)).collect();
        let (name, is_updated) = (format!("Task{}", self.tasks.len()), self.chance(15));
        let is_sure = !is_fallible || !is_table && self.chance(40);
        let mut task = Task { name, parameters, is_fallible, is_sure, is_updated, is_long: false };
        self.is_direct = self.chance(45);
        let methods = if is_table { self.rows(&task) } else { self.rules(&mut task) };
        let declaration = self.declaration(&mut task);
        self.tasks.push(task);
        format!("\n{declaration}\n{methods}")
    }

    fn declaration(&mut self, task: &mut Task) -> String {
        let mut annotations = vec![self.choose(if task.is_fallible { MAY_FAIL } else { MUST_SUCCEED })];
        let ends_in_output = task.parameters.last().is_some_and(|parameter| parameter.is_output);
        let extras = [
            (30, "[randomly]"),
            (if task.is_updated { 50 } else { 0 }, "[fluent]"),
            (if ends_in_output { 15 } else { 0 }, "[function]"),
            (5, "[meta Traced]"),
            (5, "[property colour red]"),
        ];
        annotations.extend(extras.iter().filter(|(percent, _)| self.chance(*percent)).map(|(_, text)| text));
        // An entry that is false overrides every method.
        task.is_sure &= !task.is_updated;
        format!("{} task {}{}.", annotations.join(" "), task.name, " ?".repeat(task.parameters.len()))
    }

    fn rules(&mut self, task: &mut Task) -> String {
        let mut kinds = vec![Method::Particular; if self.chance(4) { 18 } else { self.between(0, 3) }];
        if self.chance(30) {
            let sort = self.choose(&[Sort::List, Sort::Int]);
            task.parameters.insert(0, Parameter { sort, is_output: false });
            kinds.truncate(1);
            if self.chance(60) {
                kinds = vec![Method::Base];
            }
            kinds.insert(self.between(0, kinds.len()), Method::Recursive);
        } else if task.parameters.is_empty() && self.chance(60) {
            kinds.fill(Method::CatchAll);
        }
        if task.is_sure || kinds.len() < 2 {
            // Only a task that may go on to other methods has any use for one after this.
            let place = if self.chance(15) { self.between(0, kinds.len()) } else { kinds.len() };
            kinds.insert(place, Method::CatchAll);
        }
        let is_weighted = self.chance(25);
        kinds.into_iter().map(|kind| self.weight(is_weighted).to_owned() + &self.method(task, kind)).collect()
    }

    fn weight(&mut self, is_weighted: bool) -> &'static str {
        if is_weighted && self.chance(50) { self.choose(WEIGHTS) } else { "" }
    }

    fn method(&mut self, task: &Task, kind: Method) -> String {
        self.scope = Scope::default();
        let (mut head, mut statements, mut smaller) = (Vec::new(), Vec::new(), None);
        for (place, parameter) in task.parameters.iter().enumerate() {
            head.push(match (kind, parameter.sort) {
                _ if parameter.is_output => None,
                (Method::Recursive, Sort::List) if place == 0 => {
                    smaller = Some("?rest");
                    Some(self.fill("[$?atom | ?rest]"))
                }
                (Method::Recursive, _) if place == 0 => {
                    smaller = Some("@(- ?n 1)");
                    statements.push("[> ?n 0] [< ?n 5]".to_owned());
                    Some("?n".to_owned())
                }
                (Method::Base, sort) if place == 0 => Some(if sort == Sort::List { "[]" } else { "0" }.to_owned()),
                (Method::Particular, sort) => Some(self.pattern(sort)),
                (_, sort) => {
                    let name = self.scope.new_name();
                    self.scope.bound.push((name.clone(), sort));
                    Some(name)
                }
            });
        }
        let (length, may_fail) =
            (if task.is_long { self.between(40, 90) } else { 3 }, !matches!(kind, Method::CatchAll | Method::Base));
        statements.push(self.body(length / 3, length, may_fail));
        if smaller.is_some() {
            statements.push(self.call(task, false, smaller));
            statements.extend(self.chance(25).then(|| self.prose()));
        }
        // The head is matched before the body binds anything, so it cannot compute with the body's variables.
        self.scope.settled = 0;
        let argument = |(pattern, parameter): (Option<String>, &Parameter)| {
            " ".to_owned() + &pattern.unwrap_or_else(|| self.input(parameter.sort))
        };
        let head: String = head.into_iter().zip(&task.parameters).map(argument).collect();
        match task.is_long || self.chance(10) {
            true => format!("{}{head}:\n  {}\n[end]\n", task.name, statements.join("\n  ")),
            false => format!("{}{head}: {}\n", task.name, statements.join(" ")),
        }
    }

    /// Methods that are mostly data.
    fn rows(&mut self, task: &Task) -> String {
        let count = if self.chance(25) { self.between(17, 70) } else { self.between(1, 6) };
        let (has_text, is_mixed, is_weighted) = (self.chance(40), self.chance(35), self.chance(25));
        let fits_csv = |parameter: &Parameter| matches!(parameter.sort, Sort::Atom | Sort::Int);
        if !task.is_sure && !task.parameters.is_empty() && task.parameters.iter().all(fits_csv) && self.chance(40) {
            self.csv(task, count);
            return String::new();
        }
        let mut rows = String::new();
        for _ in 0..count {
            rows += self.weight(is_weighted);
            if is_mixed && self.chance(10) {
                rows += &self.method(task, Method::Particular);
                continue;
            }
            rows += &task.name;
            for parameter in &task.parameters {
                let is_blank = is_mixed && !parameter.is_output && self.chance(25);
                let _ = write!(rows, " {}", if is_blank { "?".to_owned() } else { self.constant(parameter.sort) });
            }
            let prints = (has_text || task.parameters.is_empty()) && self.chance(95);
            rows += &if prints { format!(": {}\n", self.prose()) } else { " .\n".to_owned() };
        }
        let needs_catch_all = task.is_sure && task.parameters.iter().any(|parameter| !parameter.is_output);
        if needs_catch_all { rows + "[default] " + &self.method(task, Method::CatchAll) } else { rows }
    }

    fn csv(&mut self, task: &Task, count: usize) {
        let mut table = vec!["column"; task.parameters.len()].join(",") + "\n";
        for _ in 0..count {
            let cells: Vec<_> = task.parameters.iter().map(|parameter| self.constant(parameter.sort)).collect();
            table += &(cells.join(",").replace('|', "") + "\n");
        }
        self.tables.push((format!("{}.csv", task.name), table));
    }

    /// Two random tasks that cannot fail, and so need only one draw: one of words, and one that uses it.
    pub(super) fn grammar(&mut self) -> String {
        let words = ["red", "old stone", "by the river", "at last,", "it's late."];
        let phrases = ["[a] [Word]", "[Word] $prose", "[Word] [inc Count] [Word]", "[Write $atom]", "$prose"];
        let mut text = String::new();
        for (name, bodies) in [("Word", words), ("Phrase", phrases)] {
            let is_weighted = self.chance(30);
            text += "\n[randomly]\n";
            for _ in 0..if self.chance(10) { 70 } else { self.between(2, 5) } {
                self.scope = Scope::default();
                let _ = writeln!(text, "{}{name}: {}", self.weight(is_weighted), self.fill_one(&bodies));
            }
            self.tasks.push(Task { name: name.into(), is_sure: true, ..Task::default() });
        }
        text
    }

    /// A body that is split across functions, and that is backtracked into from its end.
    pub(super) fn long_task(&mut self) -> String {
        let parameters = [false, true].map(|is_output| Parameter { sort: Sort::Atom, is_output }).to_vec();
        let task = Task { name: "Long".into(), parameters, is_fallible: true, is_long: true, ..Task::default() };
        self.is_direct = self.chance(30);
        let method = self.method(&task, Method::CatchAll);
        self.tasks.extend([task.clone(), task]);
        format!("\n[fallible]\n{}", method.replace("\n[end]\n", " [RandomIntegerInclusive 0 1 0]\n[end]\n"))
    }
}
