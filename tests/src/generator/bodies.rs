//! Writes running text, statements and bodies.

use super::Writer;
use super::goals::MOST_DEPTH;
use super::terms::Scope;

const WORDS: &[&str] = &[
    "the",
    "apple",
    "hour",
    "stone",
    "river",
    "of",
    "Dr. lee",
    "it's",
    "well-known",
    "rest.",
    "so,",
    "why?",
    "go!",
    "\"hush\"",
    "(aside)",
    "<b>bold</b>",
    "|two words|",
    "9:15",
    "café",
    "wait...",
];
const MARKED_WORDS: &[&str] = &[
    "[a]",
    "[an] owl",
    "try[es]",
    "run[s]",
    "[is]",
    "[has]",
    "[plural]",
    "[singular]",
    "[firstPerson]",
    "[NewLine]",
    "[paragraph]",
    "[FreshLine]",
    "[ForceSpace]",
    "[titleCase] war of words [restoreCase]",
    "[allCaps] loud [restoreCase]",
];

impl Writer {
    pub(super) fn prose(&mut self) -> String {
        self.several(1, 3, |this| {
            let words = if this.chance(20) { MARKED_WORDS } else { WORDS };
            this.choose(words).to_owned()
        })
    }

    pub(super) fn body(&mut self, least: usize, most: usize, may_fail: bool) -> String {
        self.several(least, most, |this| this.statement(may_fail))
    }

    /// A body that calls one task for certain, and shows the variables that it binds.
    pub(super) fn call_body(&mut self) -> String {
        (self.scope, self.is_direct) = (Scope::default(), false);
        let (before, task) = (self.body(0, 2, false), self.choose(&self.tasks.clone()));
        let call = |this: &mut Self| {
            let call = this.call(&task, !task.is_sure, None);
            // Trying every solution of a long body would never end.
            let call = if task.is_long { format!("[Once {call}]") } else { call };
            format!("{call} {}", this.show_variables())
        };
        let call = if task.is_sure || self.chance(20) { call(self) } else { self.with_fallback(call) };
        format!("{before} {call} {} {} {}", self.body(1, 2, false), self.show_variables(), self.prose())
    }

    fn show_variables(&mut self) -> String {
        self.scope.bound.iter().rev().take(3).map(|(name, _)| format!("[Write {name}] ")).collect()
    }

    fn statement(&mut self, may_fail: bool) -> String {
        self.scope.settled = self.scope.bound.len();
        match self.between(0, 11) {
            0 | 1 => self.prose(),
            2 => self.substitution(),
            3 | 4 => self.any_template(|topic| topic.statements),
            5 => self.update().unwrap_or_else(|| self.prose()),
            6 if !self.is_direct && self.depth < MOST_DEPTH => self.any_template(|topic| topic.blocks),
            7..=9 if may_fail => self.doubtful_statement(),
            7 if !self.is_direct => self.with_fallback(|this| this.doubtful_statement() + " " + &this.substitution()),
            8 => {
                let goal = self.fill("[Once [Or $( $test $) [Otherwise]]]");
                self.goal_statement(&goal)
            }
            _ => {
                let goal = self.sure_goal();
                self.goal_statement(&goal)
            }
        }
    }

    fn doubtful_statement(&mut self) -> String {
        if self.chance(20) {
            return self.any_template(|topic| topic.doubtful_statements);
        }
        let goal = self.doubtful_goal();
        self.goal_statement(&goal)
    }

    /// The fallback calls a task, so that runaway backtracking soon reaches the limit on calls.
    fn with_fallback(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let bound = self.scope.bound.len();
        let attempt = self.nested(write);
        self.scope.loosen_from(bound);
        format!("[firstOf] {attempt} [or] [Otherwise] [end]")
    }

    fn goal_statement(&mut self, goal: &str) -> String {
        let (holder, is_built) = (self.scope.new_name(), self.chance(10));
        match (is_built || self.is_on_terms, self.is_direct) {
            (true, true) => format!("[= {holder} {goal}] [Once {holder}]"),
            (true, false) => format!("[= {holder} {goal}] [Call {holder}]"),
            (false, true) => format!("[Once {goal}]"),
            (false, false) => goal.to_owned(),
        }
    }

    fn substitution(&mut self) -> String {
        let newest = self.scope.bound.last().map(|(name, _)| name.clone());
        let value = newest.unwrap_or_else(|| self.choose(&["^Who", "^Count", "^Kit", "^Thing"]).to_owned());
        value + self.choose(&["", "", "", "'s", "/Write", "/WriteCapitalized", "/Same", "/Same/Write+WriteVerbatim"])
    }

    /// A `now` on one of the tasks so far that allow it.
    fn update(&mut self) -> Option<String> {
        let tasks: Vec<_> = self.tasks.iter().filter(|task| task.is_updated).cloned().collect();
        let task = (!tasks.is_empty()).then(|| self.choose(&tasks))?;
        let arguments: Vec<_> = task.parameters.iter().map(|parameter| self.input(parameter.sort)).collect();
        let fact = format!("[{} {}]", task.name, arguments.join(" "));
        Some(if self.chance(30) { format!("[now [Not {fact}]]") } else { format!("[now {fact}]") })
    }
}
