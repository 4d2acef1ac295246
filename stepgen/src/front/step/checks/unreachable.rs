//! Finds methods that never run, because an earlier one matches all that they do and cannot fail.

use std::collections::{BTreeMap, HashMap, HashSet};

use step_runtime::internal::Traits;

use super::checker::Checker;
use super::findings::counted;
use super::heads::Key;
use crate::common::diagnostic::Lint;
use crate::front::step::ast::{BlockKind, Method, Statement, StatementKind, Term, TermKind};
use crate::front::step::scope::{Meaning, Scope, Task};
use crate::ir::builtins::Form;

/// The heads so far that are sure to succeed, grouped by which of their arguments are constants.
#[derive(Default)]
struct SureHeads<'a> {
    groups: Vec<Group<'a>>,
}

struct Group<'a> {
    positions: Vec<usize>,
    /// The method's place in running order, by its constants.
    methods: HashMap<Vec<Key<'a>>, usize>,
}

impl<'a> SureHeads<'a> {
    /// The first method that matches every call that a head with these keys does.
    fn covering(&self, keys: &[Option<Key<'a>>]) -> Option<usize> {
        let find = |group: &Group<'a>| {
            let constants: Vec<_> = group.positions.iter().map(|&position| keys[position]).collect::<Option<_>>()?;
            group.methods.get(&constants).copied()
        };
        self.groups.iter().filter_map(find).min()
    }

    fn add(&mut self, keys: &[Option<Key<'a>>], place: usize) {
        // Each group costs every later method a look-up.
        const MOST_GROUPS: usize = 16;
        let positions: Vec<usize> = (0..keys.len()).filter(|&position| keys[position].is_some()).collect();
        let constants = keys.iter().flatten().copied().collect();
        if let Some(group) = self.groups.iter_mut().find(|group| group.positions == positions) {
            group.methods.insert(constants, place);
        } else if self.groups.len() < MOST_GROUPS {
            self.groups.push(Group { positions, methods: HashMap::from([(constants, place)]) });
        }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn report_unreachable_methods(&mut self) {
        // `Method` reads every method whose head matches, whatever the others do.
        if self.scope.uses(&["Method"]) {
            return;
        }
        let text_can_fail = self.scope.uses(&["Parse"]);
        for (number, task) in self.scope.tasks.iter().enumerate() {
            let commits = !task.random && !task.traits.has(Traits::RETRIABLE);
            if commits && task.methods.len() > 1 && !self.may_have_facts(number) {
                self.report_hidden_methods(task, text_can_fail);
            }
        }
    }

    fn report_hidden_methods(&mut self, task: &Task<'a>, text_can_fail: bool) {
        let mut order = task.methods.clone();
        order.sort_by(|(_, a), (_, b)| (b + 0.0).total_cmp(&(a + 0.0)));
        let (mut sure, mut hidden) = (SureHeads::default(), BTreeMap::<usize, Vec<&Method>>::new());
        for (place, &(method, _)) in order.iter().enumerate() {
            let keys: Vec<_> = method.arguments.iter().map(|argument| Key::of(argument, self.scope)).collect();
            match sure.covering(&keys) {
                // Tables and declaration groups repeat facts as a matter of course, and nothing is lost.
                Some(earlier)
                    if is_fact(method)
                        && is_fact(order[earlier].0)
                        && has_keys(order[earlier].0, &keys, self.scope) => {}
                Some(earlier) => hidden.entry(earlier).or_default().push(method),
                None if is_plain_head(method, &keys) && self.cannot_fail(&method.body, text_can_fail) => {
                    sure.add(&keys, place)
                }
                None => {}
            }
        }
        for (earlier, methods) in hidden {
            let (earlier, first) = (order[earlier].0, methods[0]);
            let title = format!("this method of `{}` can never be reached", task.name.text);
            self.findings.report(Lint::UnreachableMethod, first.name.span, title, |warning, _| {
                let keys: Vec<_> = first.arguments.iter().map(|argument| Key::of(argument, self.scope)).collect();
                let hint = if first.guards.is_empty() && has_keys(earlier, &keys, self.scope) {
                    "to pick among the methods mark the task `[randomly]`; to try each in turn, `[predicate]`"
                } else {
                    "put the more general method last, or mark it `[default]`"
                };
                let rest =
                    (methods.len() > 1).then(|| format!("it also hides {}", counted(methods.len() - 1, "more method")));
                warning.also(earlier.name.span, "this one is tried first, and cannot fail").hint(hint).hints(rest)
            });
        }
    }

    /// Whether statements either succeed or raise an error.
    fn cannot_fail(&self, statements: &[Statement], text_can_fail: bool) -> bool {
        let is_sure = |name: &str| match self.scope.fixed_meaning(name) {
            Some(Meaning::Task(number)) => {
                let task = &self.scope.tasks[number];
                let has_table = task.traits.has(Traits::REMEMBERED) || self.may_have_facts(number);
                !task.traits.has(Traits::FALLIBLE) && task.meta.is_none() && !has_table && !text_can_fail
            }
            Some(Meaning::Builtin(builtin)) => matches!(builtin.form, Form::Prints | Form::Marker(_)) && !text_can_fail,
            _ => false,
        };
        let is_sure_branch = |branch: &Vec<Statement>| self.cannot_fail(branch, text_can_fail);
        statements.iter().all(|statement| match &statement.kind {
            StatementKind::Text(_) => !text_can_fail,
            StatementKind::Call(call) => call.task.global().is_some_and(is_sure),
            StatementKind::Substitution(_, stages) => {
                is_sure("Mention") && stages.iter().flatten().all(|task| task.global().is_some_and(is_sure))
            }
            StatementKind::Block(
                BlockKind::FirstOf
                | BlockKind::Randomly
                | BlockKind::Weighted(_)
                | BlockKind::Cycle
                | BlockKind::Shuffle,
                branches,
            ) => branches.iter().any(is_sure_branch),
            StatementKind::Case(_, branches) => {
                branches.iter().any(|(test, body)| test.is_none() && is_sure_branch(body))
            }
            StatementKind::Set(target, _) => target.global().is_some(),
            StatementKind::Add(..) | StatementKind::Now(_) => true,
            StatementKind::Block(BlockKind::Sequence, _)
            | StatementKind::Cool(_)
            | StatementKind::Once
            | StatementKind::Hole(_)
            | StatementKind::RemoveNext(..) => false,
        })
    }
}

fn is_fact(method: &Method) -> bool {
    method.body.is_empty() && method.guards.is_empty()
}

fn has_keys(method: &Method, keys: &[Option<Key<'_>>], scope: &Scope<'_>) -> bool {
    method.arguments.iter().zip(keys).all(|(argument, key)| Key::of(argument, scope) == *key)
}

/// Whether the keys say all about a head: it has no guards, and only simple constants and distinct variables.
fn is_plain_head(method: &Method, keys: &[Option<Key<'_>>]) -> bool {
    let mut variables = HashSet::new();
    let is_plain = |(argument, key): (&Term, &Option<Key<'_>>)| match &argument.kind {
        TermKind::Local(name) => variables.insert(name.clone()),
        TermKind::Anonymous => true,
        _ => key.is_some_and(Key::is_exact),
    };
    method.guards.is_empty() && method.arguments.iter().zip(keys).all(is_plain)
}
