//! The names, types and description that a task shows to Rust and to `Help`.

use super::{Scope, Task};
use crate::common::diagnostic::{Diagnostic, Diagnostics, nearest};
use crate::common::limits;
use crate::common::options::Options;
use crate::common::text::{Sources, Span};
use crate::front::step::ast::{Name, Parameter, Term, TermKind};
use crate::ir::{self, Signature, Type};

const SIMPLE: [(&str, Type); 7] = [
    ("Any", Type::Any),
    ("Bool", Type::Bool),
    ("Int", Type::Int),
    ("Float", Type::Float),
    ("Number", Type::Float),
    ("String", Type::String),
    ("Text", Type::Text),
];

pub(super) fn is_simple_type(name: &str) -> bool {
    SIMPLE.iter().any(|(simple, _)| *simple == name)
}

/// How much a declaration says about its parameters, to choose among several.
pub(super) fn detail(parameters: &[Parameter]) -> (usize, usize) {
    let count = |has: fn(&Parameter) -> bool| parameters.iter().filter(|parameter| has(parameter)).count();
    (count(|parameter| parameter.type_term.is_some()), count(|parameter| parameter.name.is_some()))
}

/// Fills in each task's signature. `is_doubtful` says whether source that could not be read may declare a type.
pub(super) fn complete(
    scope: &mut Scope<'_>,
    is_doubtful: &dyn Fn(&str) -> bool,
    options: &Options,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) {
    for task in &mut scope.tasks {
        let mut parameters = Vec::new();
        for position in 0..task.arity {
            let written = task.parameters.get(position);
            let declared = match written
                .and_then(|parameter| parameter.type_term.as_ref())
                .map(|term| read_type(term, &scope.handle_types))
            {
                Some(Ok(declared)) => declared,
                Some(Err(error)) if error.span.is_some_and(|span| is_doubtful(sources.snippet(span))) => Type::Any,
                // To the reference interpreter a declaration's arguments mean nothing, so old programs may hold anything there.
                Some(Err(error)) if task.external.is_some() || !options.lenient => {
                    diagnostics.push(*error);
                    Type::Any
                }
                _ => Type::Any,
            };
            let name = written.and_then(|parameter| parameter.name.clone()).or_else(|| name_in_heads(task, position));
            parameters.push(ir::Parameter { name, declared });
        }
        if task.external.is_some() && task.arity > limits::TYPED_ARGUMENTS {
            let title = format!("an extern can have at most {} parameters", limits::TYPED_ARGUMENTS);
            diagnostics.push(Diagnostic::error(task.name.span, title).hint("group some of them in a `[Tuple ...]`"));
        }
        let span = task.name.span;
        let place = format!("{}:{}", sources.name(span.file), sources.line(span));
        task.signature = Signature {
            parameters,
            description: comment_above(span, sources),
            place,
            is_main: task.is_main,
            predicate: None,
        };
    }
}

fn name_in_heads(task: &Task<'_>, position: usize) -> Option<String> {
    task.methods.iter().take(32).find_map(|(method, _)| match &method.arguments[position].kind {
        TermKind::Local(name) if !name.contains(' ') => Some(name.clone()),
        _ => None,
    })
}

/// The comment lines just above a definition and its annotations.
fn comment_above(span: Span, sources: &Sources) -> String {
    const MOST_BYTES: usize = 2000;
    let (text, end) = (sources.text(span.file), span.start as usize);
    let start = (end.saturating_sub(MOST_BYTES)..=end).find(|&start| text.is_char_boundary(start)).unwrap_or(end);
    let above = text.get(start..end).unwrap_or_default().rsplit('\n').skip(1);
    let comments = above.skip_while(|line| line.starts_with('[') && line.ends_with(']') && !line.contains("[end]"));
    let mut lines: Vec<&str> = comments.map_while(|line| line.trim_start().strip_prefix('#')).collect();
    lines.reverse();
    lines.iter().flat_map(|line| line.trim_start_matches('#').split_whitespace()).collect::<Vec<_>>().join(" ")
}

fn read_type(term: &Term, handles: &[&Name]) -> Result<Type, Box<Diagnostic>> {
    let refuse = |title: String, hint: String| Err(Box::new(Diagnostic::error(term.span, title).hint(hint)));
    let kinds = "the types are Any, Bool, Int, Float, String, Text, [Option T], [List T], [Set T], [Stack T], [Queue T], \
        [Map K V], [Tuple A B ...] and those declared with `extern type`";
    if let Some(name) = term.global() {
        let names = || SIMPLE.iter().map(|(name, _)| *name).chain(handles.iter().map(|handle| handle.text.as_str()));
        return match SIMPLE.iter().find(|(simple, _)| *simple == name) {
            Some((_, simple)) => Ok(simple.clone()),
            None if names().any(|known| known == name) => Ok(Type::Handle(name.to_owned())),
            None => {
                let error = Diagnostic::error(term.span, format!("there is no type `{name}`"));
                Err(Box::new(match nearest(name, names()) {
                    Some(near) => error.hint(format!("did you mean `{near}`?")).edit(term.span, near),
                    None => error.hint(kinds),
                }))
            }
        };
    }
    let (constructor, arguments) = term.goal().map_or((None, &[][..]), |(first, rest)| (first.global(), rest));
    let arguments = arguments.iter().map(|argument| read_type(argument, handles)).collect::<Result<Vec<_>, _>>()?;
    let boxed = |item: &Type| Box::new(item.clone());
    Ok(match (constructor.unwrap_or_default(), arguments.as_slice()) {
        ("Set", [key]) | ("Map", [key, _]) if !key.is_ordered() => {
            return refuse(
                "these keys cannot be sorted".to_owned(),
                "use Int, Bool, String, an extern type or a tuple of them".to_owned(),
            );
        }
        ("Option", [item]) => Type::Option(boxed(item)),
        ("List", [item]) => Type::List(boxed(item)),
        ("Set", [item]) => Type::Set(boxed(item)),
        ("Stack", [item]) => Type::Stack(boxed(item)),
        ("Queue", [item]) => Type::Queue(boxed(item)),
        ("Map", [key, value]) => Type::Map(boxed(key), boxed(value)),
        ("Tuple", [_, ..]) if arguments.len() <= limits::TYPED_ARGUMENTS => Type::Tuple(arguments),
        _ => return refuse("this is not a type".to_owned(), kinds.to_owned()),
    })
}
