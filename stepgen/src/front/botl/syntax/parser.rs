//! Parses BotL, by precedence climbing.

use super::lexer::{Token, tokenize};
use crate::common::diagnostic::{Diagnostic, Diagnostics, Outcome};
use crate::common::limits;
use crate::common::text::{FileId, Sources, Span};
use crate::front::botl::ast::{Expr, Kind, Statement};

/// The loosest level at which each of these may stand without parentheses.
const CLAUSE: u8 = 1;
const BODY: u8 = 2;
const ARGUMENT: u8 = 3;
const PREFIX_WORD: u8 = 5;
const DECLARED: u8 = 6;
const NEGATED: u8 = 9;

const STATEMENT: &str = "a clause or a declaration, which starts with a name in lower case";

fn infix_level(operator: &str) -> Option<u8> {
    Some(match operator {
        "<--" => 1,
        "," => 2,
        "|" => 3,
        "->" => 4,
        "=" | "\\=" | "!=" | "<" | "=<" | ">" | ">=" | "in" | "+=" | "-=" => 6,
        "+" | "-" => 7,
        "*" | "/" | ":" => 8,
        _ => return None,
    })
}

pub(super) struct Parser<'t> {
    text: &'t str,
    tokens: Vec<(Token<'t>, Span)>,
    /// The lists in `allow(...)` comments.
    pub allow_lists: Vec<Span>,
    pub position: usize,
    /// How many expressions are open, counting each operator of a chain as one.
    depth: usize,
}

impl<'t> Parser<'t> {
    pub fn new(file: FileId, sources: &'t Sources, diagnostics: &mut Diagnostics) -> Self {
        let text = sources.text(file);
        let (tokens, allow_lists) = tokenize(file, text, diagnostics);
        Self { text, tokens, allow_lists, position: 0, depth: 0 }
    }

    fn at(&self, ahead: usize) -> &(Token<'t>, Span) {
        &self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> &Token<'t> {
        &self.at(0).0
    }

    fn advance(&mut self) -> (Token<'t>, Span) {
        let token = self.at(0).clone();
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        token
    }

    fn take(&mut self, mark: &str) -> bool {
        let is_there = *self.peek() == Token::Mark(mark);
        self.position += usize::from(is_there);
        is_there
    }

    fn take_semicolons(&mut self) -> bool {
        std::iter::from_fn(|| self.take(";").then_some(())).count() > 0
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.position.saturating_sub(1)].1)
    }

    /// From the token at a position to the last one taken.
    pub fn extent_from(&self, position: usize) -> Span {
        self.since(self.tokens[position].1)
    }

    pub fn is_at_end(&self) -> bool {
        *self.peek() == Token::End
    }

    fn is_at_margin(&self) -> bool {
        self.text[..self.at(0).1.start as usize].ends_with('\n')
    }

    /// Where the next token starts, or the end of the text.
    pub fn offset(&self) -> usize {
        if self.is_at_end() { self.text.len() } else { self.at(0).1.start as usize }
    }

    /// Whether the lexer has reported one of the tokens from this position to the next token.
    pub fn has_met_broken_token(&self, from: usize) -> bool {
        self.tokens[from..=self.position].iter().any(|(token, _)| *token == Token::Broken)
    }

    /// After an error, goes on from the next line that is not indented.
    pub fn skip_to_margin(&mut self, statement_start: usize) {
        (self.position, self.depth) = (self.position.max(statement_start + 1), 0);
        while !(self.is_at_end() || self.is_at_name() && self.is_at_margin()) {
            self.position += 1;
        }
    }

    /// If the broken statement at this position is a rule whose head can be read: the head, with a hole for a body.
    pub fn rule_with_hole(&mut self, statement_start: usize) -> Option<Statement> {
        let last = self.tokens[self.position - 1].1;
        let resume_at = std::mem::replace(&mut self.position, statement_start);
        let head = self.expression(DECLARED).ok().filter(|head| head.literal().is_some() && self.take("<--"));
        let body = Span { start: self.tokens[self.position.saturating_sub(1)].1.end.min(last.end), ..last };
        (self.position, self.depth) = (resume_at, 0);
        let head = head?;
        let span = head.span.to(body);
        let sides = vec![head, Expr { kind: Kind::Hole, span: body }];
        Some(Statement::Clause(Expr { kind: Kind::Call("<--".to_owned(), sides), span }))
    }

    /// All the text, as one query.
    pub fn query(&mut self) -> Outcome<Expr> {
        let query = self.expression(BODY)?;
        self.take_semicolons();
        if self.is_at_end() { Ok(query) } else { Err(self.unexpected("`,` or the end of the query")) }
    }

    fn unexpected(&self, wanted: &str) -> Box<Diagnostic> {
        if let Some(error) = self.unsupported() {
            return Box::new(error);
        }
        let error = Diagnostic::error(self.at(0).1, format!("expected {wanted}"));
        Box::new(match self.peek() {
            Token::End => error.label("the text ends here"),
            Token::Mark("<=") => error.hint("at most is written `=<`"),
            Token::Mark("==") => error.hint("equality is written `=`"),
            Token::Mark(":-") => error.hint("a rule is written `head <-- body`"),
            Token::Mark(".") => error.hint("a clause needs no full stop"),
            Token::Mark(mark) if mark.chars().count() > 1 && infix_level(mark).is_none() => error
                .hint(format!("operator characters run together, so `{mark}` is one symbol; put a space between them")),
            _ => error,
        })
    }

    /// Whether the token after the next is a `(` typed against it.
    fn is_call(&self) -> bool {
        self.at(1).0 == Token::Mark("(") && self.at(1).1.start == self.at(0).1.end
    }

    /// Whether the next token can be the name of a predicate. One with a capital must have arguments.
    fn is_at_name(&self) -> bool {
        matches!(self.peek(), Token::Word(_)) || matches!(self.peek(), Token::Variable(_)) && self.is_call()
    }

    /// Whether the token after the next is on its line, and starts a value that is no operator.
    fn is_before_operand(&self) -> bool {
        let ((_, sign), (next, place)) = (self.at(0), self.at(1));
        let is_on_line = self.text.get(sign.end as usize..place.start as usize).is_some_and(|gap| !gap.contains('\n'));
        is_on_line
            && *next != Token::Word("in")
            && matches!(next, Token::Number(_) | Token::Variable(_) | Token::Word(_) | Token::Mark("$" | "("))
    }

    /// The error if the next token belongs to a part of the C# implementation that is left out here.
    fn unsupported(&self) -> Option<Diagnostic> {
        let (title, hint) = match self.peek() {
            Token::Mark("-->") => {
                ("BotL's grammar rules are not supported", "write the grammar in Step, where `Parse` can run it")
            }
            Token::Mark("/" | "/>") if self.is_before_operand() && !self.is_call() => {
                ("BotL's `/a/b` database is not supported", "use a table, or Step's exclusion logic")
            }
            _ => return None,
        };
        Some(Diagnostic::error(self.at(0).1, title).hint(hint))
    }

    /// Whether the next token is a word that is followed by an operand.
    fn is_prefix(&self) -> bool {
        !self.is_call()
            && match self.at(1).0 {
                Token::Mark(mark) => matches!(mark, "(" | "$"),
                Token::End | Token::Word("in") => false,
                _ => true,
            }
    }

    pub fn statement(&mut self) -> Outcome<Statement> {
        let declaration: Option<fn(Expr) -> Statement> = match *self.peek() {
            Token::Word(word) if self.is_prefix() => match word {
                "require" => Some(Statement::Require),
                "table" => Some(Statement::Table),
                "function" => Some(Statement::Function),
                "struct" => Some(Statement::Struct),
                "signature" => Some(Statement::Signature),
                "global" => Some(Statement::Global),
                "extern" => Some(|declared| Statement::Extern(None, declared)),
                _ => None,
            },
            Token::Word(_) | Token::QuotedSymbol(_) => None,
            Token::Variable(_) if self.is_call() => None,
            _ => return Err(self.unexpected(STATEMENT)),
        };
        let statement = match (declaration, self.peek(), &self.at(1).0) {
            (Some(_), Token::Word("extern"), &Token::Word(kind)) if kind != "new" => {
                self.position += 2;
                Statement::Extern(Some(kind.to_owned()), self.expression(DECLARED)?)
            }
            (Some(declaration), ..) => {
                self.position += 1;
                declaration(self.expression(DECLARED)?)
            }
            (None, ..) => Statement::Clause(self.expression(CLAUSE)?),
        };
        // What cannot start a statement shows that this one was cut short, unless it starts a line.
        let is_whole = self.take_semicolons()
            || self.is_at_margin()
            || self.is_at_name()
            || matches!(self.peek(), Token::QuotedSymbol(_) | Token::End);
        if is_whole { Ok(statement) } else { Err(self.unexpected(STATEMENT)) }
    }

    fn deepen(&mut self) -> Outcome<()> {
        self.depth += 1;
        if self.depth > 2 * limits::NESTING {
            let error = Diagnostic::error(
                self.at(0).1,
                format!("this expression is more than {} operators and brackets deep", 2 * limits::NESTING),
            );
            return Err(Box::new(error.hint("move a part of it into a predicate of its own")));
        }
        Ok(())
    }

    fn infix(&self) -> Option<(&'t str, u8)> {
        // A path at the margin starts a statement, and divides nothing.
        if *self.peek() == Token::Mark("/")
            && self.is_at_margin()
            && matches!(self.at(1).0, Token::Word(_))
            && self.at(2).0 == Token::Mark("/")
        {
            return None;
        }
        let (Token::Mark(operator) | Token::Word(operator)) = *self.peek() else { return None };
        Some((operator, infix_level(operator)?))
    }

    fn expression(&mut self, loosest: u8) -> Outcome<Expr> {
        let outer = self.depth;
        self.deepen()?;
        let mut left = self.prefixed(loosest)?;
        while let Some((operator, level)) = self.infix().filter(|(_, level)| *level >= loosest) {
            // A chain grows taller at its left, above whatever the first operand holds.
            self.depth = self.depth.max(outer + height(&left));
            self.deepen()?;
            let (start, mut operands) = (left.span, vec![left]);
            while operands.len() == 1 || matches!(operator, "," | "|") && *self.peek() == Token::Mark(operator) {
                self.position += 1;
                operands.push(self.expression(level + 1)?);
            }
            left = Expr { kind: Kind::Call(operator.to_owned(), operands), span: self.since(start) };
        }
        self.depth = outer;
        Ok(left)
    }

    fn prefixed(&mut self, loosest: u8) -> Outcome<Expr> {
        let (operator, level, start) = match *self.at(0) {
            (Token::Word(word @ ("not" | "set" | "set!")), span) if loosest <= PREFIX_WORD && self.is_prefix() => {
                (word, PREFIX_WORD, span)
            }
            (Token::Mark("-"), span) if !self.is_call() => ("-", NEGATED, span),
            (Token::Mark("+"), span) if !self.is_call() && self.is_before_operand() => ("+", NEGATED, span),
            _ => return self.postfixed(),
        };
        self.position += 1;
        let kind = match *self.peek() {
            Token::Number(digits) if matches!(operator, "-" | "+") => {
                self.position += 1;
                number(&format!("{operator}{digits}"))
            }
            _ => Kind::Call(operator.to_owned(), vec![self.expression(level)?]),
        };
        Ok(Expr { kind, span: self.since(start) })
    }

    fn postfixed(&mut self) -> Outcome<Expr> {
        let (mut expr, outer) = (self.primary()?, self.depth);
        while let (&Token::Mark(mark @ ("." | "::" | "[")), opener) = (self.peek(), self.at(0).1) {
            // Prolog's full stop must not take the next clause for a member.
            if mark == "." && (self.at(1).1.start != opener.end || self.at(1).0 == Token::End) {
                break;
            }
            self.depth = self.depth.max(outer + height(&expr));
            self.deepen()?;
            self.position += 1;
            let start = expr.span;
            let kind = match mark {
                "[" => Kind::Call("[]".to_owned(), std::iter::once(expr).chain(self.list(opener, "]")?).collect()),
                "::" => Kind::Component(Box::new(expr), self.name()?),
                _ => Kind::Member(Box::new(expr), self.name()?, self.arguments()?),
            };
            expr = Expr { kind, span: self.since(start) };
        }
        self.depth = outer;
        Ok(expr)
    }

    fn name(&mut self) -> Outcome<String> {
        let name = match self.peek() {
            Token::Word(name) | Token::Variable(name) => (*name).to_owned(),
            Token::QuotedSymbol(name) => name.clone(),
            _ => return Err(self.unexpected("a name")),
        };
        self.position += 1;
        Ok(name)
    }

    fn arguments(&mut self) -> Outcome<Option<Vec<Expr>>> {
        let opener = self.at(0).1;
        self.take("(").then(|| self.list(opener, ")")).transpose()
    }

    /// What stands between an opener that has been taken and its closer.
    fn list(&mut self, opener: Span, closer: &str) -> Outcome<Vec<Expr>> {
        let mut items = Vec::new();
        while !self.take(closer) {
            if !items.is_empty() && !self.take(",") {
                return Err(self.unclosed(opener, closer));
            }
            items.push(self.expression(ARGUMENT)?);
        }
        Ok(items)
    }

    fn unclosed(&self, opener: Span, closer: &str) -> Box<Diagnostic> {
        if matches!(self.peek(), Token::Mark(mark) if infix_level(mark).is_none() && !";)]}".contains(mark)) {
            return self.unexpected(&format!("`,` or `{closer}`"));
        }
        let error = Diagnostic::error(opener, "this bracket is never closed")
            .also(self.at(0).1, format!("expected `,` or `{closer}` here"));
        Box::new(error.hint(format!("add `{closer}`, or a comma between two arguments")))
    }

    fn primary(&mut self) -> Outcome<Expr> {
        if matches!(
            *self.peek(),
            Token::End | Token::Broken | Token::Mark(")" | "[" | "]" | "}" | "|" | "," | ";" | "." | "<--")
        ) || *self.peek() != Token::Mark("-->") && self.unsupported().is_some()
        {
            return Err(self.unexpected("a value or a goal"));
        }
        let (token, start) = self.advance();
        let kind = match token {
            Token::Mark("(") => {
                let inner = self.expression(BODY)?;
                return if self.take(")") {
                    Ok(Expr { span: self.since(start), ..inner })
                } else {
                    Err(self.unclosed(start, ")"))
                };
            }
            Token::Mark("$") => Kind::Entity(self.name()?),
            Token::Word("new") if matches!(self.peek(), Token::Variable(_)) => {
                Kind::New(self.name()?, self.arguments()?.unwrap_or_default())
            }
            Token::Word("true") | Token::Variable("True") => Kind::Bool(true),
            Token::Word("false") | Token::Variable("False") => Kind::Bool(false),
            Token::Word("null") => Kind::Null,
            Token::Variable("_") => Kind::Anonymous,
            Token::Mark("{") => Kind::Call("{}".to_owned(), self.list(start, "}")?),
            Token::Variable(name) if *self.peek() == Token::Mark("(") => self.named(name.to_owned())?,
            Token::Variable(name) => Kind::Variable(name.to_owned()),
            Token::Number(digits) => number(digits),
            Token::String(text) => Kind::String(text),
            Token::Word(name) | Token::Mark(name) => self.named(name.to_owned())?,
            Token::QuotedSymbol(name) => self.named(name)?,
            Token::End | Token::Broken => Kind::Null,
        };
        Ok(Expr { kind, span: self.since(start) })
    }

    fn named(&mut self, name: String) -> Outcome<Kind> {
        Ok(match self.arguments()? {
            Some(arguments) => Kind::Call(name, arguments),
            None => Kind::Symbol(name),
        })
    }
}

/// An integer if it is written as one and fits, and otherwise a float.
fn number(digits: &str) -> Kind {
    digits.parse().map_or_else(|_| Kind::Float(digits.parse().unwrap_or(f32::NAN)), Kind::Int)
}

fn height(expr: &Expr) -> usize {
    let tallest = |parts: &[Expr]| parts.iter().map(height).max().unwrap_or(0);
    1 + match &expr.kind {
        Kind::Call(_, parts) | Kind::New(_, parts) => tallest(parts),
        Kind::Member(object, _, arguments) => height(object).max(tallest(arguments.as_deref().unwrap_or_default())),
        Kind::Component(object, _) => height(object),
        _ => 0,
    }
}
