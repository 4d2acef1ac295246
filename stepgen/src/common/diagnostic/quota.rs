//! Bounds how many findings of each lint a writer is shown.

use std::collections::BTreeMap;

use super::{Diagnostic, Lint};
use crate::common::limits::FINDINGS_PER_LINT;
use crate::common::text::Span;

#[derive(Default)]
pub(crate) struct Quota {
    counts: BTreeMap<Lint, usize>,
    first_left_out: BTreeMap<Lint, Span>,
}

impl Quota {
    /// Counts a finding, and says whether there is room to show it.
    pub fn admits(&mut self, lint: Lint, span: Span) -> bool {
        let count = self.counts.entry(lint).or_default();
        *count += 1;
        if *count > FINDINGS_PER_LINT {
            self.first_left_out.entry(lint).or_insert(span);
        }
        *count <= FINDINGS_PER_LINT
    }

    /// One finding for each lint that had too many.
    pub fn summaries(&self) -> impl Iterator<Item = Diagnostic> {
        self.first_left_out.iter().map(|(lint, &span)| {
            let left_out = self.counts[lint] - FINDINGS_PER_LINT;
            let summary = Diagnostic::lint(*lint, span, format!("{left_out} more of this kind, starting here"));
            summary.hint("mend the others to see them")
        })
    }
}
