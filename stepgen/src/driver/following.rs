//! Decides whether values are followed through a program, and which parts of it are not to be trusted.

use rustc_hash::FxHashSet;

use crate::analysis::checks;
use crate::analysis::flow::{Flow, Gaps, World};
use crate::analysis::manifest::Demands;
use crate::common::diagnostic::{Diagnostics, Level};
use crate::common::extension::has_extension;
use crate::common::options::Options;
use crate::common::text::Sources;
use crate::front::Links;
use crate::ir::{Program, TaskId};

/// Reports what the flow checks find, and adds to the manifest what the program needs of a saved state.
///
/// The levels of the lints must have been applied to `diagnostics`, and must be again afterwards.
pub(super) fn follow(
    program: &mut Program,
    links: &Links,
    options: &Options,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) {
    let (is_checked, demands) =
        (checks::LINTS.iter().any(|&lint| options.level(lint) != Level::Allow), Demands::of(program));
    if links.is_incomplete || !is_checked && demands.is_empty() {
        return;
    }
    let world = World::Closed(gaps(program, links, sources, diagnostics));
    let flow = Flow::of(program, &world);
    if is_checked {
        checks::check(program, flow.as_ref(), options, sources, diagnostics);
    }
    let expectations = flow.map(|flow| demands.into_expectations(program, &flow));
    program.manifest.expectations.extend(expectations.into_iter().flatten());
}

/// A task or a global may not be as its writer meant if a hole may define it, or a line with an error names it.
fn gaps(program: &Program, links: &Links, sources: &Sources, diagnostics: &Diagnostics) -> Gaps {
    let errors = diagnostics.iter().filter(|it| it.is_error() && it.lint.is_none()).filter_map(|it| it.span);
    let lines: FxHashSet<_> = errors.map(|span| sources.whole_line(span)).collect();
    let words =
        lines.iter().flat_map(|&line| sources.snippet(line).split(|it: char| !it.is_alphanumeric() && it != '_'));
    let named: FxHashSet<&str> = words.collect();
    // BotL's names are not spelt as `links` has them.
    let may_be_botl = lines.iter().any(|line| !has_extension(sources.name(line.file), "step"));
    let is_in_doubt = |name: &str| links.is_doubtful(name) || named.contains(name) || name.contains('/') && may_be_botl;
    let is_gap = |&task: &TaskId| program.task(task).is_written() && is_in_doubt(program.task_name(task));
    Gaps {
        tasks: (0..program.tasks.len() as TaskId).filter(is_gap).collect(),
        slots: program.slot_numbers().filter(|&slot| is_in_doubt(program.slot_name(slot))).collect(),
    }
}
