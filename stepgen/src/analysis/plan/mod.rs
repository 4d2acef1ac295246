//! Decides how each task will run: which variants of it there are, how its methods are selected, when a call commits,
//! what running out means, and which last calls loop. The decisions are data on the IR, which both back ends and the
//! runtime only carry out.

mod call_graph;
mod call_rules;
mod determinism;
mod failure;
mod first_solutions;
mod history;
mod in_order;
mod inlining;
mod locals;
mod loops;
mod modes;
mod optimizations;
mod outputs;
mod pruning;
mod shortcuts;
mod stateless;
mod switches;
mod tables;
mod unchanged_predicates;

pub use optimizations::Optimizations;

use crate::ir::Program;

/// Runs every pass. Each may assume what the comments before it say.
pub(crate) fn analyse(program: &mut Program, optimizations: Optimizations) {
    call_rules::decide(program);
    stateless::mark(program);
    // `commit`, `exhaustion` and `may_parse` are right for every task.
    if optimizations.narrow_history {
        history::narrow(program);
    }
    if optimizations.unchanged_predicates {
        unchanged_predicates::bypass_empty_tables(program);
    }
    switches::note_first_elements(program);
    tables::build_large_tables(program, optimizations);
    // Rows have no goals.
    determinism::infer(program, optimizations);
    modes::specialise(program, optimizations);
    // Every local is defined before it is used, and what is known of it is noted.
    failure::infer(program);
    // `can_fail` is right for every task.
    if optimizations.first_solutions && optimizations.direct_style {
        determinism::infer(program, optimizations);
        first_solutions::commit(program);
    }
    pruning::drop_spare_variants(program);
    tables::build_other_tables(program, optimizations);
    determinism::infer(program, optimizations);
    // `searches` is right for every task.
    in_order::plan_attempts(program, optimizations);
    if optimizations.inlining {
        inlining::find_hot_tasks(program);
    }
}
