//! Values, tasks and source text, as a writer would name them.

use step_runtime::internal::{Tag, Term, must_succeed};

use crate::analysis::flow::domain::{Form, Node, Part, values_of};
use crate::common::diagnostic::{Speller, as_code, quoted};
use crate::common::extension::has_extension;
use crate::common::text::{Sources, Span};
use crate::ir::{Kind, Program, TaskId};

/// How much of a tuple is shown.
const MOST_ELEMENTS: usize = 6;
const MOST_DEPTH: usize = 3;
/// How many values a list in a sentence names.
const MOST_LISTED: usize = 5;

#[derive(Clone, Copy)]
pub(super) struct Wording<'w> {
    pub program: &'w Program,
    pub sources: &'w Sources,
}

impl<'w> Wording<'w> {
    pub fn task(self, task: TaskId) -> &'w str {
        self.program.task_name(task)
    }

    pub fn must_succeed(self, task: TaskId) -> String {
        must_succeed(self.task(task))
    }

    pub fn needs_fallback(self, task: TaskId) -> String {
        format!("give `{}` a last method that can always be used", self.task(task))
    }

    /// What the language of some source calls a method.
    pub fn method(self, written_in: Span) -> &'static str {
        if self.is_in_botl(written_in) { "clause" } else { "method" }
    }

    pub fn source(self, span: Span) -> String {
        quoted(self.sources, span)
    }

    /// The letters of a symbol.
    pub fn spelling(self, constant: Term) -> Option<&'w str> {
        constant.is(Tag::Symbol).then(|| self.program.pool.spelling(constant))
    }

    /// The one of these atoms whose spelling is nearest to a symbol's, if any is near.
    pub fn nearest(self, speller: &mut Speller, symbol: Term, atoms: &[(Term, Span)]) -> Option<(Term, Span)> {
        let near =
            speller.nearest(self.spelling(symbol)?, atoms.iter().filter_map(|&(atom, _)| self.spelling(atom)))?;
        atoms.iter().copied().find(|&(atom, _)| self.spelling(atom) == Some(near))
    }

    /// A variable with its mark, which BotL's do not have.
    pub fn variable(self, name: Term, written_in: Span) -> String {
        let name = self.program.pool.spelling(name);
        if self.is_in_botl(written_in) { name.to_owned() } else { format!("?{name}") }
    }

    pub fn is_in_table(self, span: Span) -> bool {
        ["csv", "tsv"].iter().any(|extension| has_extension(self.sources.name(span.file), extension))
    }

    pub fn is_in_botl(self, span: Span) -> bool {
        has_extension(self.sources.name(span.file), "bot")
    }

    /// One value, in backticks if it can be written, and otherwise by its kind.
    pub fn value(self, value: &[Part]) -> String {
        match value[0].node {
            Node::Unknown(..)
            | Node::Many(..)
            | Node::Compound(Form::List | Form::Lambda | Form::Structure(_) | Form::Dictionary, _) => {
                kind_of(value[0].node).to_owned()
            }
            Node::Constant(cell) if self.spelling(cell) == Some("") && self.is_in_table(value[0].origin.span) => {
                "an empty cell".to_owned()
            }
            _ => format!("`{}`", self.code(value, 0)),
        }
    }

    pub fn atom(self, atom: Term) -> String {
        format!("`{}`", self.constant(atom, 0))
    }

    /// "`a`, `b` and `c`"
    pub fn atoms(self, atoms: impl Iterator<Item = Term>) -> String {
        let mut shown: Vec<String> = atoms.take(MOST_LISTED + 1).map(|atom| self.atom(atom)).collect();
        if let Some(extra) = shown.get_mut(MOST_LISTED) {
            "others".clone_into(extra);
        }
        listed(shown)
    }

    /// A call with the values that it is given.
    pub fn call(self, task: TaskId, arguments: &[Part]) -> String {
        let arguments = values_of(arguments).take(MOST_ELEMENTS).map(|value| self.code(value, 1));
        match self.task(task).split_once('/') {
            Some((predicate, _)) => format!("`{predicate}({})`", Vec::from_iter(arguments).join(", ")),
            None => format!(
                "`[{}]`",
                Vec::from_iter(std::iter::once(self.task(task).to_owned()).chain(arguments)).join(" ")
            ),
        }
    }

    fn code(self, value: &[Part], depth: usize) -> String {
        let Part { node, origin } = value[0];
        match (node, origin.name) {
            (Node::Constant(constant), _) => self.constant(constant, depth),
            (Node::Variable(_), Some(name)) => self.variable(name, origin.span),
            (Node::Variable(_), None) => "?".to_owned(),
            (Node::Compound(Form::Tuple, _), _) => {
                tuple(values_of(&value[1..]), depth, |element| self.code(element, depth + 1))
            }
            _ => "...".to_owned(),
        }
    }

    fn constant(self, constant: Term, depth: usize) -> String {
        let pool = &self.program.pool;
        match constant.tag() {
            Tag::Symbol if constant.is_quoted_symbol() => format!("\"{}\"", pool.spelling(constant)),
            Tag::Symbol => as_code(pool.spelling(constant)),
            Tag::Int => constant.as_int().to_string(),
            Tag::Float => format!("{:?}", constant.as_float()),
            Tag::Bool => (constant == Term::TRUE).to_string(),
            Tag::Null => "null".to_owned(),
            Tag::EmptyList => "empty".to_owned(),
            Tag::Task => self.task(constant.index() as TaskId).to_owned(),
            Tag::Tuple => tuple(pool.constants[constant.index()..][..constant.size()].iter(), depth, |&it| {
                self.constant(it, depth + 1)
            }),
            Tag::Text => {
                let tokens = &pool.constants[constant.index()..][..constant.size() / 2];
                let words: Vec<&str> =
                    tokens.iter().take(MOST_ELEMENTS).filter_map(|&token| self.spelling(token)).collect();
                format!("\"{}{}\"", words.join(" "), if words.len() < tokens.len() { "..." } else { "" })
            }
            _ => "...".to_owned(),
        }
    }
}

fn tuple<T>(elements: impl Iterator<Item = T>, depth: usize, show: impl Fn(T) -> String) -> String {
    let shown = |(position, element): (usize, T)| {
        if position < MOST_ELEMENTS && depth < MOST_DEPTH { show(element) } else { "...".to_owned() }
    };
    let mut elements: Vec<String> = elements.enumerate().take(MOST_ELEMENTS + 1).map(shown).collect();
    elements.dedup_by(|later, earlier| later == "..." && earlier == "...");
    format!("[{}]", elements.join(" "))
}

/// "a string", "a number" and so on.
pub(super) fn kind_of(node: Node) -> &'static str {
    const KINDS: [Kind; 10] = [
        Kind::String,
        Kind::Int,
        Kind::Float,
        Kind::Tuple,
        Kind::Text,
        Kind::List,
        Kind::Bool,
        Kind::Null,
        Kind::Task,
        Kind::Structure,
    ];
    let mut kinds = KINDS.into_iter().filter(|&kind| node.kinds().has(kind));
    match (kinds.next(), kinds.next(), kinds.next()) {
        (Some(only), None, _) => only.description(),
        (Some(Kind::Int), Some(Kind::Float), None) => Kind::Number.description(),
        (Some(Kind::String), Some(Kind::Text), None) => Kind::String.description(),
        _ => "a value",
    }
}

pub(super) fn listed(mut items: Vec<String>) -> String {
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
