//! Gathers code into brackets and quotations, before any of it is given a meaning.

use super::lexer::{Bracket, Kind, Lexeme};
use super::parser::{Parser, indentation, mistake};
use super::run::Run;
use super::slips::head_shape;
use crate::common::diagnostic::Diagnostic;
use crate::common::diagnostic::Outcome;
use crate::common::text::Span;
use crate::front::step::ast::Token;

pub(super) enum Tree<'a> {
    /// A word, a number or a bar string.
    Leaf(Lexeme<'a>),
    Quotation(Vec<Token>, Span),
    Group(Group<'a>),
}

pub(super) struct Group<'a> {
    pub bracket: Bracket,
    pub items: Vec<Tree<'a>>,
    pub span: Span,
}

/// Quoted text ends by different rules in these two places.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Head,
    SquareBrackets,
}

impl<'a> Tree<'a> {
    pub fn span(&self) -> Span {
        match self {
            Self::Leaf(Lexeme { span, .. }) | Self::Quotation(_, span) | Self::Group(Group { span, .. }) => *span,
        }
    }

    pub fn word(&self) -> Option<&str> {
        match self {
            Self::Leaf(Lexeme { kind: Kind::Word, text, .. }) => Some(text),
            _ => None,
        }
    }

    pub fn is(&self, word: &str) -> bool {
        self.word() == Some(word)
    }

    pub fn group(&self, bracket: Bracket) -> Option<&Group<'a>> {
        match self {
            Self::Group(group) if group.bracket == bracket => Some(group),
            _ => None,
        }
    }
}

impl<'a> Parser<'a> {
    /// One piece of code outside square brackets.
    pub fn tree(&mut self) -> Outcome<Tree<'a>> {
        self.tree_in(Place::Head)
    }

    /// The same, if it ends on this line. Looking further for each `(` that text leaves open would be quadratic.
    pub fn tree_on_line(&mut self) -> Option<Tree<'a>> {
        self.stays_on_line = true;
        let tree = self.tree();
        self.stays_on_line = false;
        tree.ok()
    }

    /// The group that the next lexeme, a `[`, opens.
    pub fn square_group(&mut self) -> Outcome<Group<'a>> {
        self.group(Bracket::Square, Place::SquareBrackets)
    }

    fn tree_in(&mut self, place: Place) -> Outcome<Tree<'a>> {
        match self.next.kind {
            Kind::Word | Kind::Number | Kind::BarString => Ok(Tree::Leaf(self.take())),
            Kind::Quote { .. } => self.quotation(place),
            Kind::Open(Bracket::Square) => self.square_group().map(Tree::Group),
            Kind::Open(bracket) => self.group(bracket, place).map(Tree::Group),
            _ => Err(self.unexpected()),
        }
    }

    fn group(&mut self, bracket: Bracket, place: Place) -> Outcome<Group<'a>> {
        let opener = self.take();
        let mut passed_a_head = false;
        match self.nested(opener.span, |parser| parser.items(&opener, bracket, place, &mut passed_a_head)) {
            Ok(items) => Ok(Group { bracket, items, span: opener.span.to(self.previous) }),
            // Whatever went wrong in the definitions that follow, the cause is here.
            Err(_) if passed_a_head => Err(self.unclosed(&opener, bracket)),
            Err(error) => Err(error),
        }
    }

    fn items(
        &mut self,
        opener: &Lexeme<'a>,
        bracket: Bracket,
        place: Place,
        passed_a_head: &mut bool,
    ) -> Outcome<Vec<Tree<'a>>> {
        let mut items = Vec::new();
        loop {
            match self.next.kind {
                Kind::LineEnd | Kind::BlankLine if !self.stays_on_line => {
                    self.take();
                    *passed_a_head |= indentation(self.line()) == 0 && head_shape(self.line()).is_some();
                }
                Kind::Close(closer) if closer == bracket.closer() => {
                    self.take();
                    return Ok(items);
                }
                Kind::Close(closer) => {
                    let title = format!("expected `{}`, found `{closer}`", bracket.closer());
                    let error = Diagnostic::error(self.next.span, title)
                        .also(opener.span, "this is still open")
                        .hint("in code, brackets close in the reverse of the order they opened");
                    return Err(error.into());
                }
                Kind::LineEnd | Kind::BlankLine | Kind::End => return Err(self.unclosed(opener, bracket)),
                _ => items.push(self.tree_in(place)?),
            }
        }
    }

    fn unclosed(&mut self, opener: &Lexeme<'a>, bracket: Bracket) -> Box<Diagnostic> {
        self.runaway = None;
        let title = format!("this `{}` is never closed", opener.text);
        mistake(opener.span, title, format!("add the `{}` that ends it", bracket.closer()))
    }

    fn quotation(&mut self, place: Place) -> Outcome<Tree<'a>> {
        let opener = self.take().span;
        let mut run = Run::new(&self.lexer);
        loop {
            self.reread_as_text();
            match self.next.kind {
                Kind::Quote { .. } if place == Place::Head || self.next.text == "”" => {
                    return Ok(Tree::Quotation(run.into_tokens(), opener.to(self.take().span)));
                }
                Kind::LineEnd | Kind::BlankLine if !self.stays_on_line => run.line_end(&self.take()),
                Kind::Open(Bracket::Round | Bracket::Curly) | Kind::Close(')' | '}') if place == Place::Head => {
                    run.literal(self.take());
                }
                Kind::Word | Kind::Escaped | Kind::Number | Kind::BarString | Kind::Quote { .. } => {
                    run.literal(self.take())
                }
                Kind::Unfinished => return Err(self.unexpected()),
                Kind::Open(_) => {
                    let error = Diagnostic::error(opener, "this quoted text is not closed before a bracket")
                        .also(self.next.span, "quoted text cannot hold this")
                        .hint("close the quote first, or put the words with the bracket between bars");
                    return Err(error.into());
                }
                Kind::Close(_) | Kind::LineEnd | Kind::BlankLine | Kind::End => {
                    let hint = "end it with a quote that a space or punctuation follows";
                    return Err(mistake(opener, "this quoted text is never closed", hint));
                }
            }
        }
    }
}
