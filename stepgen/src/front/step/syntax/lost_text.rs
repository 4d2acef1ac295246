//! Warns where an edition before 2027 drops something that was plainly meant to print.

use super::lexer::Kind;
use super::parser::Parser;
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::options::Edition;

/// The second hint of every such warning.
pub(crate) const EDITION_HINT: &str = "or put `edition = \"2027\"` in step.toml, and text prints as it is typed";

impl Parser<'_> {
    /// Looks at `next`, which is in running text.
    pub fn warn_of_lost_text(&mut self) {
        let (lexer, start) = (&self.lexer, self.next.start);
        let is_numbered =
            || lexer.text[start + 1..].starts_with(|next: char| next.is_ascii_digit()) && !lexer.starts_line(start);
        let (mark, title) = match (self.next.kind, lexer.text.as_bytes().get(start)) {
            _ if lexer.edition >= Edition::E2027 => return,
            (Kind::LineEnd | Kind::BlankLine, Some(b'#'))
                if lexer.origin.is_cell || lexer.follows_letter(start) || is_numbered() =>
            {
                ('#', "this `#` starts a comment, so the rest of the line does not print")
            }
            (Kind::BarString, Some(b'|')) if lexer.follows_letter(start) && !self.next.text.is_empty() => {
                ('|', "these bars enclose a string, so they do not print")
            }
            _ => return,
        };
        let warning = Diagnostic::lint(Lint::LostText, lexer.span(start, start + 1), title);
        self.diagnostics.push(warning.hint(format!("write `\\{mark}` to print it")).hint(EDITION_HINT));
    }
}
