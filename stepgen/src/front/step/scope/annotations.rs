//! The meaning of each annotation.

use step_runtime::internal::Traits;

use super::Task;
use crate::common::diagnostic::{Diagnostic, nearest};
use crate::common::text::{Sources, Span};
use crate::front::step::ast::{Annotation, Method, Term, TermKind};

pub(super) const PREDICATE: Traits = Traits::FALLIBLE.with(Traits::RETRIABLE);

const WORDS: [&str; 14] = [
    "fallible",
    "retriable",
    "predicate",
    "generator",
    "randomly",
    "randomized",
    "fluent",
    "remembered",
    "function",
    "main",
    "suffix",
    "default",
    "property",
    "meta",
];

fn word(term: &Term) -> Option<&str> {
    if let TermKind::String(word) | TermKind::Global(word) = &term.kind { Some(word) } else { None }
}

/// Whether it is one of the language's own. Any other may begin a declaration group.
pub(crate) fn is_known_annotation(annotation: &Annotation) -> bool {
    annotation.terms.first().is_none_or(|first| match word(first) {
        Some(word) => WORDS.contains(&word) || word == "Predicate",
        None => matches!(first.kind, TermKind::Int(_) | TermKind::Float(_)),
    })
}

pub(super) fn is_suffix(annotation: &Annotation) -> bool {
    matches!(&annotation.terms[..], [only] if word(only) == Some("suffix"))
}

/// The error for a `[once]` or a `[cool]` that stands before a head. `method` is absent for a declaration.
pub(super) fn misplaced_statement(
    annotation: &Annotation,
    method: Option<&Method>,
    sources: &Sources,
) -> Option<Diagnostic> {
    let keyword = annotation.terms.first().and_then(word).filter(|word| matches!(*word, "once" | "cool"))?;
    let error =
        Diagnostic::error(annotation.span, format!("`[{keyword}]` goes in a method's body, not before its head"));
    let written = sources.snippet(annotation.span);
    let Some((method, first)) = method.and_then(|method| Some((method, method.body.first()?))) else {
        return Some(
            error.hint(format!("put it after the colon of each method that it is for: `Head: {written} ...`")),
        );
    };
    let head = sources.snippet(Span { end: first.span.start, ..method.span }).trim_end();
    let moved_over = Span { start: annotation.span.end, end: first.span.start, ..annotation.span };
    let between = sources.snippet(moved_over).trim_start();
    let space = if between.ends_with(char::is_whitespace) { "" } else { " " };
    let error = error.hint(format!("put it after the colon: `{head} {written} ...`"));
    Some(error.edit(annotation.span.to(moved_over), format!("{between}{space}{written} ")))
}

/// Applies an annotation to a task. If it is a weight, that is returned instead.
pub(super) fn apply<'a>(annotation: &'a Annotation, task: &mut Task<'a>) -> Result<Option<f32>, Box<Diagnostic>> {
    let refuse = |title: &str, hint: &str| Err(Box::new(Diagnostic::error(annotation.span, title).hint(hint)));
    let Some((first, rest)) = annotation.terms.split_first() else {
        return refuse("this annotation is empty", "remove the brackets");
    };
    let mut traits = Traits::default();
    match (&first.kind, word(first).unwrap_or_default(), rest) {
        (TermKind::Int(weight), _, []) => return Ok(Some(*weight as f32)),
        (TermKind::Float(weight), _, []) => return Ok(Some(weight.clamp(f32::MIN, f32::MAX))),
        (_, "default", []) => return Ok(Some(0.0)),
        (_, "fallible", []) => traits = Traits::FALLIBLE,
        (_, "retriable", []) => traits = Traits::RETRIABLE,
        (_, "predicate" | "Predicate" | "generator", []) => traits = PREDICATE,
        (_, "fluent", []) => traits = PREDICATE.with(Traits::FLUENT),
        (_, "remembered", []) => traits = Traits::REMEMBERED,
        (_, "function", []) => traits = Traits::FUNCTION,
        (_, "suffix", []) => traits = Traits::SUFFIX,
        (_, "randomly" | "randomized", []) => task.random = true,
        (_, "main", []) => task.is_main = true,
        (_, "property", [key, value]) if word(key).is_some() => {
            let key = word(key).unwrap_or_default();
            match task.properties.iter_mut().find(|(earlier, _)| *earlier == key) {
                Some(property) => property.1 = value,
                None => task.properties.push((key, value)),
            }
        }
        (_, "property", _) => {
            return refuse("a property needs a name and one value", "for example `[property mood grim]`");
        }
        (_, "meta", [metatask, ..])
            if metatask.global().is_some() && rest.len() <= crate::common::limits::ARGUMENTS =>
        {
            task.meta = Some(annotation)
        }
        (_, "meta", _) => {
            return refuse("a metatask's name must start with a capital", "for example `[meta Symmetric]`");
        }
        (_, known, _) if WORDS.contains(&known) => {
            return refuse(&format!("`[{known}]` takes no arguments"), "put each annotation in its own brackets");
        }
        (_, unknown, _) => {
            let error = Diagnostic::error(annotation.span, "this is not a known annotation");
            return Err(Box::new(match nearest(unknown, WORDS) {
                Some(near) => error.hint(format!("did you mean `[{near}]`?")).edit(first.span, near),
                None => error
                    .hint("a call or block belongs in a body, which starts after a colon; check for an early `[end]`"),
            }));
        }
    }
    task.traits = task.traits.with(traits);
    Ok(None)
}
