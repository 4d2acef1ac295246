//! Comments such as `allow(never-called)`, which allow lints in one definition.

use super::{Diagnostic, Diagnostics, Lint, nearest};
use crate::common::limits;
use crate::common::text::Span;

const OPENER: &str = "allow(";

/// The list in a comment of this kind. `comment` is the text after the comment's mark, and starts at `place`.
pub(crate) fn allow_list(comment: &str, place: Span) -> Option<Span> {
    let rest = comment.trim_start().strip_prefix(OPENER)?;
    let start = place.start as usize + comment.len() - rest.len();
    Some(Span::new(place.file, start, start + rest.find(')')?))
}

/// Gives each of a file's definitions the lists on its lines and directly above it. Both slices are in order of place.
pub(crate) fn allow_by_comments(text: &str, lists: &[Span], definitions: &[Span], diagnostics: &mut Diagnostics) {
    if lists.is_empty() {
        return;
    }
    let mut unknown = Vec::new();
    for (index, &definition) in definitions.iter().enumerate() {
        let previous_end = index.checked_sub(1).map(|previous| definitions[previous].end as usize);
        let next_start = definitions.get(index + 1).map_or(text.len(), |next| next.start as usize);
        let start = start_of_lines_above(text, previous_end, definition.start as usize);
        let after = text.get(definition.end as usize..next_start).unwrap_or_default();
        let end = definition.end as usize + after.find('\n').unwrap_or(after.len());

        let later = &lists[lists.partition_point(|list| (list.start as usize) < start)..];
        let own = later.iter().take_while(|list| list.start as usize <= end);
        for (name, span) in own.flat_map(|&list| names(text, list)) {
            match name.parse() {
                Ok(lint) => diagnostics.allow(lint, definition),
                Err(_) => unknown.push((name, span)),
            }
        }
    }
    diagnostics.extend(unknown.into_iter().take(limits::ERRORS_PER_FILE).map(|(name, span)| unknown_lint(name, span)));
}

/// Going up from a definition, the first place past a blank line or past the last line of the definition before.
fn start_of_lines_above(text: &str, previous_end: Option<usize>, definition_start: usize) -> usize {
    let mut offset = previous_end.unwrap_or(0);
    let mut start = offset;
    for (index, line) in text.get(offset..definition_start).unwrap_or_default().split_inclusive('\n').enumerate() {
        offset += line.len();
        if index == 0 && previous_end.is_some() || line.ends_with('\n') && line.trim().is_empty() {
            start = offset;
        }
    }
    start
}

fn names(text: &str, list: Span) -> impl Iterator<Item = (&str, Span)> {
    let mut offset = list.start as usize;
    text[offset..list.end as usize].split(',').filter_map(move |part| {
        let (name, start) = (part.trim(), offset + part.len() - part.trim_start().len());
        offset += part.len() + 1;
        (!name.is_empty()).then(|| (name, Span::new(list.file, start, start + name.len())))
    })
}

/// It belongs to no lint, so that no option can make a comment stop a build.
fn unknown_lint(name: &str, span: Span) -> Diagnostic {
    let warning = Diagnostic::warning(span, format!("there is no lint `{name}` to allow"));
    let names = || Lint::ALL.iter().map(|lint| lint.name());
    match nearest(name, names()) {
        Some(near) => warning.hint(format!("did you mean `{near}`?")).edit(span, near),
        None => warning.hint(format!("the lints are {}", names().collect::<Vec<_>>().join(", "))),
    }
}
