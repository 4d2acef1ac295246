//! Recovers the text that bare tokens were written as.
//!
//! Tokens carry no spacing and no comments, so the text comes from the source of the macro call. Each token is checked
//! against it, because another macro may have put tokens in or left them out.

use std::ops::Range;

use proc_macro2::{Delimiter, LineColumn, Span, TokenStream, TokenTree};
use syn::Error;

use super::language::Language;

/// Why bare tokens cannot be read as text.
pub(crate) enum Unreadable {
    /// The source is not on offer, as in rust-analyzer.
    NoSource(Error),
    Refused(Error),
}

/// The text after the semicolon, and the span of each token and bracket in it.
pub(super) fn recover(
    call: Span,
    semicolon: Span,
    tokens: &TokenStream,
    language: Language,
) -> Result<(String, Vec<Span>), Unreadable> {
    let no_source =
        || Unreadable::NoSource(spacing_lost(semicolon, "the compiler does not say where these tokens are"));
    let source = Source::of(call).ok_or_else(no_source)?;
    read(&source, semicolon, tokens, language).map_err(Unreadable::Refused)
}

fn read(
    source: &Source,
    semicolon: Span,
    tokens: &TokenStream,
    language: Language,
) -> syn::Result<(String, Vec<Span>)> {
    let foreign = |span| spacing_lost(span, "this comes through another macro");
    let mut last = source.find(semicolon).filter(|at| &source.text[at.clone()] == ";").ok_or(foreign(semicolon))?;
    let (mut text, mut spans, mut doc_comment) =
        (Text { text: String::new(), language, in_step_comment: false }, Vec::new(), 0..0);
    for (spelling, span) in leaves(tokens) {
        let at = source.find(span).ok_or_else(|| foreign(span))?;
        let written = &source.text[at.clone()];
        // A doc comment arrives as an attribute, and is dealt with as part of the next gap.
        if written.starts_with("//") || written.starts_with("/*") {
            doc_comment = at.clone();
        }
        let is_rest_of_lifetime = at == last && written.strip_prefix('\'') == Some(&spelling);
        if doc_comment.contains(&at.start) || is_rest_of_lifetime {
            continue;
        }
        if at.start < last.end || !is_spelled(&spelling, written) {
            return Err(foreign(span));
        }
        text.push_gap(&source.text[last.end..at.start], spans.last().copied().unwrap_or(span))?;
        text.push_token(written);
        spans.push(span);
        last = at;
    }
    let rest = source.text[last.end..].trim_end_matches(';').trim_end().strip_suffix(['}', ')', ']']);
    text.push_gap(rest.ok_or(foreign(semicolon))?, spans.last().copied().unwrap_or(semicolon))?;
    Ok((text.text, spans))
}

fn spacing_lost(span: Span, reason: &str) -> Error {
    let help = r##"help: put the Step text in a string literal, as in `step! { mod story; r#"..."# }`"##;
    Error::new(span, format!("the spacing of this Step text is unknown, because {reason}\n{help}"))
}

fn is_spelled(spelling: &str, written: &str) -> bool {
    // The quote of a lifetime has the span of all of it, and rustc normalises the accents in a word.
    spelling == written
        || spelling == "'" && written.starts_with('\'')
        || !written.is_ascii() && !spelling.is_empty() && !written.contains(char::is_whitespace)
}

/// Each token and bracket, in order. The invisible brackets around a macro's fragment are spelled as nothing.
fn leaves(tokens: &TokenStream) -> Vec<(String, Span)> {
    let (mut leaves, mut open) = (Vec::new(), vec![(tokens.clone().into_iter(), None)]);
    while let Some((rest, _)) = open.last_mut() {
        match rest.next() {
            Some(TokenTree::Group(group)) => {
                let (opener, closer) = brackets(group.delimiter());
                leaves.push((opener.to_owned(), group.span_open()));
                open.push((group.stream().into_iter(), Some((closer.to_owned(), group.span_close()))));
            }
            Some(token) => leaves.push((token.to_string(), token.span())),
            None => leaves.extend(open.pop().and_then(|(_, closer)| closer)),
        }
    }
    leaves
}

pub(super) fn brackets(delimiter: Delimiter) -> (&'static str, &'static str) {
    match delimiter {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::None => ("", ""),
    }
}

/// The source of a macro call.
struct Source {
    file: String,
    start: LineColumn,
    text: String,
    /// For each line, the offset of each of its characters and of its end.
    offsets: Vec<Vec<usize>>,
}

impl Source {
    fn of(call: Span) -> Option<Self> {
        let text = call.source_text().filter(|_| call.start() != call.end())?;
        let mut offsets = vec![Vec::new()];
        for (offset, character) in text.char_indices().chain([(text.len(), '\n')]) {
            offsets.last_mut()?.push(offset);
            if character == '\n' {
                offsets.push(Vec::new());
            }
        }
        Some(Self { file: call.file(), start: call.start(), text, offsets })
    }

    /// Where a span lies in the text, unless it lies outside.
    fn find(&self, span: Span) -> Option<Range<usize>> {
        let (start, end) = (self.offset(span.start())?, self.offset(span.end())?);
        (start <= end && span.file() == self.file).then_some(start..end)
    }

    fn offset(&self, position: LineColumn) -> Option<usize> {
        let line = position.line.checked_sub(self.start.line)?;
        let column = position.column.checked_sub(if line == 0 { self.start.column } else { 0 })?;
        self.offsets.get(line)?.get(column).copied()
    }
}

/// The text so far.
struct Text {
    text: String,
    language: Language,
    in_step_comment: bool,
}

impl Text {
    fn push_token(&mut self, written: &str) {
        self.in_step_comment |= written == "#";
        self.text += written;
    }

    /// Adds what Rust's lexer skipped between two tokens.
    fn push_gap(&mut self, gap: &str, near: Span) -> syn::Result<()> {
        // BotL's comments are Rust's.
        if self.language == Language::Botl && (gap.trim().is_empty() || gap.trim_start().starts_with('/')) {
            self.text += gap;
            return Ok(());
        }
        for (index, line) in gap.split('\n').enumerate() {
            let starts_line = index > 0;
            if starts_line {
                self.text.push('\n');
                self.in_step_comment = false;
            }
            let (indent, skipped) = line.split_at(line.len() - line.trim_start().len());
            if skipped.is_empty() || self.in_step_comment {
                self.text += line;
            } else if starts_line && skipped.starts_with("//") {
                self.text.extend([indent, "#", skipped.trim_start_matches('/')]);
            } else if skipped.starts_with('/') {
                // It might be meant either way: `http://` starts one.
                let help =
                    "help: start a comment with `#`, or put the Step text in a string literal to keep this as text";
                return Err(Error::new(near, format!("Rust reads `{}` as a comment\n{help}", skipped.trim_end())));
            } else {
                return Err(spacing_lost(near, "another macro has left out part of it"));
            }
        }
        Ok(())
    }
}
