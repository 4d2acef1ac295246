//! Makes a program that a module can run.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use step_runtime::internal::{self as rt, Code, ModuleInternals};
use step_runtime::{Limits, Module};

use super::definition::{Evaluator, Observer, Primitive};
use crate::ir::{self, Body};

/// A program that a module can run, as it would run the generated one.
pub(crate) fn load(program: &Arc<ir::Program>) -> rt::Executable {
    executable(program, runtime_data(program), HashMap::new(), None)
}

/// The same, with closures for some of its externs. `data` comes from [`runtime_data`].
#[cfg(feature = "live")]
pub(crate) fn load_with(
    program: &Arc<ir::Program>,
    data: rt::Program,
    primitives: HashMap<ir::TaskId, Primitive>,
) -> rt::Executable {
    executable(program, data, primitives, None)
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
    rt::Program {
        layout: program.pool.layout,
        lexicon: program.pool.lexicon.clone(),
        rounds_floats: program.rounds_floats,
        symbols: program.pool.symbols.iter().cloned().map(Cow::Owned).collect(),
        phrases: program.pool.phrases.clone(),
        constants: program.pool.constants.clone(),
        tasks: program.runtime_tasks().collect(),
        slots: program.slots.clone(),
        tables: program.tables.clone(),
        fluents: program.fluents.clone(),
        initial_rows: program.initial_rows.clone(),
        sites: program.sites.clone(),
        method_heads: program.method_heads.clone(),
        manifest: program.manifest.pack().into(),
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
    observer: Option<Arc<dyn Observer>>,
) -> rt::Executable {
    let function = |task: &ir::Task| match task.body {
        Body::Builtin(builtin) if observer.is_none() => builtin.code,
        _ => Code::Evaluated,
    };
    let functions = program.tasks.iter().map(function).collect();
    let evaluator = Evaluator { program: Arc::clone(program), primitives, observer };
    rt::Executable::evaluated(data, functions, Box::new(evaluator))
}

/// A module for Step code that runs while compiling. Its seed is fixed, so that output depends on input alone.
pub(crate) fn start_in_compiler<S>(program: &Arc<ir::Program>) -> Module<S> {
    let mut limits = Limits::default();
    limits.calls = crate::common::limits::COMPILE_TIME_CALLS;
    limits.call_ceiling = limits.calls;
    Module::from_program_within(Arc::new(load(program)), 0, limits)
}
