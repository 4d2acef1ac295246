//! Splits a file into lines of tokens, and nests the lines by their indentation.

use super::error::{bad_indentation, syntax_error};
use crate::common::diagnostic::Outcome;
use crate::common::limits;
use crate::common::text::{FileId, Span};

const INDENT: usize = 4;

#[derive(Debug)]
pub(super) struct Token<'s> {
    pub kind: Kind,
    /// As written, so that of a text has its quotes.
    pub spelling: &'s str,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub(super) enum Kind {
    Word,
    Symbol,
    Number(f64),
    Text(String),
}

/// A statement or a heading, which parentheses may spread over several lines of the file.
#[derive(Debug)]
pub(super) struct Line<'s> {
    /// Never empty.
    pub tokens: Vec<Token<'s>>,
    pub span: Span,
    pub block: Vec<Line<'s>>,
    /// Whether a comment is indented under it, which is enough to make a block.
    pub has_comment_inside: bool,
}

/// The lines that are not indented.
pub(super) fn outline(file: FileId, text: &str) -> Outcome<Vec<Line<'_>>> {
    let mut lexer = Lexer { file, text, at: 0 };
    let (mut outermost, mut open) = (Vec::new(), Vec::<Line<'_>>::new());
    while !lexer.rest().is_empty() {
        let margin = lexer.take_while(|character| character == ' ' || character == '\t');
        let indent = margin.len() + margin.matches('\t').count() * (INDENT - 1);
        let is_blank = lexer.rest_of_line().trim().is_empty();
        let tokens = lexer.line()?;
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
            if !is_blank
                && indent >= open.len() * INDENT
                && let Some(line) = open.last_mut()
            {
                line.has_comment_inside = true;
            }
            continue;
        };
        let span = first.span.to(last.span);
        check_indent(indent, open.len(), first.span)?;
        close(&mut open, indent / INDENT, &mut outermost);
        open.push(Line { tokens, span, block: Vec::new(), has_comment_inside: false });
    }
    close(&mut open, 0, &mut outermost);
    Ok(outermost)
}

fn check_indent(indent: usize, deepest: usize, span: Span) -> Outcome<()> {
    if !indent.is_multiple_of(INDENT) || indent / INDENT > deepest {
        let hint = match deepest {
            0 => "the first line of a file starts at the margin".to_owned(),
            _ => format!("each block is exactly 4 spaces deeper, so use a multiple of 4 up to {}", deepest * INDENT),
        };
        let plural = if indent == 1 { "" } else { "s" };
        return Err(bad_indentation(span, format!("this line is indented by {indent} space{plural}"), hint));
    }
    if indent / INDENT > limits::NESTING {
        let title = format!("blocks nest more than {} deep here", limits::NESTING);
        return Err(syntax_error(span, title, "move the inner part into a riser or another step"));
    }
    Ok(())
}

/// Ends each open line below the first `depth`.
fn close<'s>(open: &mut Vec<Line<'s>>, depth: usize, outermost: &mut Vec<Line<'s>>) {
    while open.len() > depth
        && let Some(line) = open.pop()
    {
        open.last_mut().map_or(&mut *outermost, |parent| &mut parent.block).push(line);
    }
}

struct Lexer<'s> {
    file: FileId,
    text: &'s str,
    at: usize,
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn is_space(character: char) -> bool {
    character == ' ' || character == '\t'
}

impl<'s> Lexer<'s> {
    fn rest(&self) -> &'s str {
        &self.text[self.at..]
    }

    fn rest_of_line(&self) -> &'s str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|character| !wanted(character)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|character| self.at += character.len_utf8())
    }

    fn since(&self, start: usize) -> Span {
        Span::new(self.file, start, self.at)
    }

    /// Reads up to a line break that is outside parentheses.
    fn line(&mut self) -> Outcome<Vec<Token<'s>>> {
        let (mut tokens, mut parentheses) = (Vec::new(), Vec::new());
        loop {
            self.take_while(is_space);
            self.skip_comment()?;
            let start = self.at;
            let kind = match (self.next(), parentheses.last()) {
                (None | Some('\n'), None) => return Ok(tokens),
                (None, Some(&span)) => return Err(syntax_error(span, "this `(` is never closed", "add a `)`")),
                (Some('\n'), Some(_)) => continue,
                (Some('"'), _) => self.text(start)?,
                (Some('0'..='9'), _) => self.number(start)?,
                (Some(letter), _) if letter.is_alphabetic() || letter == '_' => {
                    self.take_while(is_in_word);
                    Kind::Word
                }
                (Some('('), _) => {
                    parentheses.push(self.since(start));
                    Kind::Symbol
                }
                (Some(')'), _) => {
                    parentheses.pop();
                    Kind::Symbol
                }
                (Some('[' | ']' | ',' | ':' | '+' | '-' | '*' | '/' | '%'), _) => Kind::Symbol,
                (Some(other), _) => {
                    let title = format!("`{}` has no meaning in Steps", other.escape_debug());
                    return Err(syntax_error(self.since(start), title, hint_for_stray(other)));
                }
            };
            tokens.push(Token { kind, spelling: &self.text[start..self.at], span: self.since(start) });
        }
    }

    /// Stops before the line break that ends the comment.
    fn skip_comment(&mut self) -> Outcome<()> {
        let after_note = self.rest().strip_prefix("note").map(|rest| rest.trim_start_matches(is_space));
        let is_block = after_note.filter(|_| self.rest()["note".len()..].starts_with(is_space)).is_some_and(|rest| {
            rest.strip_prefix("block").is_some_and(|rest| rest.trim_start_matches(is_space).starts_with(':'))
        });
        if !(is_block || self.rest().starts_with('#') || after_note.is_some_and(|rest| rest.starts_with(':'))) {
            return Ok(());
        }
        let start = self.at;
        self.take_while(|character| character != '\n');
        if is_block {
            let opening = self.since(start);
            while self.next().is_some() {
                if self.take_while(|character| character != '\n').split_whitespace().eq(["end", "note"]) {
                    return Ok(());
                }
            }
            return Err(syntax_error(
                opening,
                "this note never ends",
                "close it with a line that holds only `end note`",
            ));
        }
        Ok(())
    }

    fn text(&mut self, start: usize) -> Outcome<Kind> {
        let mut text = String::new();
        loop {
            text += self.take_while(|character| !matches!(character, '"' | '\\' | '\n'));
            let (so_far, escape) = (self.since(start), self.at);
            match self.next() {
                Some('"') => return Ok(Kind::Text(text)),
                Some('\\') => text.push(match self.next() {
                    Some('n') => '\n',
                    Some('t') => '\t',
                    Some('r') => '\r',
                    Some(itself @ ('"' | '\\')) => itself,
                    _ => {
                        let hint = r#"write `\\` for a backslash; the other escapes are `\n`, `\t`, `\r` and `\"`"#;
                        return Err(syntax_error(self.since(escape), "this is not an escape", hint));
                    }
                }),
                _ => {
                    let hint = r#"end it with `"` on the same line; `\n` puts a line break in a text"#;
                    return Err(syntax_error(so_far, "this text is never closed", hint));
                }
            }
        }
    }

    fn number(&mut self, start: usize) -> Outcome<Kind> {
        let is_digit = |character: char| character.is_ascii_digit();
        self.take_while(is_digit);
        for marks in [&["."][..], &["e", "E", "e+", "E+", "e-", "E-"]] {
            let leads_to_digits =
                |mark: &&&str| self.rest().strip_prefix(**mark).is_some_and(|it| it.starts_with(is_digit));
            if let Some(mark) = marks.iter().find(leads_to_digits) {
                self.at += mark.len();
                self.take_while(is_digit);
            }
        }
        let number = self.text[start..self.at].parse().ok().filter(|number: &f64| number.is_finite());
        if !self.take_while(is_in_word).is_empty() {
            let hint = "a name starts with a letter or `_`; if this is a number and a word, put a space between them";
            return Err(syntax_error(self.since(start), "this is neither a number nor a name", hint));
        }
        number.map(Kind::Number).ok_or_else(|| {
            syntax_error(self.since(start), "this number is too large", "numbers go up to about 1.8e308")
        })
    }
}

fn hint_for_stray(character: char) -> &'static str {
    match character {
        '=' => "write `set name to value` to assign, and `equals` to compare",
        '<' => "write `is less than`, or `is less than or equal to`",
        '>' => "write `is greater than`, or `is greater than or equal to`",
        '!' => "write `not`, or `is not equal to`",
        '&' | '|' => "write `and` or `or`",
        '\'' | '‘' | '’' | '“' | '”' => "put text between straight double quotes, as in \"hello\"",
        '{' | '}' => "a table is written [\"key\": value], and blocks are made by indenting",
        '.' => "a number has digits on both sides of its point, as in 0.5",
        '–' | '—' | '−' => "subtract with a plain `-`",
        _ if character.is_whitespace() => "this only looks like a space; type an ordinary one in its place",
        _ => "remove it, or put it inside a text",
    }
}
