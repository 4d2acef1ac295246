//! What every check works from.

use super::findings::Findings;
use super::outline::Outline;
use super::reach::Reach;
use super::wording::Wording;
use crate::analysis::flow::procedure::{Procedure, ProcedureId};
use crate::analysis::flow::{Flow, Interpreter};
use crate::common::diagnostic::Speller;
use crate::common::text::Sources;
use crate::ir::Program;

pub(super) struct Checker<'c, 'p> {
    pub program: &'p Program,
    pub flow: &'c Interpreter<'p>,
    pub reach: &'c Reach<'c, 'p>,
    pub outline: Outline<'p>,
    pub words: Wording<'c>,
    pub speller: Speller,
    pub findings: Findings<'c>,
}

impl<'c, 'p> Checker<'c, 'p> {
    pub fn new(flow: &'c Flow<'p>, reach: &'c Reach<'c, 'p>, sources: &'c Sources, findings: Findings<'c>) -> Self {
        let program = flow.interpreter.program;
        Self {
            program,
            flow: &flow.interpreter,
            reach,
            outline: Outline::of(program),
            words: Wording { program, sources },
            speller: Speller::default(),
            findings,
        }
    }

    pub fn procedure(&self, procedure: ProcedureId) -> &'c Procedure<'p> {
        &self.flow.procedures[procedure as usize]
    }

    /// Each procedure that can witness a mistake, the nearest to the game first.
    pub fn witnesses(&self) -> impl Iterator<Item = (ProcedureId, &'c Procedure<'p>)> + use<'c, 'p> {
        let flow = self.flow;
        self.reach.order.iter().map(move |&id| (id, &flow.procedures[id as usize]))
    }
}
