//! Collects running text, noting for the natural layout where the author typed spaces.

use std::ops::Range;

use step_runtime::internal::{Marker, Style, flag_markup, is_fixed_space, is_unspaced};

use super::lexer::{Kind, Lexeme, Lexer, Origin};
use crate::common::options::Edition;
use crate::common::text::Span;
use crate::front::step::ast::{Gap, Statement, StatementKind, Token};

/// A body, a branch or a quotation in the making.
pub(super) struct Run<'a> {
    source: &'a str,
    origin: &'a Origin,
    /// Whether statements are told of their gaps, as they are in edition 2027.
    has_gaps: bool,
    statements: Vec<Statement>,
    /// The text since the last statement of another kind, where it stands, and the gap before it.
    tokens: Vec<Token>,
    place: Option<(Span, Gap)>,
    /// Where the last thing on this line ended in the text being read.
    end: Option<usize>,
}

impl<'a> Run<'a> {
    pub fn new(lexer: &Lexer<'a>) -> Self {
        let (source, origin, has_gaps) = (lexer.text, lexer.origin, lexer.edition >= Edition::E2027);
        Self { source, origin, has_gaps, statements: Vec::new(), tokens: Vec::new(), place: None, end: None }
    }

    /// Adds a lexeme that stands for itself.
    pub fn literal(&mut self, lexeme: Lexeme<'_>) {
        let (text, style) = match lexeme.kind {
            Kind::BarString if lexeme.text.is_empty() => {
                return self.marker(Marker::ForceSpace, lexeme.start..lexeme.end);
            }
            Kind::BarString => (format!(" {}", lexeme.text), Style::BAR_STRING),
            Kind::Quote { straight: true } => (lexeme.text.into_owned(), Style::STRAIGHT_QUOTE),
            _ => (lexeme.text.into_owned(), Style::PLAIN),
        };
        self.keep_fixed_spaces(lexeme.start);
        self.word(text, style, lexeme.start..lexeme.end);
    }

    fn word(&mut self, text: String, mut style: Style, place: Range<usize>) {
        let gap = self.advance_to(&place);
        let mut touches = gap == Gap::Nothing;
        if let Some(Token::Word(last, last_style)) = self.tokens.last_mut() {
            style = style.with(Style::INSIDE_RUN);
            if self.has_gaps && gap == Gap::LineBreak && last.ends_with(is_unspaced) && text.starts_with(is_unspaced) {
                (*last_style, touches) = (last_style.with(Style::TOUCHES_RIGHT), true);
            }
        }
        self.push(Token::Word(text, if touches { style.with(Style::TOUCHES_LEFT) } else { style }), place, gap);
    }

    /// Makes a word of each non-breaking space between the last thing on this line and `start`.
    fn keep_fixed_spaces(&mut self, start: usize) {
        let Some(end) = self.end.filter(|_| self.has_gaps) else { return };
        for (offset, space) in self.source[end..start].match_indices(is_fixed_space) {
            self.word(space.to_owned(), Style::PLAIN, end + offset..end + offset + space.len());
        }
    }

    pub fn marker(&mut self, marker: Marker, place: Range<usize>) {
        self.keep_fixed_spaces(place.start);
        let gap = self.advance_to(&place);
        self.push(Token::Marker(marker), place, gap);
    }

    /// A line end is white space, and a blank line is a paragraph break too.
    pub fn line_end(&mut self, lexeme: &Lexeme<'_>) {
        self.end = None;
        if lexeme.kind == Kind::BlankLine {
            self.push(Token::Marker(Marker::Paragraph), lexeme.start..lexeme.end, Gap::LineBreak);
        }
    }

    pub fn statement(&mut self, kind: StatementKind, place: Range<usize>) {
        self.keep_fixed_spaces(place.start);
        let gap = self.advance_to(&place);
        self.end_text();
        self.statements.push(Statement {
            kind,
            span: self.origin.span(place.start, place.end),
            gap: self.has_gaps.then_some(gap),
        });
    }

    pub fn into_statements(mut self) -> Vec<Statement> {
        self.end_text();
        self.statements
    }

    pub fn into_tokens(mut self) -> Vec<Token> {
        self.end_text();
        let tokens =
            |statement: Statement| if let StatementKind::Text(tokens) = statement.kind { tokens } else { Vec::new() };
        self.statements.into_iter().flat_map(tokens).collect()
    }

    /// The gap before the thing at `place`. A word that it touches is told so.
    fn advance_to(&mut self, place: &Range<usize>) -> Gap {
        let Some(end) = self.end.replace(place.end) else { return Gap::LineBreak };
        if end != place.start {
            return Gap::Space;
        }
        if let Some(Token::Word(_, style)) = self.tokens.last_mut() {
            *style = style.with(Style::TOUCHES_RIGHT);
        }
        Gap::Nothing
    }

    fn push(&mut self, token: Token, place: Range<usize>, gap: Gap) {
        let stands_alone = self.has_gaps && matches!(token, Token::Marker(_));
        if stands_alone {
            self.end_text();
        }
        let span = self.origin.span(place.start, place.end);
        self.tokens.push(token);
        self.place = Some(self.place.map_or((span, gap), |(first, gap)| (first.to(span), gap)));
        if stands_alone {
            self.end_text();
        }
    }

    fn end_text(&mut self) {
        if let Some((span, gap)) = self.place.take() {
            flag_markup(&mut self.tokens);
            let kind = StatementKind::Text(std::mem::take(&mut self.tokens));
            self.statements.push(Statement { kind, span, gap: self.has_gaps.then_some(gap) });
        }
    }
}
