//! Guesses from the look of a line where a definition was meant to start. They shape diagnostics, never the program.

use super::parser::indentation;
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::options::Edition;
use crate::common::text::Span;
use crate::front::step::ast::Name;

/// No more of a line than this is looked at.
const LONGEST_HEAD: usize = 200;

/// The words without a capital that begin a definition.
pub(crate) const KEYWORDS: [&str; 7] =
    ["initially", "task", "predicate", "fluent", "require", "extern", "folder_structure"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HeadShape {
    /// `Head.`
    Fact,
    /// `Head: body`
    OneLine,
    /// `Head:`
    MultiLine,
}

/// The kind of definition that the first line of `text` seems to begin.
pub(crate) fn head_shape(text: &str) -> Option<HeadShape> {
    let end =
        text.char_indices().find(|&(offset, character)| offset >= LONGEST_HEAD || matches!(character, '\n' | '#'));
    let line = &text[..end.map_or(text.len(), |(offset, _)| offset)];
    let head = without_annotations(line.trim())?;
    let starts_with = |keyword: &&str| head.strip_prefix(keyword).is_some_and(|rest| rest.starts_with([' ', ':', '.']));
    if !head.starts_with(char::is_uppercase) && !KEYWORDS.iter().any(starts_with) {
        return None;
    }
    let (mut depth, mut quoted) = (0, false);
    for (offset, character) in head.char_indices() {
        let is_last = offset + 1 == head.len();
        match character {
            '"' | '“' | '”' => quoted = !quoted,
            _ if quoted => {}
            '[' | '(' | '{' => depth += 1,
            ']' | ')' | '}' => depth -= 1,
            _ if depth > 0 => {}
            ':' => return Some(if is_last { HeadShape::MultiLine } else { HeadShape::OneLine }),
            '.' if is_last => return Some(HeadShape::Fact),
            ',' | ';' | '\'' | '’' | '/' => return None,
            _ => {}
        }
    }
    None
}

/// The rest of the line, or `None` if it starts with a bracket that belongs in a body.
fn without_annotations(mut line: &str) -> Option<&str> {
    while let Some(inside) = line.strip_prefix('[') {
        let (annotation, rest) = inside.split_once(']')?;
        if annotation.starts_with(char::is_uppercase) || matches!(annotation, "end" | "or" | "else" | "then") {
            return None;
        }
        line = rest.trim_start();
    }
    Some(line)
}

/// Watches the lines of a multi-line body for one that was meant to start the next definition.
pub(super) struct Watch {
    name: Name,
    pub head_indentation: usize,
    /// Whether the body's first line is indented. If not, an unindented line says little.
    is_indented: Option<bool>,
    first_head: Option<Span>,
    /// A head that would have owned the `[end]` that closes this body.
    first_multi_line_head: Option<Span>,
}

impl Watch {
    pub fn new(name: Name, head_indentation: usize) -> Self {
        Self { name, head_indentation, is_indented: None, first_head: None, first_multi_line_head: None }
    }

    pub fn observe(&mut self, line: &str, first_word: Span) {
        let is_deeper = indentation(line) > self.head_indentation;
        let is_indented = *self.is_indented.get_or_insert(is_deeper);
        let Some(shape) = (!is_deeper).then(|| head_shape(line)).flatten() else { return };
        if is_indented || shape != HeadShape::Fact {
            self.first_head.get_or_insert(first_word);
        }
        let is_same_task = line.split([' ', '\t', ':']).find(|word| !word.is_empty()) == Some(&self.name.text);
        if (is_indented || is_same_task) && shape == HeadShape::MultiLine {
            self.first_multi_line_head.get_or_insert(first_word);
        }
    }

    /// The warning for this body, if it deserves one.
    pub fn verdict(&self, ran_to_the_end: bool, edition: Edition) -> Option<Diagnostic> {
        let is_suspect = ran_to_the_end || self.first_multi_line_head.is_some();
        let swallowed = self.first_head.filter(|_| is_suspect && edition != Edition::E2020)?;
        let warning = Diagnostic::lint(Lint::MissingEnd, self.name.span, "this method seems to be missing an `[end]`")
            .also(swallowed, "this looks like a new definition, but is read as part of the body")
            .hint("close each block and then the method with `[end]`, or end a head that has no body with `.`")
            .hint("bodies end by indentation with `--edition 2020`");
        Some(warning)
    }
}

/// Where to read on after an error at `offset` in a definition: the next line that seems to start another.
pub(super) fn next_definition(text: &str, offset: usize, head_indentation: usize) -> usize {
    let (mut line_start, mut annotations_start) = (offset, None);
    for (index, line) in text[offset..].split_inclusive('\n').enumerate() {
        if index > 0 && indentation(line) <= head_indentation {
            if line.trim() == "[end]" {
                return line_start + line.len();
            }
            if head_shape(line).is_some() {
                return annotations_start.unwrap_or(line_start);
            }
        }
        // Annotations may stand on lines of their own above a head, among comments and blank lines.
        let code = line.split('#').next().unwrap_or(line).trim();
        if !code.is_empty() {
            let is_annotation =
                index > 0 && indentation(line) <= head_indentation && without_annotations(code) == Some("");
            annotations_start = annotations_start.or(Some(line_start)).filter(|_| is_annotation);
        }
        line_start += line.len();
    }
    text.len()
}

/// Moves the start of a line up past the comments above it, which belong to it, but not to the line of `offset`.
pub(super) fn before_comments(text: &str, offset: usize, line_start: usize) -> usize {
    let mut lines = text[offset..line_start].split_inclusive('\n');
    lines.next();
    line_start - lines.rev().take_while(|line| line.trim_start().starts_with('#')).map(str::len).sum::<usize>()
}

/// Where to read on after an error at `offset` in a multi-line body, whose prose may look like heads: past the last
/// `[end]` before the next such body begins.
pub(super) fn after_last_end(text: &str, offset: usize, head_indentation: usize) -> Option<usize> {
    let (mut line_end, mut found) = (offset, None);
    for (index, line) in text[offset..].split_inclusive('\n').enumerate() {
        line_end += line.len();
        if index > 0 && indentation(line) <= head_indentation {
            if line.trim() == "[end]" {
                found = Some(line_end);
            } else if head_shape(line) == Some(HeadShape::MultiLine) {
                break;
            }
        }
    }
    found
}
