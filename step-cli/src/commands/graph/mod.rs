//! `stepgen graph`

mod calls;
mod drawing;
mod relation;

use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Args;
use step_runtime::{ErrorKind, Limits};
use stepgen::internal::Optimizations;

use self::drawing::Format;
use crate::driver::CALL_WENT_WRONG;
use crate::program::{self, ProgramArguments};
use crate::{output, terminal};

const LONG_HELP_ENDING: &str = "\
Examples:
  stepgen graph story --from Describe
  stepgen graph story --relation Feud --format dot | dot -Tsvg > feuds.svg";

/// Draw which tasks call which, or the solutions of a predicate
///
/// In the call graph a dashed arrow means that a task is passed as a value, and so may be called later. Built-ins are
/// left out. This needs no Rust toolchain.
#[derive(Debug, Args)]
#[command(after_long_help = LONG_HELP_ENDING)]
pub struct Graph {
    /// The language to write the graph in
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Draw only the tasks that this one reaches
    #[arg(long, value_name = "TASK", conflicts_with = "relation")]
    from: Option<String>,

    /// Draw an arrow for each solution of this two-argument predicate instead
    #[arg(long, value_name = "TASK")]
    relation: Option<String>,

    /// Seed the random choices of --relation
    #[arg(long, value_name = "N", default_value_t = 0, requires = "relation")]
    seed: u64,

    /// Stop --relation with an error after N task calls; 0 is no limit
    #[arg(long, value_name = "N", default_value_t = Limits::default().calls, requires = "relation")]
    limit: u64,

    #[command(flatten)]
    program: ProgramArguments,
}

impl Graph {
    pub fn execute(&self) -> Result<ExitCode> {
        let optimizations =
            if self.relation.is_some() { Optimizations::default() } else { Optimizations::observable() };
        let builder = self.program.builder()?.optimizations(optimizations);
        let compilation = builder.compile();
        let checked = program::accept(&builder, &compilation)?;
        let drawing = match &self.relation {
            None => calls::draw(&checked.call_graph(), self.from.as_deref())?,
            Some(task) => match relation::draw(checked, task, self.seed, self.limit) {
                Ok(drawing) => {
                    if checked.stops_at_first_solution(task) {
                        terminal::show_note(&format!(
                            "warning: `{task}` is not a predicate, so it has only one solution; \
                             declare it with `predicate {task} ?a ?b.`"
                        ));
                    }
                    drawing
                }
                // With no trace, the call itself was wrong and nothing ran.
                Err(error)
                    if matches!(error.kind(), ErrorKind::Undefined | ErrorKind::Arity) && error.trace().is_empty() =>
                {
                    return Err(error).context("--relation needs a predicate of two arguments");
                }
                Err(error) => {
                    terminal::show_error(&anyhow::Error::new(error).context(format!("cannot draw `{task}`")));
                    return Ok(ExitCode::from(CALL_WENT_WRONG));
                }
            },
        };
        output::print(&drawing.to_text(self.format))?;
        Ok(ExitCode::SUCCESS)
    }
}
