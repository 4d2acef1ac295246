//! Finds mistakes that are visible in the source.

use super::ast::{Call, Method, StatementKind, Term};
use super::scope::{Meaning, Scope};
use crate::diagnostic::{Diagnostic, Diagnostics, Lint};

/// Reports every lint. Those that are errors by default describe code that is sure to raise an error if it is reached.
pub(crate) fn check(
    scope: &Scope<'_>,
    _library_files: &std::collections::HashSet<crate::source::FileId>,
    diagnostics: &mut Diagnostics,
) {
    for method in scope.all_methods() {
        check_method(scope, method, diagnostics);
    }
}

fn check_method(scope: &Scope<'_>, method: &Method, diagnostics: &mut Diagnostics) {
    let mut call = |Call { task, arguments, .. }: &Call| check_call(scope, task, arguments.len(), diagnostics);
    method.guards.iter().for_each(&mut call);
    method.each_statement(&mut |statement| {
        if let StatementKind::Call(written) = &statement.kind {
            call(written);
        }
    });
}

fn check_call(scope: &Scope<'_>, task: &Term, count: usize, diagnostics: &mut Diagnostics) {
    let Some(name) = task.global() else { return };
    let is_wrong = match scope.fixed_meaning(name) {
        Some(Meaning::Nothing) => {
            return diagnostics.push(Diagnostic::lint(
                Lint::UndefinedTask,
                task.span,
                format!("there is no task `{name}`"),
            ));
        }
        Some(Meaning::Task(number)) => {
            scope.tasks[number].arity != count
                && !scope.tasks[number].traits.has(step_runtime::internal::Traits::SUFFIX)
        }
        Some(Meaning::Builtin(builtin)) => !builtin.accepts(count),
        _ => false,
    };
    if is_wrong {
        diagnostics.push(Diagnostic::lint(
            Lint::ArgumentCount,
            task.span,
            format!("`{name}` does not take {count} arguments"),
        ));
    }
}
