//! How Step plugs into a build.

use super::ast::{Method, Name};
use super::project::{self, Project};
use super::{checks, foreign, groups, holes, indexing, lower, renames, scope, syntax};
use crate::common::limits;
use crate::common::text::FileId;
use crate::front::{Context, Located, Unit};
use crate::ir::Translation;

struct StepUnit {
    project: Project,
    /// A method for each body given as a call.
    entries: Vec<Method>,
}

pub(crate) fn read(inputs: &[Located], calls: &[FileId], context: &mut Context<'_>) -> Box<dyn Unit> {
    let project = project::read(inputs, context);
    holes::note_doubts(&project.items, &mut context.links);
    let entries = calls.iter().map(|&file| entry(file, context)).collect();
    Box::new(StepUnit { project, entries })
}

fn entry(file: FileId, context: &mut Context<'_>) -> Method {
    let Context { options, sources, diagnostics, .. } = context;
    let (body, span) = (syntax::parse_body(file, sources, options.edition, diagnostics), sources.whole_file(file));
    let name = Name { text: sources.name(file).to_owned(), span };
    let mut entry = Method { annotations: Vec::new(), name, arguments: Vec::new(), guards: Vec::new(), body, span };
    if options.entries_take_variables {
        entry.arguments = entry.variables().into_iter().take(limits::ARGUMENTS).cloned().collect();
    }
    entry
}

impl Unit for StepUnit {
    fn translate(self: Box<Self>, translation: &mut Translation, context: &mut Context<'_>) {
        let Self { project: Project { items, library_files, renames }, entries } = *self;
        // The index is of what the author wrote, which groups rewrite.
        let written = (context.index.is_some() && groups::may_apply(&items, &context.links)).then(|| items.clone());
        let mut items = groups::expand(items, context);
        let own_items = items.len();
        items.extend(foreign::items(&context.links.offers, &items, &entries));

        let Context { options, sources, diagnostics, links, index, .. } = context;
        let mut scope = scope::declare(&items, &entries, links, options, sources, diagnostics);
        holes::note_refused_methods(&scope.refused_methods, links);
        scope.tasks.iter_mut().for_each(|task| task.is_main |= links.mentioned.contains(&task.name.text));
        checks::check(&scope, &library_files, links, sources, diagnostics);
        if let Some(index) = index {
            indexing::add(written.as_deref().unwrap_or(&items[..own_items]), &scope, links, sources, index);
        }
        renames::check(&renames, &scope, links, sources, diagnostics);
        translation.program = Some(lower::lower(&scope, &renames, options, sources, diagnostics));
    }
}
