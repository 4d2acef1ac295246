//! Writes a call as an expression.

use step_runtime::internal::Code;

use super::lines::{Lines, after_commas, commas};
use super::method_writer::MethodWriter;
use super::statement::mistake;
use crate::ir::builtins::Builtin;
use crate::ir::{Body, Goal, GoalKind, Operand, TaskId};

/// What a call that searches is given to go on with.
pub(super) enum Continuation {
    /// Only its first solution is wanted.
    Done,
    Expression(Lines),
}

impl MethodWriter<'_, '_> {
    /// A call of a task, a value or a built-in. `bodies` are the closures of a higher-order one.
    pub(super) fn call(&mut self, goal: &Goal, bodies: Vec<Lines>, k: Continuation) -> Lines {
        let searches = self.generator.program.searches(goal);
        let start = match &goal.kind {
            GoalKind::Call(task, arguments) => {
                let (start, takes_k) =
                    self.task_call(*task, arguments, searches && matches!(k, Continuation::Expression(_)));
                return finish(start, Vec::new(), takes_k.then_some(k));
            }
            GoalKind::Builtin(Builtin { function, code: Code::Direct(_) | Code::Search(_), .. }, arguments) => {
                format!("builtins::{}(m, &[{}]", path(function), self.list(arguments))
            }
            GoalKind::Builtin(Builtin { function, .. }, arguments) => {
                format!("builtins::{}(m{}", path(function), after_commas(self.operands(arguments)))
            }
            GoalKind::Higher(higher, arguments, _) => {
                format!("builtins::{}(m, &[{}]", path(higher.function), self.list(arguments))
            }
            GoalKind::CallValue(operands) => {
                format!("rt::call_value(m, {}, &[{}]", self.operand(operands[0]), self.list(&operands[1..]))
            }
            _ => return mistake("took a goal for a call that is none").into(),
        };
        finish(start, bodies, searches.then_some(k))
    }

    /// The call up to its last argument, and whether it takes a continuation.
    fn task_call(&mut self, id: TaskId, arguments: &[Operand], may_retry: bool) -> (String, bool) {
        let (task, arguments) = (self.generator.program.task(id), self.operands(arguments));
        let table = task.plain_facts().filter(|_| matches!(arguments.len(), 1 | 2));
        let table = table.map(|table| self.generator.constants.facts(table));
        let (function, arguments) = match &task.body {
            Body::Methods(methods) if methods.table().is_some() => {
                let function = if may_retry { "call_table" } else { "call_table_once" };
                return (
                    format!("rt::{function}(m, {}, &mut [{}]", self.generator.constants.task(id), commas(arguments)),
                    may_retry,
                );
            }
            Body::Facts if table.is_some() => (
                if arguments.len() == 1 { "rt::consult_one" } else { "rt::consult_two" },
                format!(", {}, {}", table.unwrap_or_default(), commas(arguments)),
            ),
            Body::Facts => {
                ("rt::consult_facts", format!(", {}, &[{}]", self.generator.constants.task(id), commas(arguments)))
            }
            _ => (
                self.generator.names.tasks[id as usize].as_ref().map_or("", |function| &function.path),
                after_commas(arguments),
            ),
        };
        (format!("{function}(m{arguments}"), task.searches)
    }
}

fn finish(start: String, closures: Vec<Lines>, k: Option<Continuation>) -> Lines {
    let k = k.map(|k| if let Continuation::Expression(k) = k { k } else { "&mut rt::done".to_owned().into() });
    let mut call = closures.into_iter().chain(k).fold(Lines::from(start), |call, argument| call.joined(", ", argument));
    call.extend_last(")");
    call
}

/// A path below `builtins`.
pub(super) fn path(function: &str) -> String {
    function.replace(' ', "")
}
