//! How BotL plugs into a build.

use std::collections::HashSet;

use super::ast::Query;
use super::declarations::Declarations;
use super::{bridge, holes, indexing, lower, project, syntax};
use crate::common::diagnostic::Diagnostics;
use crate::common::text::FileId;
use crate::front::{Context, Located, Unit};
use crate::ir::Translation;

struct BotlUnit {
    declarations: Declarations,
    queries: Vec<Query>,
    /// The literal paths of `load` and `load_table` that could be read.
    loaded: HashSet<String>,
}

pub(crate) fn read(inputs: &[Located], calls: &[FileId], context: &mut Context<'_>) -> Box<dyn Unit> {
    let query =
        |&file: &FileId| Query { file, goal: syntax::parse_query(file, &context.sources, &mut context.diagnostics) };
    let queries: Vec<_> = calls.iter().map(query).collect();
    let project = project::read(inputs, &queries, context);
    let Context { options, sources, diagnostics, links, index, .. } = context;
    holes::note_doubts(&project.holes, sources, links);
    let written = index.is_some().then(|| project.statements.clone());
    let (declarations, refused) = Declarations::gather(project.statements, options, diagnostics);
    holes::report_refused(refused, sources, links, diagnostics);
    if let Some((index, written)) = index.as_mut().zip(written) {
        indexing::add_definitions(&written, &declarations, sources, index);
    }
    bridge::link(&declarations, links);
    Box::new(BotlUnit { declarations, queries, loaded: project.loaded })
}

impl Unit for BotlUnit {
    /// Its tasks join a program that already holds the Step half.
    fn translate(self: Box<Self>, translation: &mut Translation, context: &mut Context<'_>) {
        let Context { options, sources, diagnostics, links, index, .. } = context;
        let mut found = Diagnostics::default();
        let source = lower::Source { declarations: &self.declarations, queries: &self.queries, loaded: &self.loaded };
        lower::lower(source, translation.program.get_or_insert_default(), options, sources, &mut found, index.as_mut());
        diagnostics.extend(found.take_where(|diagnostic| !holes::may_explain(diagnostic, sources, links)));
    }
}
