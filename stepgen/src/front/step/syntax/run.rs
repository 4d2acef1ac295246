//! Collects running text, noting for the natural layout where the author typed spaces.

use step_runtime::internal::{Marker, Style};

use super::lexer::{Kind, Lexeme};
use crate::common::text::Span;
use crate::front::step::ast::{Statement, StatementKind, Token};

/// A body, a branch or a quotation in the making.
#[derive(Default)]
pub(super) struct Run {
    statements: Vec<Statement>,
    /// The text since the last statement of another kind, and where it stands.
    tokens: Vec<Token>,
    span: Option<Span>,
    /// Where the last thing on this line ended.
    end: Option<u32>,
}

impl Run {
    /// Adds a lexeme that stands for itself.
    pub fn literal(&mut self, lexeme: Lexeme<'_>) {
        let (text, mut style) = match lexeme.kind {
            Kind::BarString if lexeme.text.is_empty() => return self.marker(Marker::ForceSpace, lexeme.span),
            Kind::BarString => (format!(" {}", lexeme.text), Style::BAR_STRING),
            Kind::Quote { straight: true } => (lexeme.text.into_owned(), Style::STRAIGHT_QUOTE),
            _ => (lexeme.text.into_owned(), Style::PLAIN),
        };
        if self.advance_to(lexeme.span) {
            style = style.with(Style::TOUCHES_LEFT);
        }
        if let Some(Token::Word(..)) = self.tokens.last() {
            style = style.with(Style::INSIDE_RUN);
        }
        self.push(Token::Word(text, style), lexeme.span);
    }

    pub fn marker(&mut self, marker: Marker, span: Span) {
        self.advance_to(span);
        self.push(Token::Marker(marker), span);
    }

    /// A line end is white space, and a blank line is a paragraph break too.
    pub fn line_end(&mut self, lexeme: &Lexeme<'_>) {
        self.end = None;
        if lexeme.kind == Kind::BlankLine {
            self.push(Token::Marker(Marker::Paragraph), lexeme.span);
        }
    }

    pub fn statement(&mut self, statement: Statement) {
        self.advance_to(statement.span);
        self.end_text();
        self.statements.push(statement);
    }

    pub fn into_statements(mut self) -> Vec<Statement> {
        self.end_text();
        self.statements
    }

    pub fn into_tokens(self) -> Vec<Token> {
        self.tokens
    }

    /// Whether the thing at `span` touches the one before, which is told so if it is a word.
    fn advance_to(&mut self, span: Span) -> bool {
        let touches = self.end.replace(span.end) == Some(span.start);
        if touches && let Some(Token::Word(_, style)) = self.tokens.last_mut() {
            *style = style.with(Style::TOUCHES_RIGHT);
        }
        touches
    }

    fn push(&mut self, token: Token, span: Span) {
        self.tokens.push(token);
        self.span = Some(self.span.unwrap_or(span).to(span));
    }

    fn end_text(&mut self) {
        if let Some(span) = self.span.take() {
            self.statements.push(Statement { kind: StatementKind::Text(std::mem::take(&mut self.tokens)), span });
        }
    }
}
