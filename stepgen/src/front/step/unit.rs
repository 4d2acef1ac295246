//! How Step plugs into a build.

use super::ast::{Call, Item, Method, Name, Statement, StatementKind};
use super::project::{self, Project};
use super::{checks, foreign, groups, holes, indexing, lower, renames, scope, substitutions, syntax};
use crate::common::limits;
use crate::common::options::Edition;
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
    let entries = calls.iter().map(|&file| entry(file, &project, context)).collect();
    Box::new(StepUnit { project, entries })
}

fn entry(file: FileId, project: &Project, context: &mut Context<'_>) -> Method {
    let Context { options, sources, diagnostics, .. } = context;
    let span = sources.whole_file(file);
    let bare = options.entries_may_be_bare.then(|| syntax::parse_bare_call(file, sources, options.edition)).flatten();
    let body = match bare.filter(|call| is_meant_as_call(call, project)) {
        Some(call) => vec![Statement { kind: StatementKind::Call(call), span, gap: None }],
        None => syntax::parse_body(file, sources, options.edition, diagnostics),
    };
    let name = Name { text: sources.name(file).to_owned(), span };
    let mut entry = Method { annotations: Vec::new(), name, arguments: Vec::new(), guards: Vec::new(), body, span };
    if options.entries_take_variables {
        entry.arguments = entry.variables().into_iter().take(limits::ARGUMENTS).cloned().collect();
    }
    entry
}

/// Whether it is a task's name alone, or with as many arguments as that takes.
fn is_meant_as_call(call: &Call, project: &Project) -> bool {
    project.items.iter().filter(|item| item.defined_name().is_some_and(|name| call.task.global() == Some(name))).any(
        |item| {
            call.arguments.is_empty()
                || match item {
                    Item::Method(method) => method.arguments.len() == call.arguments.len(),
                    Item::Declaration(declaration) => declaration.parameters.len() == call.arguments.len(),
                    _ => false,
                }
        },
    )
}

impl Unit for StepUnit {
    fn translate(self: Box<Self>, translation: &mut Translation, context: &mut Context<'_>) {
        let Self { project: Project { items, library_files, renames, words }, mut entries } = *self;
        // The index is of what the author wrote, which groups rewrite.
        let written = (context.index.is_some() && groups::may_apply(&items, &context.links)).then(|| items.clone());
        let mut items = groups::expand(items, context);
        if context.options.edition >= Edition::E2027 {
            substitutions::settle(&mut items, &mut entries, &context.links, &context.sources, &mut context.diagnostics);
        }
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
        translation.program = Some(lower::lower(&scope, &renames, &words, options, sources, diagnostics));
    }
}
