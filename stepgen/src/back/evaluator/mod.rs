//! The back end that runs the IR as it stands, with no rustc.
//!
//! It walks the same goals that `codegen` prints and makes the same calls of the runtime, so a seed gives one text.

mod body;
mod observer;
mod task;

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use step_runtime::internal::{self as rt, Code, Flow, Machine, ModuleInternals, Next, Term};
use step_runtime::{Limits, Module};

use self::observer::Watching;
pub(crate) use self::observer::{Attempt, Observer};
use crate::ir::{self, Body};

/// A closure that serves an extern in place of the host. It is given the task and its arguments.
pub(crate) type Primitive = Arc<dyn Fn(&mut Machine<'_>, Term, &[Term], Next<'_>) -> Flow + Send + Sync>;

struct Evaluator {
    program: Arc<ir::Program>,
    /// For each task, which of its methods have code, and whether each of those searches.
    code: Vec<Vec<(usize, bool)>>,
    primitives: HashMap<ir::TaskId, Primitive>,
    observer: Watching,
}

/// A program that a module can run, as it would run the generated one.
pub(crate) fn load(program: &Arc<ir::Program>) -> rt::Executable {
    load_with(program, HashMap::new())
}

/// The same, with closures for some of its externs.
pub(crate) fn load_with(program: &Arc<ir::Program>, primitives: HashMap<ir::TaskId, Primitive>) -> rt::Executable {
    executable(program, runtime_data(program), primitives, None)
}

/// The same, with an observer. `data` comes from [`runtime_data`], and may have more slots for the observer's use.
pub(crate) fn load_observed(
    program: &Arc<ir::Program>,
    data: rt::Program,
    observer: Arc<dyn Observer>,
) -> rt::Executable {
    executable(program, data, HashMap::new(), Some(observer))
}

/// The lists that the runtime reads.
pub(crate) fn runtime_data(program: &ir::Program) -> rt::Program {
    let task = |task: &ir::Task| rt::Task {
        facts: task.facts,
        inner: task.inner,
        slot: task.slot,
        ..rt::Task::new(task.name, task.arity, task.traits.0)
    };
    rt::Program {
        layout: program.pool.layout,
        symbols: program.pool.symbols.iter().cloned().map(Cow::Owned).collect(),
        phrases: program.pool.phrases.clone(),
        constants: program.pool.constants.clone(),
        tasks: program.tasks.iter().map(task).collect(),
        slots: program.slots.clone(),
        tables: program.tables.clone(),
        fluents: program.fluents.clone(),
        initial_rows: program.initial_rows.clone(),
        sites: program.sites.clone(),
        initially: program.initially.clone(),
        mention: program.mention,
        reflection: program.reflection.clone(),
        ..rt::Program::default()
    }
}

fn executable(
    program: &Arc<ir::Program>,
    data: rt::Program,
    primitives: HashMap<ir::TaskId, Primitive>,
    observer: Watching,
) -> rt::Executable {
    let stay_open = observer.as_ref().is_some_and(|observer| observer.sees_backtracking());
    let function = |task: &ir::Task| match task.body {
        Body::Builtin(builtin) if observer.is_none() => builtin.code,
        _ => Code::Evaluated,
    };
    let functions = program.tasks.iter().map(function).collect();
    let code = |methods: &ir::Methods| {
        let has_code =
            |(_, method): &(usize, &ir::Method)| methods.dispatch == ir::Dispatch::InOrder || method.row_text.is_none();
        let searches =
            |method: &ir::Method| stay_open || method.cuts || method.goals.iter().any(|goal| program.searches(goal));
        methods.list.iter().enumerate().filter(has_code).map(|(index, method)| (index, searches(method))).collect()
    };
    let code = program.tasks.iter().map(|task| task.methods().map(code).unwrap_or_default()).collect();
    let evaluator = Evaluator { program: Arc::clone(program), code, primitives, observer };
    rt::Executable::evaluated(data, functions, Box::new(evaluator))
}

/// A module for Step code that runs while compiling. Its seed is fixed, so that output depends on input alone.
pub(crate) fn start_in_compiler<S>(program: &Arc<ir::Program>) -> Module<S> {
    let mut limits = Limits::default();
    limits.calls = crate::common::limits::COMPILE_TIME_CALLS;
    Module::from_program_within(Arc::new(load(program)), 0, limits)
}

impl rt::Evaluator for Evaluator {
    fn call(&self, m: &mut Machine<'_>, task: u32, arguments: &[Term], k: Next<'_>) -> Flow {
        match &self.observer {
            None => self.any_task(m, task, arguments, k),
            Some(observer) => observer.call(m, &mut |m, k| self.any_task(m, task, arguments, k), k),
        }
    }
}

impl Evaluator {
    /// Calls `k` on success, whether or not the task searches.
    #[inline]
    fn any_task(&self, m: &mut Machine<'_>, task: u32, arguments: &[Term], k: Next<'_>) -> Flow {
        if self.program.task(task).searches {
            return self.task(m, task, arguments, k);
        }
        self.task(m, task, arguments, &mut rt::done)?;
        rt::succeed(m, k)
    }
}

/// Runs `work` on `count` terms, which are on the stack if they are few.
#[inline]
fn with_room<T>(m: &mut Machine<'_>, count: usize, work: impl FnOnce(&mut Machine<'_>, &mut [Term]) -> T) -> T {
    let mut few = [Term::NULL; 12];
    match few.get_mut(..count) {
        Some(room) => work(m, room),
        None => rt::with_terms(m, |m, many| {
            many.resize(count, Term::NULL);
            rt::with_bytes_held(m, size_of_val(many.as_slice()), |m| work(m, many))
        }),
    }
}
