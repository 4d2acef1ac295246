//! Finds the methods and branches that no successful call has used.
//!
//! Each marks a slot of its own, so backtracking takes the mark back, and what remains at the end is the
//! successful path. Built-ins such as `FindAll` and `Not` undo their goal although its solutions mattered, so there
//! it is enough for a method to succeed.

use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use step_runtime::internal::{self as rt, Flow, Machine, Next, Slot, Solver, Tag, Term, Traits, register};

use crate::back::evaluator::{MethodRun, Observer, load_observed, runtime_data};
use crate::common::text::Span;
use crate::driver::checked::Checked;
use crate::ir::{BlockKind, Goal, GoalKind};

/// The built-ins that keep what their goals did, by function name.
const KEEPERS: [&str; 15] = [
    "and",
    "call",
    "call_direct",
    "exactly_once",
    "ignore_output",
    "map",
    "maximal",
    "minimal",
    "once",
    "or",
    "parse",
    "partial_order",
    "right_closed_over",
    "sample",
    "symmetric",
];

/// What the calls of one program have used so far. They must run one at a time.
pub struct Coverage {
    checked: Checked,
    /// The slot that names the newest site on the path. Each site's slot follows, and names the site before it.
    newest: u32,
    /// By its block and its number, each branch. Their marks follow those of the methods' sites.
    branches: BTreeMap<(Span, usize), Branch>,
    progress: Mutex<Progress>,
}

struct Branch {
    mark: u32,
    task: u32,
    span: Span,
    /// The mark of the method or the branch that it stands in.
    parent: u32,
}

/// Adds the branches of the blocks that were written in some goals.
fn find_branches(goals: &[Goal], [task, parent, first_mark]: [u32; 3], found: &mut BTreeMap<(Span, usize), Branch>) {
    for goal in goals {
        let is_choice = matches!(
            goal.kind,
            GoalKind::Block(BlockKind::FirstOf | BlockKind::Reordered(_) | BlockKind::Sequence(_), _)
        );
        for (number, body) in goal.bodies().iter().enumerate() {
            let span =
                body.iter().map(|goal| goal.span).filter(|&span| span != goal.span).reduce(|all, span| all.to(span));
            let branch =
                Branch { mark: first_mark + found.len() as u32, task, span: span.unwrap_or(goal.span), parent };
            let parent = if is_choice { found.entry((goal.span, number)).or_insert(branch).mark } else { parent };
            find_branches(body, [task, parent, first_mark], found);
        }
    }
}

#[derive(Default)]
struct Progress {
    /// By site.
    used: Vec<bool>,
    /// The sites that have succeeded inside an undoing built-in during this top-level call.
    consulted: HashSet<u32>,
    /// How many undoing built-ins are running.
    undoers: usize,
    is_running: bool,
}

/// A method or a branch as its writer knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WrittenMethod<'c> {
    /// The name of its task.
    pub task: &'c str,
    /// The file that it is written in.
    pub file: &'c str,
    /// The line that it starts on, from 1.
    pub line: u32,
    /// As much of it as is on that line.
    pub source: &'c str,
}

impl Checked {
    /// Like [`Self::to_program`], with a record of the methods that its calls use.
    ///
    /// Compile with [`Optimizations::observable`](crate::analysis::plan::Optimizations::observable), or methods go unseen.
    pub fn to_covered_program(&self) -> (Arc<rt::Executable>, Arc<Coverage>) {
        let (mut branches, first_mark) = (BTreeMap::new(), self.program.sites.len() as u32);
        for (task, _, methods) in self.program.method_lists().filter(|(_, task, _)| task.is_written()) {
            methods
                .list
                .iter()
                .for_each(|method| find_branches(&method.goals, [task, method.site, first_mark], &mut branches));
        }
        let sites = self.program.sites.len() + branches.len();
        let coverage = Arc::new(Coverage {
            checked: self.clone(),
            newest: register::COUNT + self.program.slots.len() as u32,
            branches,
            progress: Mutex::new(Progress { used: vec![false; sites], ..Progress::default() }),
        });
        let mut data = runtime_data(&self.program);
        data.symbols.push("<coverage>".into());
        let mark = Slot::counter(Term::symbol(data.symbols.len() as u32 - 1));
        data.slots.extend(std::iter::repeat_n(mark, 1 + sites));
        (Arc::new(load_observed(&self.program, data, coverage.clone())), coverage)
    }
}

impl Coverage {
    /// Each method of the program in source order, and whether it has been used.
    pub fn methods(&self) -> Vec<(WrittenMethod<'_>, bool)> {
        let (program, progress) = (&self.checked.program, self.progress());
        let mut methods: Vec<_> = program
            .method_lists()
            .filter(|(id, task, _)| {
                task.is_written() && !(task.traits.has(Traits::META) || program.initially.contains(id))
            })
            .flat_map(|(id, _, methods)| methods.list.iter().map(move |method| (id, method)))
            .filter(|(_, method)| self.is_own(method.span))
            .collect();
        methods.sort_by_key(|(_, method)| method.span);
        methods
            .into_iter()
            .map(|(task, method)| (self.written(task, method.span), progress.used[method.site as usize]))
            .collect()
    }

    /// Each branch that has not been used, although what it stands in has, in source order.
    pub fn unused_branches(&self) -> Vec<WrittenMethod<'_>> {
        let used = &self.progress().used;
        let mut unused = Vec::from_iter(
            self.branches
                .values()
                .filter(|it| used[it.parent as usize] && !used[it.mark as usize] && self.is_own(it.span)),
        );
        unused.sort_by_key(|branch| branch.span);
        unused.into_iter().map(|branch| self.written(branch.task, branch.span)).collect()
    }

    /// The library that comes with the compiler is not the writer's to mend.
    fn is_own(&self, span: Span) -> bool {
        !self.checked.sources.name(span.file).starts_with("<library>")
    }

    fn written(&self, task: u32, span: Span) -> WrittenMethod<'_> {
        let Checked { program, sources, .. } = &self.checked;
        WrittenMethod {
            task: program.task_name(task),
            file: sources.name(span.file),
            line: sources.line(span),
            source: sources.snippet(span).lines().next().unwrap_or_default().trim(),
        }
    }

    /// Runs the body of a method or a branch, noting its use.
    fn watch(&self, m: &mut Machine<'_>, mark: u32, body: Solver<'_>, k: Next<'_>) -> Flow {
        let (is_known, will_be_undone) = {
            let progress = self.progress();
            (progress.used[mark as usize], progress.undoers > 0)
        };
        if is_known {
            body(m, k)
        } else if will_be_undone {
            body(m, &mut |m| {
                self.progress().consulted.insert(mark);
                rt::succeed(m, k)
            })
        } else {
            self.mark(m, mark);
            body(m, k)
        }
    }

    fn progress(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn slot_of(&self, site: u32) -> u32 {
        self.newest + 1 + site
    }

    /// Puts a site on the path, unless it is there already.
    fn mark(&self, m: &mut Machine<'_>, site: u32) {
        if m.slot(self.slot_of(site)).is(Tag::Bits) {
            let newest = m.slot(self.newest);
            rt::set_slot(m, self.slot_of(site), if newest.is(Tag::Int) { newest } else { Term::NULL });
            rt::set_slot(m, self.newest, Term::int(site as i32));
        }
    }

    fn keep_path(&self, m: &Machine<'_>) {
        let Progress { used, consulted, .. } = &mut *self.progress();
        consulted.drain().for_each(|site| used[site as usize] = true);
        let mut link = m.slot(self.newest);
        while link.is(Tag::Int) {
            used[link.index()] = true;
            link = m.slot(self.slot_of(link.index() as u32));
        }
    }
}

impl Observer for Coverage {
    fn method(&self, m: &mut Machine<'_>, attempt: &MethodRun<'_>, k: Next<'_>) -> Flow {
        attempt.match_head(m)?;
        self.watch(m, attempt.method.site, &mut |m, k| attempt.run_body(m, k), k)
    }

    fn branch(&self, m: &mut Machine<'_>, block: &Goal, number: usize, goal: Solver<'_>, k: Next<'_>) -> Flow {
        match self.branches.get(&(block.span, number)) {
            Some(branch) => self.watch(m, branch.mark, goal, k),
            None => goal(m, k),
        }
    }

    fn call(&self, m: &mut Machine<'_>, goal: Solver<'_>, k: Next<'_>) -> Flow {
        if std::mem::replace(&mut self.progress().is_running, true) {
            return goal(m, k);
        }
        self.progress().consulted.clear();
        let flow = goal(m, &mut |m| {
            self.keep_path(m);
            rt::succeed(m, k)
        });
        self.progress().is_running = false;
        flow
    }

    fn within(&self, m: &mut Machine<'_>, function: &str, goal: Solver<'_>, k: Next<'_>) -> Flow {
        if KEEPERS.contains(&function.trim_start_matches("goals::")) {
            return goal(m, k);
        }
        self.progress().undoers += 1;
        let flow = goal(m, &mut |m| {
            self.progress().undoers -= 1;
            let rest = rt::succeed(m, k);
            self.progress().undoers += 1;
            rest
        });
        self.progress().undoers -= 1;
        flow
    }
}

impl fmt::Debug for Coverage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Coverage").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::KEEPERS;
    use crate::ir::builtins;

    #[test]
    fn every_keeper_is_a_built_in() {
        for keeper in KEEPERS {
            assert!(builtins::ALL.iter().any(|builtin| builtin.function == keeper), "{keeper}");
        }
    }
}
