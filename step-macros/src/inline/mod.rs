//! Step or BotL text that is written in a Rust file.

mod bare;
mod language;
mod outline;

use proc_macro2::{LineColumn, Span, TokenStream};
use syn::LitStr;

pub(crate) use bare::Unreadable;
pub(crate) use language::Language;
pub(crate) use outline::guess_outline;

/// A piece of a Rust file, as a script.
pub(crate) struct Inline {
    /// The Rust file's name, as `file!()` gives it.
    pub file: String,
    /// Padded with empty lines, so that its line numbers are those of the Rust file.
    pub text: String,
    pub form: Form,
    first_line: usize,
    /// How many characters of the Rust file come before the first line, and before each of the others.
    first_margin: usize,
    margin: usize,
}

pub(crate) enum Form {
    Literal(Span),
    /// Every token and bracket, in order.
    Bare(Vec<Span>),
}

impl Inline {
    pub fn literal(literal: &LitStr) -> Self {
        let (span, spelling) = (literal.span(), literal.token().to_string());
        let mut start = span.start();
        start.column += spelling.find('"').map_or(0, |quote| quote + 1);
        Self::new(span.file(), start, &literal.value(), Form::Literal(span))
    }

    /// The text between the semicolon of the `mod` line and the end of the macro call.
    pub fn bare(call: Span, semicolon: Span, tokens: &TokenStream, language: Language) -> Result<Self, Unreadable> {
        let (text, spans) = bare::recover(call, semicolon, tokens, language)?;
        Ok(Self::new(semicolon.file(), semicolon.end(), &text, Form::Bare(spans)))
    }

    fn new(file: String, start: LineColumn, written: &str, form: Form) -> Self {
        let mut lines: Vec<&str> = written.split('\n').collect();
        // What indents the closing quote or brace is no part of the text.
        if let Some(last) = lines.last_mut().filter(|last| last.trim().is_empty()) {
            *last = "";
        }
        let later_lines = || lines.iter().skip(1);
        let margin = later_lines().filter(|line| !line.trim().is_empty()).map(|line| indentation(line)).min();
        let (margin, first_margin) = (margin.unwrap_or(0), indentation(lines[0]));

        let mut text = "\n".repeat(start.line.saturating_sub(1)) + &lines[0][first_margin..];
        text.extend(later_lines().flat_map(|line| ["\n", &line[margin.min(indentation(line))..]]));
        Self { file, text, form, first_line: start.line, first_margin: start.column + first_margin, margin }
    }

    /// Where a line and column of the text, each from 1, lie in the Rust file.
    pub fn position(&self, line: u32, column: u32) -> LineColumn {
        let line = line as usize;
        let margin = if line == self.first_line { self.first_margin } else { self.margin };
        LineColumn { line, column: margin + column.saturating_sub(1) as usize }
    }
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}
