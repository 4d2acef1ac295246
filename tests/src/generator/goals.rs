//! Fills the holes of templates, and writes goals.
//!
//! | Hole | Becomes |
//! |---|---|
//! | `$atom`, `$int`, `$list`, `$record`, `$any` | a ground term of that sort; with `fixed_` before it, a constant |
//! | `$+atom` and so on | a new variable, which has a value after the next `]` or `:` |
//! | `$?atom` and so on | an argument in any mode |
//! | `$loose`, `$open` | a variable that may be unbound; a term that may hold some |
//! | `$settled` | an integer that may stand in `@(...)` |
//! | `$goal`, `$test` | a goal that should succeed; one that may fail |
//! | `$body`, `$doubt` | statements that should succeed; ones that may fail |
//! | `$prose` | running text |
//! | `$1`, `$2`, ... | what the first, second, ... hole became |
//! | `$(` ... `$)` | nothing, but what is bound between them may be unbound afterwards |

use super::Writer;
use super::tasks::Task;
use super::terms::{Sort, Variable};
use super::topics::Topic;

/// Goals and blocks nest no deeper than this.
pub(super) const MOST_DEPTH: usize = 2;

impl Writer {
    pub(super) fn fill(&mut self, template: &str) -> String {
        let mut pieces = template.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        let (mut filled, mut outputs, mut scopes) = (Vec::<String>::new(), Vec::new(), Vec::new());
        for piece in pieces {
            let name_length = piece[1..].find(|c: char| !c.is_ascii_lowercase() && c != '_');
            let (hole, rest) = piece.split_at(name_length.map_or(piece.len(), |length| length + 1));
            match (hole, hole.parse::<usize>()) {
                ("(", _) => scopes.push(self.scope.bound.len()),
                (")", _) => self.scope.loosen_from(scopes.pop().expect("a `$(` for each `$)`")),
                (_, Ok(number)) => text += &filled[number - 1],
                _ => {
                    filled.push(self.hole(hole, &mut outputs));
                    text += &filled[filled.len() - 1];
                }
            }
            text += rest;
            if rest.contains(']') || rest.contains(" : ") {
                self.scope.bound.append(&mut outputs);
            }
        }
        self.scope.bound.append(&mut outputs);
        text
    }

    pub(super) fn fill_one(&mut self, templates: &[&str]) -> String {
        let template = self.choose(templates);
        self.fill(template)
    }

    fn hole(&mut self, name: &str, outputs: &mut Vec<Variable>) -> String {
        match name {
            "loose" => self.loose_variable(),
            "open" => self.open_term(),
            "settled" => self.settled_int(),
            "prose" => self.prose(),
            "goal" => self.nested(Self::sure_goal),
            "test" => self.nested(Self::doubtful_goal),
            "body" => self.nested(|this| this.body(1, 2, false)),
            "doubt" => self.nested(|this| this.body(1, 3, true)),
            _ => match (name.strip_prefix('+'), name.strip_prefix('?'), name.strip_prefix("fixed_")) {
                (Some(sort), ..) => self.output(Sort::named(sort), outputs),
                (_, Some(sort), _) => self.either(Sort::named(sort), outputs),
                (.., Some(sort)) => self.constant(Sort::named(sort)),
                _ => self.input(Sort::named(name)),
            },
        }
    }

    pub(super) fn nested(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        self.depth += 1;
        let text = write(self);
        self.depth -= 1;
        text
    }

    /// Fills one of the templates, a line each, that `part` finds in one of the program's topics.
    pub(super) fn any_template(&mut self, part: fn(&Topic) -> &'static str) -> String {
        let is_deep = self.depth >= MOST_DEPTH;
        let nests = |line: &str| ["$goal", "$test", "$body", "$doubt"].iter().any(|hole| line.contains(hole));
        let usable = |line: &&str| !(line.is_empty() || is_deep && nests(line));
        let lines = |topic: &&Topic| part(topic).lines().map(str::trim).filter(usable).collect::<Vec<_>>();
        let choices: Vec<_> = self.topics.iter().map(lines).filter(|lines| !lines.is_empty()).collect();
        let templates = self.choose(&choices);
        self.fill_one(&templates)
    }

    pub(super) fn sure_goal(&mut self) -> String {
        self.task_call(false).unwrap_or_else(|| self.any_template(|topic| topic.goals))
    }

    pub(super) fn doubtful_goal(&mut self) -> String {
        self.task_call(true).unwrap_or_else(|| self.any_template(|topic| topic.tests))
    }

    /// Now and then, a call of a suitable task.
    fn task_call(&mut self, may_fail: bool) -> Option<String> {
        let suits = |task: &&Task| !task.is_long && if may_fail { task.is_fallible } else { task.is_sure };
        let tasks: Vec<_> = self.tasks.iter().filter(suits).cloned().collect();
        (!tasks.is_empty() && self.chance(30)).then(|| {
            let task = self.choose(&tasks);
            self.call(&task, may_fail, None)
        })
    }

    /// A call of `task`. If it `may_fail`, its outputs are in any mode.
    pub(super) fn call(&mut self, task: &Task, may_fail: bool, first_argument: Option<&str>) -> String {
        let (mut parts, mut outputs) = (vec![task.name.clone()], Vec::new());
        parts.extend(first_argument.map(str::to_owned));
        for parameter in &task.parameters[parts.len() - 1..] {
            parts.push(match (parameter.is_output, may_fail && task.is_fallible) {
                (false, _) => self.input(parameter.sort),
                (true, false) => self.output(parameter.sort, &mut outputs),
                (true, true) => self.either(parameter.sort, &mut outputs),
            });
        }
        self.scope.bound.append(&mut outputs);
        format!("[{}]", parts.join(" "))
    }
}
