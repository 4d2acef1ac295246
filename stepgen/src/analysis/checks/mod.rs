//! Finds the mistakes that show only when values are followed through a program.
//!
//! Each finding has a witness: a value, and the calls by which it arrives. `reach` keeps the procedures that may
//! witness anything, `witness` traces a value back through them, and `findings` sees that one cause is told once.

mod checker;
mod columns;
mod endless;
mod findings;
mod idle_actions;
mod misused;
mod near_misses;
mod never_passes;
mod no_fallback;
mod one_answer;
mod outline;
mod reach;
mod running_out;
mod tests_that_cannot_fail;
mod unhandled;
mod witness;
mod wording;

use checker::Checker;
use findings::Findings;
use reach::Reach;

use super::flow::Flow;
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::common::options::Options;
use crate::common::text::Sources;
use crate::ir::Program;

/// The lints that are reported from here.
pub(crate) const LINTS: [Lint; 7] = [
    Lint::UnhandledValue,
    Lint::WrongKind,
    Lint::UnboundVariable,
    Lint::NeverPasses,
    Lint::TestCannotFail,
    Lint::RunsOut,
    Lint::EndlessRecursion,
];

/// Adds to the diagnostics, leaving out whatever follows from those that are already there.
pub(crate) fn check(
    program: &Program,
    flow: Option<&Flow<'_>>,
    options: &Options,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) {
    let Some(flow) = flow else { return diagnostics.extend(too_much_to_follow(program)) };
    let reach = Reach::of(flow, |call| LINTS.iter().any(|&lint| diagnostics.is_allowed_at(lint, call)));
    let mut checker = Checker::new(flow, &reach, sources, Findings::new(diagnostics, options));
    // Those that name a cause go before those that would only see its effects.
    checker.report_tests_that_cannot_fail();
    checker.report_endless_recursion();
    checker.report_misused_values();
    checker.report_failures();
    checker.report_tests_that_never_pass();
    checker.report_near_misses();
    // These have the weakest witnesses.
    checker.report_near_misses_of_globals();
    checker.report_missing_fallbacks();
    checker.report_actions_without_clauses();
    checker.findings.hand_over();
}

/// Silence would pass for a clean bill.
fn too_much_to_follow(program: &Program) -> Option<Diagnostic> {
    let first = program.methods().map(|method| method.span).min()?;
    let title = "this program has too many paths to follow values through, so those checks were skipped";
    Some(
        Diagnostic::lint(Lint::UnhandledValue, first, title)
            .hint("`stepgen sample` can still look for what goes wrong"),
    )
}
