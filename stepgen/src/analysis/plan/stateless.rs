//! Marks the tasks that read no state, so that what `FastPartialOrder` makes of one can outlast any change of it.

use step_runtime::internal::Traits;

use crate::analysis::flow::Survey;
use crate::ir::{Body, GoalKind, Program};

pub(super) fn mark(program: &mut Program) {
    if !uses(program, "FastPartialOrder") || program.has_botl || uses(program, "/") || uses(program, "PreviousCall") {
        return;
    }
    let survey = Survey::of(program, true);
    for (id, task) in (0..).zip(&mut program.tasks) {
        if survey.footprint(id).reads.is_empty() {
            task.traits = task.traits.with(Traits::STATELESS);
        }
    }
}

fn uses(program: &Program, name: &str) -> bool {
    let mut is_used =
        program.tasks.iter().any(|task| matches!(task.body, Body::Builtin(builtin) if builtin.name == name));
    for method in program.methods() {
        method.walk(&mut |goal| is_used |= matches!(goal.kind, GoalKind::Builtin(builtin, _) if builtin.name == name));
    }
    is_used
}
