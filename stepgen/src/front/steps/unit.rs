//! How Steps plugs into a build.

use super::project::{self, Project};
use super::{checks, indexing};
use crate::common::text::FileId;
use crate::front::{Context, Located, Unit};
use crate::ir::Translation;

struct StepsUnit {
    project: Option<Project>,
}

/// The one input is a building's folder, or its `.building` file. Steps takes no calls.
pub(crate) fn read(inputs: &[Located], _calls: &[FileId], context: &mut Context<'_>) -> Box<dyn Unit> {
    let Context { files, sources, diagnostics, .. } = context;
    let project = inputs.first().and_then(|building| project::read(&building.path, *files, sources, diagnostics));
    Box::new(StepsUnit { project })
}

impl Unit for StepsUnit {
    fn translate(self: Box<Self>, translation: &mut Translation, context: &mut Context<'_>) {
        let Some(project) = self.project else { return };
        checks::check(&project, &context.sources, &mut context.diagnostics);
        if let Some(index) = &mut context.index {
            indexing::add(&project.program, index);
        }
        translation.building = Some(project.program);
    }
}
