//! Runs Step code inside the compiler: `initially`, and declaration groups.

use std::sync::Arc;

use step_runtime::internal::ModuleInternals;
use step_runtime::{Module, TraceFrame};

use crate::analysis::plan::{self, Optimizations};
use crate::back::evaluator;
use crate::common::diagnostic::{Diagnostic, Outcome};
use crate::common::text::{Sources, Span};
use crate::front::InCompiler;
use crate::ir::Program;

pub(super) fn plan_and_start(mut program: Program) -> Module<InCompiler> {
    plan::analyse(&mut program, Optimizations::default());
    evaluator::start_in_compiler(&Arc::new(program))
}

/// Runs `initially` now, so that a program that would not start does not build.
pub(super) fn try_starting(program: &Arc<Program>, sources: &Sources) -> Outcome<()> {
    if program.initially.is_empty() {
        return Ok(());
    }
    let module = evaluator::start_in_compiler::<InCompiler>(program);
    let Some(error) = module.start_error() else { return Ok(()) };
    let bodies = || program.initially.iter().filter_map(|&task| program.task(task).methods()?.list.first());
    let is_at =
        |span: Span, frame: &TraceFrame| sources.name(span.file) == frame.file && sources.line(span) == frame.line;
    let failed =
        bodies().find(|method| error.trace().last().is_some_and(|frame| is_at(method.span, frame))).or(bodies().next());
    let title = "the program does not start";
    let diagnostic =
        failed.map_or_else(|| Diagnostic::placeless(title), |method| Diagnostic::error(method.span, title));
    Err(Box::new(diagnostic.caused_by(error)))
}
