//! Warns where something that was plainly meant to print is dropped, as it mostly is before edition 2027.

use super::lexer::Kind;
use super::parser::Parser;
use crate::common::diagnostic::{Diagnostic, Lint};
use crate::common::options::Edition;

/// The second hint of most such warnings.
pub(crate) const EDITION_HINT: &str = "or put `edition = \"2027\"` in step.toml, and text prints as it is typed";

impl Parser<'_> {
    /// Looks at `next`, which is in running text.
    pub fn warn_of_lost_text(&mut self) {
        let (lexer, start) = (&self.lexer, self.next.start);
        let is_numbered = || lexer.text[start + 1..].starts_with(|next: char| next.is_ascii_digit());
        let is_old = lexer.edition < Edition::E2027;
        let (mark, title) = match (self.next.kind, lexer.text.as_bytes().get(start)) {
            (Kind::LineEnd | Kind::BlankLine, Some(b'#'))
                if lexer.origin.is_cell || lexer.follows_letter(start) || is_numbered() =>
            {
                ('#', "this `#` starts a comment, so the rest of the line does not print")
            }
            (Kind::BarString, Some(b'|')) if is_old && lexer.follows_letter(start) && !self.next.text.is_empty() => {
                ('|', "these bars enclose a string, so they do not print")
            }
            _ => return,
        };
        let warning = Diagnostic::lint(Lint::LostText, lexer.span(start, start + 1), title);
        let other_way = (is_old && !lexer.starts_line(start) || lexer.origin.is_cell).then_some(EDITION_HINT);
        self.diagnostics.push(warning.hint(format!("write `\\{mark}` to print it")).hints(other_way));
    }
}
