//! Steps through the tokens of one line.

use super::error::{missing_colon, syntax_error};
use super::lexer::{Kind, Line, Token};
use crate::common::diagnostic::Diagnostic;
use crate::common::diagnostic::Outcome;
use crate::common::text::Span;
use crate::ir::building::ast::{Name, Type};

/// Any other word is a name, unless it is part of a whole phrase such as `length of`.
const RESERVED: &str = "building floor step riser expects returns declare do exit attempt note as fixed set to call \
    with return display if otherwise repeat times in while and or not contains of add remove from equals modulo true \
    false nothing";

const TYPES: [(&str, Type); 5] = [
    ("number", Type::Number),
    ("text", Type::Text),
    ("boolean", Type::Boolean),
    ("list", Type::List),
    ("table", Type::Table),
];

pub(super) fn is_reserved(word: &str) -> bool {
    RESERVED.split(' ').any(|reserved| reserved == word)
}

pub(super) struct Cursor<'l> {
    pub line: &'l Line<'l>,
    pub rest: &'l [Token<'l>],
    /// How many expressions are open.
    pub depth: usize,
}

impl<'l> Cursor<'l> {
    pub fn new(line: &'l Line<'l>) -> Self {
        Self { line, rest: &line.tokens, depth: 0 }
    }

    /// The next token, or the end of the line.
    pub fn span(&self) -> Span {
        self.rest.first().map_or(Span { start: self.line.span.end, ..self.line.span }, |token| token.span)
    }

    pub fn advance(&mut self, count: usize) {
        self.rest = self.rest.get(count..).unwrap_or_default();
    }

    /// `phrase` is words and symbols with a space between each.
    pub fn sees(&self, phrase: &str) -> bool {
        let mut tokens = self.rest.iter();
        phrase.split(' ').all(|word| tokens.next().is_some_and(|token| token.spelling == word))
    }

    pub fn eat(&mut self, phrase: &str) -> bool {
        let is_there = self.sees(phrase);
        if is_there {
            self.advance(phrase.split(' ').count());
        }
        is_there
    }

    pub fn expect(&mut self, phrase: &str, hint: &str) -> Outcome<()> {
        if self.eat(phrase) { Ok(()) } else { Err(self.unexpected(&format!("`{phrase}`"), hint)) }
    }

    /// Takes these words and their colon, which it is an error to leave out.
    pub fn heading(&mut self, words: &str) -> Outcome<bool> {
        if !self.eat(words) {
            return Ok(false);
        }
        if self.eat(":") { Ok(true) } else { Err(missing_colon(self.span(), words)) }
    }

    pub fn unexpected(&self, wanted: &str, hint: &str) -> Box<Diagnostic> {
        let title = match self.rest.first() {
            Some(token) => format!("expected {wanted}, but found `{}`", token.spelling),
            None => format!("expected {wanted}, but the line ends"),
        };
        syntax_error(self.span(), title, hint)
    }

    pub fn name(&mut self) -> Outcome<Name> {
        match self.rest.first() {
            Some(&Token { kind: Kind::Word, spelling, span }) if is_reserved(spelling) => {
                let title = format!("`{spelling}` is a reserved word, so it cannot be a name");
                Err(syntax_error(span, title, format!("choose another, such as `my_{spelling}`")))
            }
            Some(&Token { kind: Kind::Word, spelling, span }) => {
                self.advance(1);
                Ok(Name { text: spelling.to_owned(), span })
            }
            _ => Err(self.unexpected("a name", "a name is letters, digits and `_`, and does not start with a digit")),
        }
    }

    pub fn kind(&mut self) -> Outcome<Type> {
        let found = TYPES.into_iter().find(|(word, _)| self.eat(word)).map(|(_, kind)| kind);
        found.ok_or_else(|| self.unexpected("a type", "the types are `number`, `text`, `boolean`, `list` and `table`"))
    }

    pub fn end(&self) -> Outcome<()> {
        let hint = match self.rest.first().map(|token| token.spelling) {
            None => return Ok(()),
            Some(":") => "remove the colon; `if`, `otherwise` and `repeat` take none",
            Some("is") => {
                "the comparisons are `is equal to`, `is not equal to`, `is less than` and `is greater than`, \
                           the last two also with `or equal to`"
            }
            Some("(") => "steps are used in a statement of their own: `call name with value storing result in answer`",
            Some("storing") => "write `storing result in` and a name, at the end of a `call`",
            _ => "put each statement on a line of its own, and join texts with `added to`",
        };
        Err(self.unexpected("the end of the line", hint))
    }
}
