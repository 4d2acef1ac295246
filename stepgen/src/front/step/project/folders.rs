//! `folder_structure`: one fact for each folder below the file that declares it.

use std::path::Path;

use crate::common::diagnostic::{Diagnostic, Diagnostics};
use crate::common::text::{Sources, Span};
use crate::front::step::ast::{Annotation, Declaration, Item, Term, TermKind};
use crate::front::step::table::{fact, weight_annotation};
use crate::sources::{self, FileSystem, Folder};

const WEIGHT_FILE: &str = "weight.txt";

/// The declaration, then its facts. Only a shuffled task keeps its weights, which would reorder any other.
pub(super) fn expand(
    declaration: &Declaration,
    root: &Path,
    is_random: bool,
    files: &dyn FileSystem,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Vec<Item> {
    let span = declaration.name.span;
    let folders = sources::walk(files, root, |name, _| !name.starts_with('.'), diagnostics);
    let mut items = vec![Item::Declaration(declaration.clone())];
    for folder in &folders {
        let parent = match folder.parent {
            None => continue,
            Some(0) => TermKind::Null,
            Some(parent) => TermKind::String(folders[parent].name.clone()),
        };
        let arguments = [parent, TermKind::String(folder.name.clone())].map(|kind| Term { kind, span });
        let mut method = fact(&declaration.name.text, arguments.into(), span);
        method.annotations.extend(weight(folder, span, files, sources, diagnostics).filter(|_| is_random));
        items.push(Item::Method(method));
    }
    items
}

fn weight(
    folder: &Folder,
    declaration: Span,
    files: &dyn FileSystem,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Annotation> {
    let path = folder.files.iter().find(|path| path.file_name().is_some_and(|name| name == WEIGHT_FILE))?;
    let file = sources::load(files, path, sources, diagnostics)?;
    let mut lines = sources.text(file).split_inclusive('\n').scan(0, |offset, line| {
        let start = std::mem::replace(offset, *offset + line.len());
        Some((line.trim(), Span::new(file, start, start + line.trim_end().len())))
    });
    let (text, span) = lines.find(|(text, _)| !text.is_empty() && !text.starts_with('#'))?;
    let weight = weight_annotation(text, span);
    if weight.is_none() {
        let title = format!("the weight of the folder `{}` is not a number", sources::display(&folder.path));
        let error = Diagnostic::error(declaration, title).also(span, "expected a number, such as `2` or `0.5`");
        diagnostics.push(error.hint("start a line with `#` to make it a comment"));
    }
    weight
}
