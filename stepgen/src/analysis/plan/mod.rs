//! Decides how each task will run: how its methods are selected, when a call commits, what running out means, and
//! which last calls loop. The decisions are data on the IR, which both back ends and the runtime only carry out.

mod call_rules;
mod determinism;
mod in_order;
mod inlining;
mod locals;
mod loops;
mod optimizations;
mod switches;
mod tables;

pub use optimizations::Optimizations;

use crate::ir::Program;

/// Runs every pass. Each may assume what the comments before it say.
pub(crate) fn analyse(program: &mut Program, optimizations: Optimizations) {
    call_rules::decide(program);
    // `commit` and `exhaustion` are right for every task.
    tables::build_tables(program, optimizations);
    // Rows have no goals.
    locals::define_locals(program, optimizations);
    // Every local is defined before it is used.
    determinism::infer(program, optimizations);
    // `searches` is right for every task.
    if optimizations.single_draws {
        tables::find_single_draws(program);
    }
    in_order::plan_attempts(program, optimizations);
    if optimizations.inlining {
        inlining::find_hot_tasks(program);
    }
}
