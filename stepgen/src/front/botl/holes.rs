//! Keeps quiet about the names that source which could not be read may have declared.

use super::bridge::step_name;
use super::declarations::Refused;
use crate::common::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::common::text::{Sources, Span};
use crate::front::Links;

/// Any name in one of these may be the one that it declares.
const DECLARATIONS: [&str; 6] = ["table", "function", "struct", "signature", "global", "extern"];

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && character != '_').filter(|word| !word.is_empty())
}

/// Each unindented line of a hole may start a statement.
pub(super) fn note_doubts(holes: &[Span], sources: &Sources, links: &mut Links) {
    for line in holes.iter().flat_map(|&hole| sources.snippet(hole).lines()) {
        let line = line.split("//").next().unwrap_or(line);
        links.mentioned.extend(words(line).map(step_name));
        match words(line).next().filter(|_| !line.starts_with(char::is_whitespace)) {
            Some("require") => links.is_incomplete = true,
            Some(first) if DECLARATIONS.contains(&first) => links.doubtful.extend(words(line).map(step_name)),
            first => links.doubtful.extend(first.map(step_name)),
        }
    }
}

/// A statement that was read but refused is a hole too. One that names types is not blamed for a type in a hole.
pub(super) fn report_refused(
    refused: Vec<Refused>,
    sources: &Sources,
    links: &mut Links,
    diagnostics: &mut Diagnostics,
) {
    let is_its_own_fault = |refused: &&Refused| !(refused.names_types && may_explain(&refused.error, sources, links));
    diagnostics.extend(refused.iter().filter(is_its_own_fault).map(|refused| refused.error.clone()));
    for Refused { span, is_clause, .. } in refused {
        let names = || words(sources.snippet(span)).map(step_name);
        links.mentioned.extend(names());
        links.doubtful.extend(names().take(if is_clause { 1 } else { usize::MAX }));
    }
}

/// Whether mending a hole might make this finding go away.
pub(super) fn may_explain(finding: &Diagnostic, sources: &Sources, links: &Links) -> bool {
    let is_name = |word: &&str| !word.starts_with(|first: char| first.is_ascii_digit());
    let names_a_doubt =
        |span: Span| words(sources.snippet(span)).filter(is_name).any(|word| links.is_doubtful(&step_name(word)));
    let has_doubts = links.is_incomplete || !links.doubtful.is_empty();
    has_doubts && finding.lint != Some(Lint::SingletonVariable) && finding.span.is_some_and(names_a_doubt)
}
