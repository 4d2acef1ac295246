//! Which tasks of a program refer to which.

use std::collections::{BTreeMap, HashMap, HashSet};

use step_runtime::internal::{Tag, Term, Traits, register};

use crate::driver::checked::Checked;
use crate::ir::{Body, GoalKind, Operand, Program, TaskId, Value};

/// The tasks of a program, without the built-ins, and the references between them.
#[derive(Debug)]
pub struct CallGraph<'c> {
    /// The names, in order of definition.
    pub tasks: Vec<&'c str>,
    /// By the places in `tasks` of the task that refers and of the one referred to.
    pub references: BTreeMap<(usize, usize), Reference>,
}

/// How one task refers to another. A call outranks a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reference {
    /// It holds the task as a value, which something may call later.
    Value,
    /// It calls the task by name.
    Call,
}

impl Checked {
    /// The call graph.
    ///
    /// Compile with [`Optimizations::observable`](crate::analysis::plan::Optimizations::observable), or tables are left out.
    pub fn call_graph(&self) -> CallGraph<'_> {
        let program = &*self.program;
        let (mut tasks, mut numbers) = (Vec::new(), HashMap::new());
        // A task shares its name, and so its node, with those that it wraps.
        let mut node = |(id, task): (TaskId, &crate::ir::Task)| {
            let is_written = matches!(task.body, Body::Extern(_)) || task.is_written();
            is_written.then(|| {
                *numbers.entry(task.name).or_insert_with(|| {
                    tasks.push(program.task_name(id));
                    tasks.len() - 1
                })
            })
        };
        let nodes: Vec<Option<usize>> = (0..).zip(&program.tasks).map(&mut node).collect();

        let mut references = BTreeMap::new();
        for (id, task, methods) in program.method_lists() {
            let Some(from) = nodes[id as usize] else { continue };
            let mut note = |callee: TaskId, reference: Reference| {
                // Handing a call to a metatask is not recursion.
                let is_handover = callee == id && task.traits.has(Traits::META);
                if let Some(to) = nodes[callee as usize].filter(|_| !is_handover) {
                    let known = references.entry((from, to)).or_insert(reference);
                    *known = reference.max(*known);
                }
            };
            let mut constants = Vec::new();
            for method in &methods.list {
                method.walk(&mut |goal| {
                    match goal.kind {
                        GoalKind::Call(callee, _) => note(callee, Reference::Call),
                        GoalKind::Let(_, Value::Global(slot) | Value::HeadGlobal(slot)) => {
                            constants.push(program.slots[(slot - register::COUNT) as usize].initial);
                        }
                        _ => {}
                    }
                    goal.each_operand(&mut |operand| {
                        if let Operand::Constant(constant) = operand {
                            constants.push(constant);
                        }
                    });
                });
            }
            tasks_within(program, constants, &mut |callee| note(callee, Reference::Value));
        }
        CallGraph { tasks, references }
    }
}

fn tasks_within(program: &Program, mut pending: Vec<Term>, visit: &mut dyn FnMut(TaskId)) {
    let mut seen = HashSet::new();
    while let Some(term) = pending.pop() {
        match term.tag() {
            Tag::Task => visit(term.index() as TaskId),
            Tag::Tuple | Tag::Cons | Tag::Lambda if seen.insert(term) => {
                pending.extend(program.pool.constants.iter().skip(term.index()).take(term.size()));
            }
            _ => {}
        }
    }
}
